/** Functions whose code is loaded by the first query that calls one. The same terms always give the same result. */
import type { Pattern } from '../algebra/algebra.js';
import { functionsCalledIn, subpatterns } from '../algebra/traverse.js';
import type { Accumulator } from './aggregates.js';
import type { Builtin, ExpressionScope } from './evaluator.js';

export interface FunctionLibrary {
  /** What the IRIs of its functions and aggregates start with. */
  readonly namespace: string;
  /** Their IRIs, which the parser must know beforehand. */
  readonly aggregates: readonly string[];
  load(): Promise<LibraryDefinitions>;
}

export type LibraryScope = Pick<ExpressionScope, 'warn' | 'checkDeadline'>;

/** By IRI. */
export interface LibraryDefinitions {
  readonly functions: ReadonlyMap<string, Builtin>;
  readonly aggregates: ReadonlyMap<string, (scope: LibraryScope) => Accumulator>;
}

export function isCalledIn(pattern: Pattern, { namespace }: FunctionLibrary): boolean {
  const hasAggregate = (part: Pattern) =>
    part.kind === 'group' && part.aggregates.some(({ name }) => name.startsWith(namespace));
  return functionsCalledIn(pattern, namespace).length > 0 || subpatterns(pattern).some(hasAggregate);
}
