import type { IdSpace, SolutionBatch } from './answer.js';
import { type Cells, cellsOf, type TermWriter } from './cells.js';

/** A piece of a document: text, or whole characters of UTF-8. */
export type Piece = string | Uint8Array;

/** What a row has in one column: before its first term, before any later one, and in place of none. */
export interface ColumnLayout<Text = string> {
  readonly first: Text;
  readonly later: Text;
  readonly unbound: Text;
}

export interface DocumentLayout {
  readonly head: string;
  readonly rowStart?: string;
  readonly columns: readonly ColumnLayout[];
  /** Must be the same function for each document of a format, since what it has written is kept. */
  readonly term: TermWriter;
  readonly rowEnd: string;
  readonly rowSeparator?: string;
  readonly tail?: string;
}

const PIECE_BYTES = 256 * 1024;

/** The cells of the piece that is being put together. Nothing is awaited meanwhile, so all documents share it. */
let pieceCells = new Uint32Array(32 * 1024);

/**
 * Nothing is written before the first row, so a query that fails at once can still get an error status.
 * The tail is written only after the last batch, so a failure leaves the document open.
 */
export async function* writeDocument(
  batches: AsyncIterable<SolutionBatch>,
  layout: DocumentLayout,
): AsyncGenerator<Piece> {
  const ownSpace: IdSpace = { cacheBytes: 0 };
  let isFirst = true;
  for await (const batch of batches) {
    for (let row = 0; row < batch.size; isFirst = false) {
      const cells = cellsOf(batch.stored?.space ?? ownSpace, layout.term);
      const { bytes, end } = writeRows(batch, row, { layout, cells, isFirst });
      if (isFirst) yield layout.head;
      yield bytes;
      row = end;
    }
  }
  const rest = (isFirst ? layout.head : '') + (layout.tail ?? '');
  if (rest) yield rest;
}

/** Writes rows from `start` on, until the batch ends or the piece is full. */
function writeRows(
  { size, columns, stored }: SolutionBatch,
  start: number,
  { layout, cells, isFirst }: { layout: DocumentLayout; cells: Cells; isFirst: boolean },
): { bytes: Uint8Array; end: number } {
  const { rowStart = '', rowSeparator = '' } = layout;
  const frames = layout.columns.map((column) => cellsOfColumn(column, cells));
  const between = cells.ofText(layout.rowEnd + rowSeparator + rowStart);
  const cellsPerRow = 2 * columns.length + 2;
  if (pieceCells.length < cellsPerRow) pieceCells = new Uint32Array(cellsPerRow);
  const list = pieceCells;
  const idLimit = stored?.idLimit ?? 0;
  const lastRow = Math.min(size, start + Math.floor(list.length / cellsPerRow));

  let count = 0;
  let row = start;
  list[count++] = cells.ofText((isFirst ? '' : rowSeparator) + rowStart);
  for (let bytes = 0; row < lastRow && bytes < PIECE_BYTES; row++) {
    let hasTerm = false;
    for (let column = 0; column < columns.length; column++) {
      const term = columns[column][row];
      if (term === undefined) {
        list[count++] = frames[column].unbound;
        continue;
      }
      const id = stored ? stored.ids[column][row] : 0;
      const cell = id < idLimit ? cells.ofStoredTerm(term, id) : cells.ofTerm(term);
      list[count++] = hasTerm ? frames[column].later : frames[column].first;
      list[count++] = cell;
      bytes += cells.sizeOf(cell);
      hasTerm = true;
    }
    list[count++] = between;
  }
  list[count - 1] = cells.ofText(layout.rowEnd);
  return { bytes: cells.join(list, count), end: row };
}

function cellsOfColumn({ first, later, unbound }: ColumnLayout, cells: Cells): ColumnLayout<number> {
  return { first: cells.ofText(first), later: cells.ofText(later), unbound: cells.ofText(unbound) };
}
