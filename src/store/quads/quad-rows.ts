/** Set operations on quads that are sorted by subject, predicate, object and graph, and look-ups of them. */
import { compareRows } from '../../storage/rows/key-order.js';
import { concatRows, filterRows, type Rows } from '../../storage/rows/rows.js';
import { sortUnique } from '../../storage/rows/sort-rows.js';
import { rowsStartingWith } from '../../storage/tree/rows-starting-with.js';
import { NO_QUADS, QUAD_LAYOUT, type QuadRows, SPOG } from './quad-orders.js';
import type { QuadSet } from './quad-set.js';

/** The parts may come in any order. */
export function unionOf(parts: readonly QuadRows[]): QuadRows {
  const filled = parts.filter((part) => part.size > 0);
  return filled.length === 0 ? NO_QUADS : sortUnique(QUAD_LAYOUT, concatRows(filled));
}

/** A test of whether `others` has a row's first columns. Both must be sorted, and rows be asked about in order. */
export function foundIn(others: Rows, rows: Rows, keyColumns: number): (row: number) => boolean {
  const layout = { keyColumns };
  let next = 0;
  return (row) => {
    while (next < others.size && compareRows(layout, others, next, rows, row) < 0) next++;
    return next < others.size && compareRows(layout, others, next, rows, row) === 0;
  };
}

/** Both must be sorted. They may have any number of columns. */
export function without(rows: Rows, others: Rows): Rows {
  if (others.size === 0) return rows;
  const isFound = foundIn(others, rows, rows.columns.length);
  return filterRows(rows, (row) => !isFound(row));
}

/** The stored quads that start with one of these rows: subjects, say, or triples. */
export function quadsStartingWith(quads: QuadSet, prefixes: Rows): Promise<QuadRows> {
  return rowsStartingWith(quads.tree(SPOG), prefixes);
}
