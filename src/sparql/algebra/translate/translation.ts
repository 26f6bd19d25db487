import type { QueryError } from '../../../base/errors.js';
import { FIXED_LIMITS, pastFixedLimit } from '../../../base/limits.js';
import type { BlankNode, Term, Variable } from '../../../rdf/terms.js';
import type { QuerySource } from '../../syntax/query-source.js';
import { type CallSyntax, describeBlankNode, type ElementSyntax, type SelectSyntax } from '../../syntax/syntax-tree.js';
import type { ParseOptions, Pattern } from '../algebra.js';
import { hiddenVariable } from '../variables.js';

/** Groups, expressions and selects contain each other. They meet here, so that their modules need no import cycle. */
export interface Translators {
  group(elements: readonly ElementSyntax[], translation: Translation): Pattern;
  select(select: SelectSyntax, translation: Translation): Pattern;
}

/** What the translation of one request to the algebra (SPARQL 1.1 §18.2) has to remember. */
export class Translation {
  readonly #blankNodeOwners = new Map<string, object>();
  #hiddenCount = 0;
  #depth = 0;

  constructor(
    private readonly source: QuerySource,
    private readonly translators: Translators,
    private readonly options: Pick<ParseOptions, 'aggregates' | 'bindings'>,
  ) {}

  isAggregate(call: CallSyntax): boolean {
    return call.distinct || (this.options.aggregates?.has(call.function.value) ?? false);
  }

  isParameter(term: Term | Variable | undefined): boolean {
    return term?.termType === 'Variable' && (this.options.bindings?.has(term.value) ?? false);
  }

  group(elements: readonly ElementSyntax[]): Pattern {
    return this.translators.group(elements, this);
  }

  select(select: SelectSyntax): Pattern {
    return this.translators.select(select, this);
  }

  error(problem: string, at?: number | object): QueryError {
    return this.source.error(problem, at);
  }

  freshVariable(purpose: string): string {
    return hiddenVariable(`${purpose}${this.#hiddenCount++}`);
  }

  /** A label belongs to one basic graph pattern, or to one INSERT DATA. */
  claimBlankNode(node: BlankNode, owner: object): void {
    if ((this.#blankNodeOwners.get(node.value) ?? owner) !== owner) {
      const problem = `the blank node ${describeBlankNode(node)} is already used in another group or operation`;
      throw this.error(problem, node);
    }
    this.#blankNodeOwners.set(node.value, owner);
  }

  /** Runs the translation of something that lies up to `levels` deeper in the algebra. */
  nested<Result>(levels: number, translate: () => Result): Result {
    this.#depth += levels;
    if (this.#depth > FIXED_LIMITS.operatorNesting.default) {
      const problem =
        'the query is nested too deeply; each OPTIONAL, MINUS, BIND, AS and arithmetic operator in a row counts as a level';
      throw this.error(pastFixedLimit(problem, 'operatorNesting'));
    }
    const result = translate();
    this.#depth -= levels;
    return result;
  }
}
