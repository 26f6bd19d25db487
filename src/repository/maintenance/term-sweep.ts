/**
 * Drops the terms that nothing uses from the dictionary. Their ids are not given out again, so no cache can be misled:
 * a term that comes back gets a new one. Older snapshots have their own dictionary, which keeps them.
 */
import { concatRows, type Rows, sliceRows } from '../../storage/rows/rows.js';
import { TERMS_SECTION } from '../../store/snapshot.js';
import { Dictionary, hashRowsOf } from '../../store/terms/dictionary.js';
import { unusedTermFilter } from '../../store/terms/term-uses.js';
import type { Transaction } from '../../store/write/transaction.js';
import { termUsesIn } from './held-terms.js';

export const FIRST_ID = 1;

/** Looks at about `count` terms from this id on. Gives the id to go on from, or nothing at the dictionary's end. */
export async function sweepTerms(transaction: Transaction, from: number, count: number): Promise<number | undefined> {
  let next: number | undefined = from;
  for (let left = count; left > 0 && next !== undefined; left -= transaction.quadsPerStep) {
    const found = await findUnused(transaction, next, Math.min(left, transaction.quadsPerStep));
    if (found.hashRows.length > 0) {
      const drop = (dictionary: Dictionary) => dictionary.without(concatRows(found.hashRows));
      await transaction.buildSection(TERMS_SECTION, async (section) => (await drop(new Dictionary(section))).section);
    }
    next = found.next;
  }
  return next;
}

/** It keeps only the hash and the id of each, since the terms may be long. */
async function findUnused(
  { snapshot, deadline }: Transaction,
  from: number,
  count: number,
): Promise<{ hashRows: Rows[]; next?: number }> {
  const keepUnused = unusedTermFilter(termUsesIn(snapshot));
  const cursor = snapshot.dictionary.keysById.sweep(Infinity);
  const hashRows: Rows[] = [];
  await cursor.seek({ ids: [from] });
  for (let seen = 0; !cursor.done && seen < count; await cursor.advanceTo(cursor.rows.size)) {
    await deadline.pause();
    const terms = sliceRows(cursor.rows, cursor.index, cursor.rows.size);
    const unused = await keepUnused(terms);
    if (unused.size > 0) hashRows.push(hashRowsOf(unused));
    seen += terms.size;
  }
  return { hashRows, next: cursor.done ? undefined : cursor.rows.columns[0][cursor.index] };
}
