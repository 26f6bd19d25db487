import type { Deadline } from '../../base/deadline.js';
import type { Tree } from '../../storage/tree/tree.js';
import { OSPG, PSOG, SPOG } from '../../store/quads/quad-orders.js';
import type { QuadSet } from '../../store/quads/quad-set.js';
import { TripleStarts } from '../../store/quads/triple-starts.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import { forEachLeaf } from './leaves.js';

/** Each is a number of distinct ones, in the merge of all graphs. */
export interface DataCounts {
  readonly triples: number;
  readonly subjects: number;
  readonly predicates: number;
  readonly objects: number;
}

export async function countData(quads: QuadSet, deadline: Deadline): Promise<DataCounts> {
  return Object.freeze({
    triples: quads.namedSize === 0 ? quads.size : await countTriples(quads.tree(SPOG), deadline),
    subjects: await countLeadingTerms(quads.tree(SPOG), deadline),
    predicates: await countLeadingTerms(quads.tree(PSOG), deadline),
    objects: await countLeadingTerms(quads.tree(OSPG), deadline),
  });
}

async function countTriples(tree: Tree, deadline: Deadline): Promise<number> {
  const starts = new TripleStarts();
  let count = 0;
  await forEachLeaf(tree, deadline, ({ size, columns }) => {
    for (let row = 0; row < size; row++) if (starts.isAt(columns, row)) count++;
  });
  return count;
}

async function countLeadingTerms(tree: Tree, deadline: Deadline): Promise<number> {
  let previous = NO_TERM;
  let count = 0;
  await forEachLeaf(tree, deadline, ({ columns: [ids] }) => {
    for (const id of ids) {
      if (id !== previous) count++;
      previous = id;
    }
  });
  return count;
}
