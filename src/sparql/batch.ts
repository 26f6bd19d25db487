/** Solutions travel between operators in batches: one column of term ids for each variable. */
import { gather, positionsWhere } from '../storage/rows/rows.js';
import type { Holding } from './memory-budget.js';

export interface Batch {
  readonly size: number;
  /** Id 0 is unbound, as is every row of a variable that has no column. Columns are shared, so never write to one. */
  readonly columns: ReadonlyMap<string, Uint32Array>;
}

export type Batches = AsyncIterable<Batch> | Iterable<Batch>;

/** Operators hand on a batch once it has about this many rows. */
export const BATCH_SIZE = 4096;

/** Small, so that a LIMIT or an ASK ends the work of later steps early. */
export const FIRST_BATCH_SIZE = 128;

/** The one solution that binds nothing. */
export const UNIT_BATCH: Batch = { size: 1, columns: new Map() };

export function columnOf(batch: Batch, variable: string): Uint32Array {
  return batch.columns.get(variable) ?? new Uint32Array(batch.size);
}

export function withColumn(batch: Batch, variable: string, column: Uint32Array): Batch {
  return { size: batch.size, columns: new Map(batch.columns).set(variable, column) };
}

export function keepColumns(batch: Batch, variables: Iterable<string>): Batch {
  const columns = new Map<string, Uint32Array>();
  for (const variable of variables) {
    const column = batch.columns.get(variable);
    if (column) columns.set(variable, column);
  }
  return { size: batch.size, columns };
}

function mapColumns(
  batch: Batch,
  size: number,
  convert: (column: Uint32Array) => Uint32Array,
): Batch & { columns: Map<string, Uint32Array> } {
  const columns = new Map<string, Uint32Array>();
  for (const [variable, column] of batch.columns) columns.set(variable, convert(column));
  return { size, columns };
}

/** The rows at these positions, in that order. */
export function gatherBatch(batch: Batch, positions: Uint32Array): Batch & { columns: Map<string, Uint32Array> } {
  return mapColumns(batch, positions.length, (column) => gather(column, positions));
}

export function filterBatch(batch: Batch, keep: (row: number) => boolean): Batch {
  const kept = positionsWhere(batch.size, keep);
  return kept.length === batch.size ? batch : gatherBatch(batch, kept);
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end === batch.size) return batch;
  return mapColumns(batch, end - start, (column) => column.subarray(start, end));
}

/** Cuts a batch of any size into ones that may be handed on. */
export function* splitBatch(batch: Batch, rows = BATCH_SIZE): Generator<Batch> {
  for (let start = 0; start < batch.size; start += rows) {
    yield sliceBatch(batch, start, Math.min(batch.size, start + rows));
  }
}

/** For a batch that may be handed on as it is. */
export function smallBatchFirst(batch: Batch): Batch[] {
  if (batch.size <= FIRST_BATCH_SIZE) return batch.size === 0 ? [] : [batch];
  return [sliceBatch(batch, 0, FIRST_BATCH_SIZE), sliceBatch(batch, FIRST_BATCH_SIZE, batch.size)];
}

export function concatBatches(batches: readonly Batch[]): Batch {
  if (batches.length === 1) return batches[0];
  const size = batches.reduce((total, batch) => total + batch.size, 0);
  const columns = new Map<string, Uint32Array>();
  let offset = 0;
  for (const batch of batches) {
    for (const [variable, column] of batch.columns) {
      const whole = columns.get(variable) ?? new Uint32Array(size);
      whole.set(column, offset);
      columns.set(variable, whole);
    }
    offset += batch.size;
  }
  return { size, columns };
}

export function bytesOfBatch({ size, columns }: Batch): number {
  return size * columns.size * Uint32Array.BYTES_PER_ELEMENT;
}

/**
 * All solutions as one batch. They are held twice, as parts and as a whole.
 * @param bytesPerRow What the caller will need for each row besides, so that too many are refused early.
 */
export async function collectBatches(batches: Batches, held?: Holding, bytesPerRow = 0): Promise<Batch> {
  const collected: Batch[] = [];
  const variables = new Set<string>();
  const heldBefore = held?.bytes ?? 0;
  let rows = 0;
  for await (const batch of batches) {
    collected.push(batch);
    // The whole has every column of any part.
    for (const variable of batch.columns.keys()) variables.add(variable);
    rows += batch.size;
    held?.set(heldBefore + rows * (2 * Uint32Array.BYTES_PER_ELEMENT * variables.size + bytesPerRow));
  }
  return concatBatches(collected);
}

export function batchOfColumn(variable: string, column: Uint32Array): Batch {
  return { size: column.length, columns: new Map([[variable, column]]) };
}

export function withoutColumn(batch: Batch, variable: string): Batch {
  const columns = new Map(batch.columns);
  columns.delete(variable);
  return { size: batch.size, columns };
}
