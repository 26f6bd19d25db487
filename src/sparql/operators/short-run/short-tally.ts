import { integerLiteral } from '../../../rdf/xsd/literals.js';
import { END, START } from '../../../storage/rows/key-order.js';
import type { Tree } from '../../../storage/tree/tree.js';
import type { Batch } from '../../batch.js';
import type { StepOf } from '../../plan/plan.js';
import type { QueryTerms } from '../../query-terms.js';
import { giveUp } from './nested-run.js';

/** Each key costs two walks down the tree, while the operator reads many from one leaf. */
const MOST_KEYS = 64;

/** The counts get ids of their own, so no later step may compare those. */
export function shortTally(
  { constants, key, totals, estimatedRows }: StepOf<'tally'>,
  tree: Tree,
  terms: QueryTerms,
): Batch | undefined {
  if (estimatedRows > MOST_KEYS) return undefined;
  const tallied = key === undefined ? countOfAll(tree, constants) : countsByKey(tree, constants);
  if (!tallied) return undefined;
  const columns = new Map<string, Uint32Array>();
  const ids = new Uint32Array(
    tallied.counts.map((count) => terms.idOfIdentity(`count ${count}`, integerLiteral(count))),
  );
  for (const variable of totals) columns.set(variable, ids);
  if (key !== undefined) columns.set(key, new Uint32Array(tallied.keys));
  return { size: ids.length, columns };
}

interface Tallied {
  readonly keys: number[];
  readonly counts: number[];
}

function countOfAll(tree: Tree, constants: readonly number[]): Tallied | undefined {
  const count = tree.count({ ids: constants });
  return count instanceof Promise ? giveUp(count) : { keys: [], counts: [count] };
}

function countsByKey(tree: Tree, constants: readonly number[]): Tallied | undefined {
  const tallied: Tallied = { keys: [], counts: [] };
  const all = { ids: constants };
  const ofKey = { ids: [...constants, 0] };
  const cursor = tree.cursor();
  let start = tree.rank(all, START);
  if (start instanceof Promise) return giveUp(start);
  while (tallied.keys.length <= MOST_KEYS) {
    const pending = cursor.seek(ofKey);
    if (pending) return giveUp(pending);
    if (!cursor.isAt(all)) return tallied;
    const key = cursor.rows.columns[constants.length][cursor.index];
    ofKey.ids[constants.length] = key;
    const end = tree.rank(ofKey, END);
    if (end instanceof Promise) return giveUp(end);
    tallied.keys.push(key);
    tallied.counts.push(end - start);
    start = end;
    ofKey.ids[constants.length] = key + 1;
  }
  return undefined;
}
