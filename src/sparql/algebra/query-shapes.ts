/**
 * Programs send one query again and again with other constants in it. Its _shape_ is its tokens without the IRIs and
 * strings. If two texts of one shape differ only in subjects and objects of triples, so does their algebra.
 */
import { QueryError } from '../../base/errors.js';
import { literal, type Literal, type NamedNode, namedNode } from '../../rdf/terms.js';
import { readSource } from '../syntax/escapes.js';
import type { ParsedSyntax } from '../syntax/parse-syntax.js';
import { type Token, Tokenizer } from '../syntax/tokenizer.js';
import type { ParseOptions, Query } from './algebra.js';

const CONSTANT_TYPES = new Set(['IRIREF', 'PNAME_LN', 'STRING_LITERAL1']);

export interface Shape {
  readonly key: string;
  readonly constants: readonly Token[];
}

/** Nothing for a text that has a fault in a token, or that means more than its tokens: a SERVICE is sent as written. */
export function shapeOf(text: string, { limits, syntax = [], strict }: ParseOptions): Shape | undefined {
  if (syntax.some((hook) => hook.mayApply(text))) return undefined;
  return unlessFaulty(() => {
    const source = readSource(text, undefined, limits);
    const tokenizer = new Tokenizer(source, strict);
    const parts: string[] = [];
    const constants: Token[] = [];
    for (let token = tokenizer.next(); token.type !== 'EOF'; token = tokenizer.next()) {
      if (token.type === 'SERVICE' || token.type === 'INVALID') return undefined;
      const isConstant = CONSTANT_TYPES.has(token.type);
      if (isConstant) constants.push(token);
      parts.push(isConstant ? token.type : source.text.slice(token.start, token.end));
    }
    return { key: parts.join('\0'), constants };
  });
}

/** A parsed query, from which others of its shape are made. */
export class QueryExample {
  #replaceable: ReadonlySet<unknown> | undefined;

  constructor(
    private readonly query: Query,
    private readonly shape: Shape,
    private readonly syntax: Pick<ParsedSyntax, 'source' | 'prologue'>,
  ) {}

  /** Nothing if the other text has to be parsed. */
  withConstantsOf({ constants }: Shape): Query | undefined {
    const replacements = new Map<unknown, NamedNode | Literal>();
    for (const [position, token] of constants.entries()) {
      const own = this.shape.constants[position];
      if (token.value === own.value) continue;
      this.#replaceable ??= subjectsAndObjects(this.query);
      const old = this.syntax.source.constants.get(own.start);
      const replacement = old && this.#replaceable.has(old) && unlessFaulty(() => this.#termLike(old, token));
      if (!replacement) return undefined;
      replacements.set(old, replacement);
    }
    return replaced(this.query, replacements) as Query;
  }

  #termLike(old: NamedNode | Literal, { type, value, start }: Token): NamedNode | Literal | undefined {
    if (typeof value !== 'string') return undefined;
    if (old.termType === 'Literal') return literal(value, old.language || old.datatype);
    const { prologue } = this.syntax;
    return namedNode(type === 'IRIREF' ? prologue.resolve(value, start) : prologue.expand(value, start));
  }
}

/** Those that stand nowhere else. */
function subjectsAndObjects(query: Query): Set<unknown> {
  const [ends, others] = [new Set<unknown>(), new Set<unknown>()];
  const visit = (node: Record<string, unknown>) => {
    for (const [name, value] of Object.entries(node)) {
      if (isAlgebra(value)) visit(value);
      else (name === 'subject' || name === 'object' ? ends : others).add(value);
    }
  };
  visit({ query });
  return new Set([...ends].filter((term) => !others.has(term)));
}

/** What holds none of the terms is shared, and what was shared stays so. */
function replaced(node: unknown, known: Map<unknown, unknown>): unknown {
  if (known.has(node)) return known.get(node);
  if (!isAlgebra(node)) return node;
  let copy: Record<string, unknown> | undefined;
  for (const name of Object.keys(node)) {
    const child = replaced(node[name], known);
    if (child === node[name]) continue;
    copy ??= (Array.isArray(node) ? node.slice() : { ...node }) as Record<string, unknown>;
    copy[name] = child;
  }
  if (copy) known.set(node, copy);
  return copy ?? node;
}

/** A node or a list of nodes, but not a term. */
function isAlgebra(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !('termType' in value);
}

/** It is for the parser to report the fault. */
function unlessFaulty<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}
