import type { Batch, Batches } from '../batch.js';
import type { Holding, MemoryBudget } from '../memory-budget.js';
import type { Operator } from './operator.js';

/** Best not a generator that is made for each query: the first call of a new one costs V8 several microseconds. */
type Run = (input: Batches, held: Holding) => AsyncIterable<Batch>;

/** An operator that holds memory for each run, until that ends in any way. */
export function holding(memory: MemoryBudget, purpose: string, run: Run): Operator {
  return (input) => whileHolding(memory, purpose, input, run);
}

async function* whileHolding(memory: MemoryBudget, purpose: string, input: Batches, run: Run): AsyncGenerator<Batch> {
  const held = memory.hold(purpose);
  try {
    yield* run(input, held);
  } finally {
    held.release();
  }
}
