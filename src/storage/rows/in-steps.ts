import { concatRows, type Rows } from './rows.js';

/** Joins small pieces, in their order, until they have at least this many rows. */
export async function* rowsInSteps(pieces: AsyncIterable<Rows>, rowsPerStep: number): AsyncGenerator<Rows> {
  for await (const group of groupedBySize(pieces, ({ size }) => size, rowsPerStep)) yield concatRows(group);
}

export async function* groupedBySize<Piece>(
  pieces: AsyncIterable<Piece>,
  sizeOf: (piece: Piece) => number,
  leastSize: number,
): AsyncGenerator<Piece[]> {
  let waiting: Piece[] = [];
  let size = 0;
  for await (const piece of pieces) {
    waiting.push(piece);
    size += sizeOf(piece);
    if (size < leastSize) continue;
    yield waiting;
    waiting = [];
    size = 0;
  }
  if (size > 0) yield waiting;
}
