import type { Batch, Batches } from './batch.js';
import type { CustomOperator, OperatorContext } from './extension.js';

/** An operator that a LIMIT can cut short. When nothing is given, its solutions come by descending score, unbound last. */
export interface RankedOperator extends CustomOperator {
  readonly ranking: { readonly scoreVariable: string | undefined };
  /** Its reader will probably stop after `likelyRows`, but may go on. */
  run(context: OperatorContext, given: Batch, likelyRows?: number): Batches;
}

export function isRanked(operator: CustomOperator): operator is RankedOperator {
  return 'ranking' in operator && operator.ranking !== undefined;
}
