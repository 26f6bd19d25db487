import { type Batch, type Batches, sliceBatch } from '../batch.js';
import type { StepOf } from '../plan/plan.js';
import type { Operator } from './operator.js';

/** OFFSET and LIMIT. It never asks for a batch after the one that holds its last row. */
export function slice({ offset, limit }: StepOf<'slice'>): Operator {
  return (input) => sliced(input, offset, limit);
}

async function* sliced(input: Batches, offset: number, limit: number): AsyncGenerator<Batch> {
  if (limit === 0) return;
  let seen = 0;
  for await (const batch of input) {
    const start = Math.max(0, offset - seen);
    const end = Math.min(batch.size, offset + limit - seen);
    if (start < end) yield sliceBatch(batch, start, end);
    seen += batch.size;
    if (seen >= offset + limit) return;
  }
}
