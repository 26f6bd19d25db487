/** Rows held by column: what trees store, take and give. Nobody changes them once they are handed on. */

export interface Rows {
  readonly size: number;
  /** Each exactly `size` long. */
  readonly columns: readonly Uint32Array[];
  readonly texts?: readonly string[];
}

/** The shape of a tree's rows. They are sorted by, and unique in, their key. */
export interface Layout {
  readonly keyColumns: number;
  /** These follow the key columns. */
  readonly valueColumns?: number;
  /** One well-formed string a row. As a key it is compared before the columns, by UTF-16 code unit. */
  readonly text?: 'key' | 'value';
}

export function emptyRows(layout: Layout): Rows {
  const width = layout.keyColumns + (layout.valueColumns ?? 0);
  return rowsOf(
    Array.from({ length: width }, () => new Uint32Array(0)),
    layout.text && [],
  );
}

export function rowsOf(columns: readonly Uint32Array[], texts?: readonly string[]): Rows {
  return { size: texts ? texts.length : columns[0].length, columns, texts };
}

/** Zeroed columns in one buffer, since each buffer is a call into the allocator and work for the garbage collector. */
export function newColumns(width: number, size: number): Uint32Array[] {
  const buffer = new ArrayBuffer(width * size * Uint32Array.BYTES_PER_ELEMENT);
  const columns: Uint32Array[] = [];
  for (let index = 0; index < width; index++) {
    columns.push(new Uint32Array(buffer, index * size * Uint32Array.BYTES_PER_ELEMENT, size));
  }
  return columns;
}

/** Shares the columns' memory with `rows`. */
export function sliceRows(rows: Rows, start: number, end: number): Rows {
  if (start === 0 && end === rows.size) return rows;
  const columns = rows.columns.map((column) => column.subarray(start, end));
  return { size: end - start, columns, texts: rows.texts?.slice(start, end) };
}

/** Below this, a loop is faster than making the view that a native copy needs. */
const SHORTEST_NATIVE_COPY = 64;

/** Copies the source from `start` to `end` into the target at `offset`, and says where that ends. */
export function copyRange(
  source: Uint32Array,
  start: number,
  end: number,
  target: Uint32Array,
  offset: number,
): number {
  if (end - start >= SHORTEST_NATIVE_COPY) target.set(source.subarray(start, end), offset);
  else for (let index = start; index < end; index++) target[offset + index - start] = source[index];
  return offset + end - start;
}

/** The values at the given positions, in that order. */
export function gather(column: Uint32Array, positions: Uint32Array): Uint32Array {
  const gathered = new Uint32Array(positions.length);
  for (let row = 0; row < positions.length; row++) gathered[row] = column[positions[row]];
  return gathered;
}

export function gatherRows({ columns, texts }: Rows, positions: Uint32Array): Rows {
  return {
    size: positions.length,
    columns: columns.map((column) => gather(column, positions)),
    texts: texts && Array.from(positions, (position) => texts[position]),
  };
}

/** The positions below `size` that pass the test. */
export function positionsWhere(size: number, test: (row: number) => boolean): Uint32Array {
  const positions = new Uint32Array(size);
  let count = 0;
  for (let row = 0; row < size; row++) {
    if (test(row)) positions[count++] = row;
  }
  return positions.subarray(0, count);
}

export function allPositions(size: number): Uint32Array {
  const positions = new Uint32Array(size);
  for (let row = 0; row < size; row++) positions[row] = row;
  return positions;
}

export function filterRows(rows: Rows, keep: (row: number) => boolean): Rows {
  const kept = positionsWhere(rows.size, keep);
  return kept.length === rows.size ? rows : gatherRows(rows, kept);
}

/** Needs at least one part, since the parts give the shape. */
export function concatRows(parts: readonly Rows[]): Rows {
  if (parts.length === 1) return parts[0];
  const size = parts.reduce((total, part) => total + part.size, 0);
  const columns = parts[0].columns.map(() => new Uint32Array(size));
  let offset = 0;
  for (const part of parts) {
    part.columns.forEach((column, index) => columns[index].set(column, offset));
    offset += part.size;
  }
  return { size, columns, texts: parts[0].texts && concatTexts(parts) };
}

/** `flatMap` takes ten times as long. */
function concatTexts(parts: readonly Rows[]): string[] {
  const all: string[] = [];
  for (const { texts = [] } of parts) {
    for (const text of texts) all.push(text);
  }
  return all;
}
