/** Group graph patterns (SPARQL 1.1 §18.2.2). */
import type { ElementSyntax, ServiceSyntax, ValuesSyntax } from '../../syntax/syntax-tree.js';
import type { Expression, Pattern, ServicePart } from '../algebra.js';
import { conjunctionOf, filterOf, joinOf } from '../build.js';
import { inScopeVariables } from '../variables.js';
import { translatePlainExpression } from './translate-expression.js';
import type { Translation } from './translation.js';
import { TripleBlock } from './triple-block.js';

type ElementOf<Type extends ElementSyntax['type']> = Extract<ElementSyntax, { type: Type }>;

/** These take all that comes before them in the group as their input. */
type Wrapper = ElementOf<'optional' | 'minus' | 'bind'>;

interface GroupContents {
  /** Without the group's own filters. */
  readonly pattern: Pattern;
  readonly filters: readonly Expression[];
  readonly parts: readonly ServicePart[];
}

export function translateGroup(elements: readonly ElementSyntax[], translation: Translation): Pattern {
  const { pattern, filters } = translateContents(elements, translation);
  return filterOf(pattern, filters);
}

export function translateValues({ variables, rows }: ValuesSyntax): Pattern {
  return { kind: 'values', variables: variables.map((variable) => variable.value), rows };
}

function translateContents(elements: readonly ElementSyntax[], translation: Translation): GroupContents {
  return translation.nested(1 + elements.filter(isWrapper).length, () => {
    const builder = new GroupBuilder(translation);
    for (const element of elements) builder.add(element);
    return { pattern: builder.joinSoFar(), filters: builder.filters, parts: builder.parts };
  });
}

class GroupBuilder {
  readonly filters: Expression[] = [];
  readonly parts: ServicePart[] = [];
  #inputs: Pattern[] = [];
  #block: TripleBlock | undefined;

  constructor(private readonly translation: Translation) {}

  add(element: ElementSyntax): void {
    if (element.type === 'bgp') {
      this.#addTriples(element);
    } else if (element.type === 'filter') {
      this.filters.push(translatePlainExpression(element.expression, 'FILTER', this.translation));
      this.#noteKeyword(element);
    } else if (isWrapper(element)) {
      this.#inputs = [wrap(this.joinSoFar(), element, this.translation)];
      this.#noteKeyword(element);
    } else {
      this.#closeBlock();
      const pattern = translateOperand(element, this.translation);
      this.#inputs.push(pattern);
      if (element.type === 'group' || element.type === 'query') this.parts.push({ kind: 'group', pattern });
      else this.#noteKeyword(element);
    }
  }

  joinSoFar(): Pattern {
    this.#closeBlock();
    return joinOf(this.#inputs);
  }

  #addTriples({ triples }: ElementOf<'bgp'>): void {
    const block = (this.#block ??= new TripleBlock(this.translation));
    const earlier = block.triples.length;
    for (const triple of triples) block.add(triple);
    const isPlain = triples.every(({ predicate }) => 'termType' in predicate);
    this.parts.push(
      isPlain ? { kind: 'triples', triples: block.triples.slice(earlier) } : { kind: 'other', name: 'a property path' },
    );
  }

  #closeBlock(): void {
    for (const pattern of this.#block?.patterns ?? []) this.#inputs.push(pattern);
    this.#block = undefined;
  }

  #noteKeyword({ type }: ElementSyntax): void {
    this.parts.push({ kind: 'other', name: type.toUpperCase() });
  }
}

function isWrapper(element: ElementSyntax): element is Wrapper {
  return element.type === 'optional' || element.type === 'minus' || element.type === 'bind';
}

function wrap(left: Pattern, element: Wrapper, translation: Translation): Pattern {
  switch (element.type) {
    case 'optional': {
      const { pattern: right, filters } = translateContents(element.patterns, translation);
      const condition = conjunctionOf(filters);
      return condition ? { kind: 'leftJoin', left, right, condition } : { kind: 'leftJoin', left, right };
    }
    case 'minus':
      return { kind: 'minus', left, right: translateGroup(element.patterns, translation) };
    case 'bind': {
      const variable = element.variable.value;
      if (inScopeVariables(left).includes(variable)) {
        throw translation.error(`BIND cannot set ?${variable}, which is already bound in this group`, element.variable);
      }
      const expression = translatePlainExpression(element.expression, 'BIND', translation);
      return { kind: 'extend', input: left, variable, expression };
    }
  }
}

function translateOperand(
  element: Exclude<ElementSyntax, Wrapper | ElementOf<'bgp' | 'filter'>>,
  translation: Translation,
): Pattern {
  switch (element.type) {
    case 'group':
      return translateGroup(element.patterns, translation);
    case 'union':
      return { kind: 'union', inputs: element.patterns.map(({ patterns }) => translateGroup(patterns, translation)) };
    case 'graph':
      return { kind: 'graph', name: element.name, input: translateGroup(element.patterns, translation) };
    case 'values':
      return translateValues(element.values);
    case 'service':
      return translateService(element, translation);
    case 'query':
      return translation.select(element);
  }
}

function translateService({ name, silent, patterns, queryText }: ServiceSyntax, translation: Translation): Pattern {
  const { pattern, filters, parts } = translateContents(patterns, translation);
  return { kind: 'service', name, silent, input: filterOf(pattern, filters), parts, queryText };
}
