/** ORDER BY. Under a LIMIT it keeps only the rows that can still be among the first. Ties keep their order. */
import { positionsWhere } from '../../storage/rows.js';
import { type Batch, BATCH_SIZE, concatBatches, gatherBatch, splitBatch } from '../batch.js';
import { compareSortKeys, type SortKey, sortKey } from '../functions/order.js';
import type { StepOf } from '../plan/plan.js';
import { BatchExpression } from './batch-expression.js';
import type { Operator, RunContext } from './operator.js';

const COMPARISONS_BETWEEN_CHECKS = 65_536;

/** Rows with one column of sort keys for each ORDER BY condition. */
interface KeyedRows {
  readonly batch: Batch;
  readonly keys: readonly (readonly SortKey[])[];
}

export function orderBy({ keys, limit }: StepOf<'orderBy'>, context: RunContext): Operator {
  const expressions = keys.map(({ expression }) => new BatchExpression(expression, context));
  const directions = keys.map(({ descending }) => (descending ? -1 : 1));
  let comparisons = 0;

  function compare(left: KeyedRows, leftRow: number, right: KeyedRows, rightRow: number): number {
    if (++comparisons % COMPARISONS_BETWEEN_CHECKS === 0) context.deadline.check();
    for (let index = 0; index < directions.length; index++) {
      const order = compareSortKeys(left.keys[index][leftRow], right.keys[index][rightRow]);
      if (order !== 0) return order * directions[index];
    }
    return 0;
  }

  function firstOf(parts: readonly KeyedRows[]): KeyedRows {
    const batch = concatBatches(parts.map((part) => part.batch));
    const all = { batch, keys: directions.map((_, index) => parts.flatMap((part) => part.keys[index])) };
    const positions = Array.from({ length: batch.size }, (_, row) => row);
    positions.sort((left, right) => compare(all, left, all, right));
    return select(all, Uint32Array.from(positions.slice(0, limit)));
  }

  async function withKeys(batch: Batch): Promise<KeyedRows> {
    const columns: SortKey[][] = [];
    for (const expression of expressions) columns.push((await expression.terms(batch)).map((term) => sortKey(term)));
    return { batch, keys: columns };
  }

  return async function* (input) {
    let parts: KeyedRows[] = [];
    let held = 0;
    /** Sorted, and exactly `limit` rows: whatever does not come before its last is of no use. */
    let best: KeyedRows | undefined;
    for await (const batch of input) {
      const keyed = await withKeys(batch);
      const bar = best;
      const part = bar
        ? select(
            keyed,
            positionsWhere(batch.size, (row) => compare(keyed, row, bar, limit - 1) < 0),
          )
        : keyed;
      parts.push(part);
      held += part.batch.size;
      if (held >= 2 * limit + (best ? BATCH_SIZE / 16 : 0) && limit > 0) {
        best = firstOf(parts);
        [parts, held] = [[best], limit];
      }
    }
    yield* splitBatch(firstOf(parts).batch);
  };
}

function select({ batch, keys }: KeyedRows, positions: Uint32Array): KeyedRows {
  return {
    batch: gatherBatch(batch, positions),
    keys: keys.map((column) => Array.from(positions, (row) => column[row])),
  };
}
