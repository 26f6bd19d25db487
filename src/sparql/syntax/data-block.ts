import { QueryError } from '../../base/errors.js';
import { literal, type NamedNode, namedNode } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import type { Prologue } from './prologue.js';
import type { QuerySource } from './query-source.js';
import { labelledNode } from './repairs/term-repairs.js';
import type { QuadSyntax } from './syntax-tree.js';
import type { Token, Tokenizer } from './tokenizer.js';

const TYPE = namedNode(RDF.type);
const TOKENS_BETWEEN_CHECKS = 4096;

/**
 * Reads the plain statements at the start of an INSERT DATA or DELETE DATA block, where sparqljs takes some twenty
 * steps for each term. It stops before a statement with anything else in it, such as a list or a mistake. What is
 * left is the start of a block again, so sparqljs reads on from there, and all errors are its own.
 */
export class DataBlockReader {
  readonly #quads: QuadSyntax[] = [];
  #token!: Token;
  #tokensRead = 0;

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly source: QuerySource,
    private readonly prologue: Prologue,
    private readonly checkDeadline?: () => void,
  ) {}

  /** The tokenizer must have just passed the opening brace. */
  read(): QuadSyntax[] {
    const { tokenizer } = this;
    const depth = tokenizer.depth;
    const whole = { end: tokenizer.position, quads: 0 };
    try {
      this.#advance();
      while (this.#token.type === 'GRAPH' ? this.#graphBlock() : this.#statement(undefined)) {
        whole.end = this.#token.start;
        whole.quads = this.#quads.length;
      }
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
    }
    tokenizer.rewind(whole.end, depth);
    return this.#quads.slice(0, whole.quads);
  }

  #graphBlock(): boolean {
    this.#advance();
    const graph = this.#iri();
    if (!graph || !this.#skip('{')) return false;
    while (!this.#skip('}')) {
      if (!this.#statement(graph)) return false;
    }
    this.#skip('.');
    return true;
  }

  #statement(graph: NamedNode | undefined): boolean {
    const subject = this.#iri() ?? this.#blankNode();
    if (!subject) return false;
    do {
      const predicate = this.#skip('a') ? TYPE : this.#iri();
      if (!predicate) return false;
      do {
        const object = this.#iri() ?? this.#blankNode() ?? this.#literal();
        if (!object) return false;
        this.#quads.push(graph ? { subject, predicate, object, graph } : { subject, predicate, object });
      } while (this.#skip(','));
    } while (this.#skip(';') && this.#token.type !== '.');
    return this.#skip('.') || this.#token.type === '}';
  }

  #iri(): NamedNode | undefined {
    const { type, value, start } = this.#token;
    if (typeof value !== 'string' || (type !== 'IRIREF' && !type.startsWith('PNAME_'))) return undefined;
    this.#advance();
    return namedNode(type === 'IRIREF' ? this.prologue.resolve(value, start) : this.prologue.expand(value, start));
  }

  #blankNode(): QuadSyntax['object'] | undefined {
    const { value, start } = this.#token;
    if (typeof value !== 'string' || !this.#skip('BLANK_NODE_LABEL')) return undefined;
    return labelledNode(value, this.source, start);
  }

  #literal(): QuadSyntax['object'] | undefined {
    const { value } = this.#token;
    if (typeof value !== 'string') {
      this.#advance();
      return value.termType === 'Literal' ? value : undefined;
    }
    if (!this.#skip('STRING_LITERAL1')) return undefined;
    const tag = this.#token.value;
    if (typeof tag === 'string' && this.#skip('LANGTAG')) return literal(value, tag.slice(1));
    if (!this.#skip('^^')) return literal(value);
    const datatype = this.#iri();
    return datatype && literal(value, datatype);
  }

  #skip(type: string): boolean {
    if (this.#token.type !== type) return false;
    this.#advance();
    return true;
  }

  #advance(): void {
    this.#token = this.tokenizer.next();
    if (++this.#tokensRead % TOKENS_BETWEEN_CHECKS === 0) this.checkDeadline?.();
  }
}
