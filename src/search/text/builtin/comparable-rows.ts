/** Words are numbered in order of arrival, so a rebuild numbers them otherwise. A word's hash is the same in both. */
import type { RowsMapping } from '../../../storage/check/fingerprint.js';
import { findBound, START } from '../../../storage/rows/key-order.js';
import { RowsBuilder } from '../../../storage/rows/rows-builder.js';
import { rowsOf } from '../../../storage/rows/rows.js';
import { sortRows } from '../../../storage/rows/sort-rows.js';
import type { Section } from '../../../storage/section.js';
import { hashesOf } from '../../../store/terms/dictionary.js';
import { indexCounters, indexTrees } from './index-trees.js';

const HASH_BY_ID = { keyColumns: 1, valueColumns: 1 };
const NO_WORD = 0;

export async function comparableRows(section: Section): Promise<Record<string, RowsMapping>> {
  const { nextWordId } = indexCounters(section);
  const pairs = new RowsBuilder(HASH_BY_ID);
  for await (const { size, columns, texts = [] } of indexTrees(section).words.scan()) {
    pairs.pushRange(rowsOf([columns[0], hashesOf(texts)]), 0, size);
  }
  const table = sortRows(HASH_BY_ID, pairs.build());

  let [lastId, lastHash] = [-1, NO_WORD];
  const hashOf = (id: number) => {
    if (id === lastId) return lastHash;
    const row = findBound(table, { ids: [id] }, START);
    // An id that the next new word would get again must not pass either.
    [lastId, lastHash] = [id, table.columns[0][row] === id && id < nextWordId ? table.columns[1][row] : NO_WORD];
    return lastHash;
  };
  const byHash: RowsMapping = ({ columns: [ids, ...rest], texts }) => rowsOf([ids.map(hashOf), ...rest], texts);
  return { words: byHash, postings: byHash, frequencies: byHash, extraKeys: byHash };
}
