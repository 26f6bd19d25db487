/** Splitting a batch so that each part can be treated alike. */
import { NO_TERM } from '../../store/terms/dictionary.js';
import { type Batch, columnOf, gatherBatch } from '../batch.js';
import { KeyTable, type TableLimits } from './tables/key-table.js';

/** The rows of each key: those of key `k` are `positions[starts[k]]` up to `positions[starts[k + 1]]`, in order. */
export function positionsByKey(keys: Uint32Array, keyCount: number): { starts: Uint32Array; positions: Uint32Array } {
  const starts = new Uint32Array(keyCount + 2);
  for (let row = 0; row < keys.length; row++) starts[keys[row] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const positions = new Uint32Array(keys.length);
  for (let row = 0; row < keys.length; row++) positions[starts[keys[row] + 1]++] = row;
  return { starts, positions };
}

function* partitionByColumns(
  batch: Batch,
  columns: readonly Uint32Array[],
): Generator<{ part: Batch & { columns: Map<string, Uint32Array> }; key: number[] }> {
  const table = new KeyTable(columns.length);
  const keys = table.add(columns, batch.size);
  const { starts, positions } = positionsByKey(keys, table.size);
  for (let key = 0; key < table.size; key++) {
    const rows = positions.subarray(starts[key], starts[key + 1]);
    yield { part: gatherBatch(batch, rows), key: columns.map((column) => column[rows[0]]) };
  }
}

/** Parts whose rows agree in these variables. */
export function* partitionByValue(
  batch: Batch,
  variables: readonly string[],
): Generator<{ part: Batch; values: ReadonlyMap<string, number> }> {
  if (variables.length === 0) {
    yield { part: batch, values: new Map() };
    return;
  }
  const columns = variables.map((name) => columnOf(batch, name));
  for (const { part, key } of partitionByColumns(batch, columns)) {
    yield { part, values: new Map(variables.map((name, index) => [name, key[index]])) };
  }
}

/** Parts in which each of these variables is either bound in every row, or has no column. */
export function partitionByBound(batch: Batch, variables: readonly string[]): Batch[] {
  const mixed = variables.filter((name) => batch.columns.get(name)?.includes(NO_TERM));
  if (mixed.length === 0) return [batch];
  const flags = mixed.map((name) => columnOf(batch, name).map(Math.sign));
  return Array.from(partitionByColumns(batch, flags), ({ part, key }) => {
    for (const name of mixed.filter((_, index) => key[index] === 0)) part.columns.delete(name);
    return part;
  });
}

/** The distinct rows of these variables, and for each row of the batch its number among them. */
export function distinctRows(
  batch: Batch,
  variables: readonly string[],
  limits?: TableLimits,
): { distinct: Batch; numbers: Uint32Array } {
  const table = new KeyTable(variables.length, limits);
  const numbers = table.add(
    variables.map((name) => columnOf(batch, name)),
    batch.size,
  );
  const keys = table.keys();
  return {
    distinct: { size: table.size, columns: new Map(variables.map((name, index) => [name, keys[index]])) },
    numbers,
  };
}
