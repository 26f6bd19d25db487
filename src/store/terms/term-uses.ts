/** Where the ids of terms are held. Indexes do not count, since they hold only what follows from the quads. */
import { filterRows, type Rows, rowsOf } from '../../storage/rows/rows.js';
import type { Cursor } from '../../storage/tree/cursor.js';
import type { Tree } from '../../storage/tree/tree.js';
import { GSPO, OSPG, PSOG, SPOG } from '../quads/quad-orders.js';
import type { QuadSet } from '../quads/quad-set.js';

/** Trees whose first column holds terms, by what those terms are there. */
export type TermUses = Readonly<Record<string, Tree>>;

export function usesInQuads(quads: QuadSet): TermUses {
  return { predicate: quads.tree(PSOG), graph: quads.tree(GSPO), object: quads.tree(OSPG), subject: quads.tree(SPOG) };
}

/** The distinct values of a sorted first column. */
export function leadingIds({ columns: [ids] }: Rows): Rows {
  return filterRows(rowsOf([ids]), (row) => row === 0 || ids[row] !== ids[row - 1]);
}

/** Keeps the rows whose first column holds an id that none of the trees has. Give it the ids in ascending order. */
export function unusedTermFilter(uses: TermUses): (terms: Rows) => Promise<Rows> {
  const cursors = Object.values(uses).map((tree) => tree.sweep(Infinity));
  return async (terms) => {
    let unused = terms;
    for (const cursor of cursors) unused = await notFoundBy(cursor, unused);
    return unused;
  };
}

async function notFoundBy(cursor: Cursor, terms: Rows): Promise<Rows> {
  const isFound = new Uint8Array(terms.size);
  const prefix = { ids: [0] };
  for (let row = 0; row < terms.size; row++) {
    prefix.ids[0] = terms.columns[0][row];
    if (cursor.done || cursor.rows.columns[0][cursor.index] < prefix.ids[0]) {
      const pending = cursor.seek(prefix);
      if (pending) await pending;
      if (cursor.done) break;
    }
    isFound[row] = Number(cursor.isAt(prefix));
  }
  return filterRows(terms, (row) => isFound[row] === 0);
}
