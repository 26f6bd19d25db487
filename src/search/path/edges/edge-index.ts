/** The trees in which a path node below a filter keeps its edges. */
import type { IndexChange } from '../../../model/node-kind.js';
import { END, findBoundNear, keyAt } from '../../../storage/rows/key-order.js';
import { RowsBuilder } from '../../../storage/rows/rows-builder.js';
import { concatRows, filterRows, type Layout, type Rows, rowsOf } from '../../../storage/rows/rows.js';
import { sortRows } from '../../../storage/rows/sort-rows.js';
import type { Section } from '../../../storage/section.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { OBJECT, PREDICATE, type QuadRows, SUBJECT } from '../../../store/quads/quad-orders.js';
import type { EdgeGraph } from './edge-graph.js';
import { areResources } from './store-edges.js';
import { TreeEdges } from './tree-edges.js';

/** Raise it when the trees change, so that stores rebuild them. */
export const EDGE_INDEX_VERSION = 1;

/** Start, end and predicate; then the number of graphs that hold the triple, since the edge goes with the last. */
const FORWARD: Layout = { keyColumns: 3, valueColumns: 1 };
/** End, start and predicate. */
const BACKWARD: Layout = { keyColumns: 3 };
const OTHER_END_COLUMN = 1;
const PREDICATE_COLUMN = 2;
const COPIES_COLUMN = 3;

/** Also those of an edge query, whose trees have the same names. */
export function countIndexedEdges(section: Section): number {
  return section.tree('forward', FORWARD).size;
}

/** With `withPredicate`, each edge has its predicate as its one property. */
export function indexedEdges(section: Section, withPredicate: boolean): EdgeGraph {
  const columns = withPredicate ? [OTHER_END_COLUMN, PREDICATE_COLUMN] : [OTHER_END_COLUMN];
  return new TreeEdges({
    forward: { tree: section.tree('forward', FORWARD), prefix: [], columns },
    backward: { tree: section.tree('backward', BACKWARD), prefix: [], columns },
  });
}

export async function applyToEdgeIndex(section: Section, change: IndexChange): Promise<Section> {
  const forward = section.tree('forward', FORWARD);
  const counted = await countCopies(forward, await changedCopies(change));
  await change.deadline.pause();
  const copies = counted.columns[COPIES_COLUMN];
  const remove = filterRows(counted, (row) => copies[row] === 0);
  const insert = filterRows(counted, (row) => copies[row] > 0);
  return section.withTrees({
    forward: await forward.change({ remove, insert }),
    backward: await section.tree('backward', BACKWARD).change({ remove: reversed(remove), insert: reversed(insert) }),
  });
}

/** A row for each quad that is an edge, sorted like the forward tree. Its last column is 1 if it came, 0 if it went. */
async function changedCopies({ removed, added, snapshot }: IndexChange): Promise<Rows> {
  const marked = ({ columns, size }: QuadRows, mark: number) =>
    rowsOf([columns[SUBJECT], columns[OBJECT], columns[PREDICATE], new Uint32Array(size).fill(mark)]);
  const rows = concatRows([marked(removed, 0), marked(added, 1)]);
  const isEdge = await areResources(snapshot, rows.columns[OTHER_END_COLUMN]);
  return sortRows(
    FORWARD,
    filterRows(rows, (row) => isEdge[row]),
  );
}

/** Each changed edge once, with the number of copies that it has after the change. */
async function countCopies(forward: Tree, changed: Rows): Promise<Rows> {
  const counted = new RowsBuilder(FORWARD);
  const cursor = forward.cursor();
  for (let row = 0; row < changed.size;) {
    const key = keyAt(FORWARD, changed, row);
    const pending = cursor.seek(key);
    if (pending) await pending;
    let copies = cursor.isAt(key) ? cursor.rows.columns[COPIES_COLUMN][cursor.index] : 0;
    for (const end = findBoundNear(changed, key, END, row); row < end; row++) {
      copies += changed.columns[COPIES_COLUMN][row] === 1 ? 1 : -1;
    }
    counted.push([...key.ids, copies]);
  }
  return counted.build();
}

function reversed({ columns: [starts, ends, predicates] }: Rows): Rows {
  return sortRows(BACKWARD, rowsOf([ends, starts, predicates]));
}
