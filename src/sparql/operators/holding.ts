import type { Batch, Batches } from '../batch.js';
import type { Holding, MemoryBudget } from '../memory-budget.js';
import type { Operator } from './operator.js';

/** An operator that holds memory for each run, until that ends in any way. */
export function holding(
  memory: MemoryBudget,
  purpose: string,
  run: (input: Batches, held: Holding) => AsyncIterable<Batch>,
): Operator {
  return async function* (input) {
    const held = memory.hold(purpose);
    try {
      yield* run(input, held);
    } finally {
      held.release();
    }
  };
}
