/** Keeps the solutions of `mdlc:edgeQuery` in two trees, one for each direction. */
import type { SolutionChange } from '../../../model/node-kind.js';
import { compareRows } from '../../../storage/rows/key-order.js';
import { concatRows, filterRows, type Layout, type Rows, rowsOf } from '../../../storage/rows/rows.js';
import { sortRows } from '../../../storage/rows/sort-rows.js';
import type { Section } from '../../../storage/section.js';
import { rowsStartingWith } from '../../../storage/tree/rows-starting-with.js';
import { type EdgeQueryFormat, NUMBER_COLUMN } from './edge-query-format.js';

const BY_ENDS: Layout = { keyColumns: 2 };
const BY_TEXT: Layout = { keyColumns: 0, text: 'key' };

/** All edges between two touched ends are written anew, so that their numbers do not depend on the order of writes. */
export async function applyEdgeSolutions(
  format: EdgeQueryFormat,
  section: Section,
  change: SolutionChange,
): Promise<Section> {
  const [forward, backward] = [section.tree('forward', format.layout), section.tree('backward', format.layout)];
  const cleared = await format.encode(change.cleared, change.terms);
  const added = await format.encode(change.added, change.terms);
  const touched = concatRows([cleared, added].map(({ columns }) => rowsOf(columns.slice(0, BY_ENDS.keyColumns))));
  const remove = await rowsStartingWith(forward, touched);
  await change.deadline.pause();
  const insert = numbered(concatRows([withoutEnds(remove, cleared, format), added]), format.isDistinct);
  await change.deadline.pause();
  const reversed = ({ columns: [starts, ends, ...rest], texts }: Rows) =>
    sortRows(format.layout, rowsOf([ends, starts, ...rest], texts));
  return section.withTrees({
    forward: await forward.change({ remove, insert }),
    backward: await backward.change({ remove: reversed(remove), insert: reversed(insert) }),
  });
}

function withoutEnds(edges: Rows, cleared: Rows, format: EdgeQueryFormat): Rows {
  if (edges.size === 0 || cleared.size === 0) return edges;
  const ends = new Set(Array.from({ length: cleared.size }, (_, row) => format.endsOf(cleared, row)));
  return filterRows(edges, (row) => !ends.has(format.endsOf(edges, row)));
}

/** Sorted by their contents, and counted from 0 within each pair of ends. */
function numbered(edges: Rows, isDistinct: boolean): Rows {
  const unnumbered = rowsOf(edges.columns.toSpliced(NUMBER_COLUMN, 1), edges.texts);
  const byColumns: Layout = { keyColumns: unnumbered.columns.length };
  const sorted = sortRows(byColumns, edges.texts ? sortRows(BY_TEXT, unnumbered) : unnumbered);
  const isRepeated = (row: number) =>
    row > 0 && compareRows({ ...byColumns, text: 'key' }, sorted, row - 1, sorted, row) === 0;
  const kept = isDistinct ? filterRows(sorted, (row) => !isRepeated(row)) : sorted;
  const numbers = new Uint32Array(kept.size);
  for (let row = 1; row < kept.size; row++) {
    if (compareRows(BY_ENDS, kept, row - 1, kept, row) === 0) numbers[row] = numbers[row - 1] + 1;
  }
  return rowsOf(kept.columns.toSpliced(NUMBER_COLUMN, 0, numbers), kept.texts);
}
