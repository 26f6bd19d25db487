/** The store's own triples as edges. */
import type { ActiveGraphs } from '../../../sparql/extension.js';
import { compareRows } from '../../../storage/rows/key-order.js';
import { filterRows, type Layout, type Rows } from '../../../storage/rows/rows.js';
import {
  GRAPH,
  OBJECT,
  OSPG,
  POSG,
  PREDICATE,
  PSOG,
  type QuadOrder,
  SPOG,
  SUBJECT,
} from '../../../store/quads/quad-orders.js';
import type { Snapshot } from '../../../store/snapshot.js';
import type { EdgeGraph } from './edge-graph.js';
import { type EdgeRange, TreeEdges } from './tree-edges.js';

const BY_TRIPLE: Layout = { keyColumns: 3 };

export interface StoreEdgesOptions {
  readonly graphs: ActiveGraphs;
  /** Absent for every predicate. */
  readonly predicate?: number;
  /** Edges lead from the object to the subject. */
  readonly isInverse?: boolean;
  /** Each edge has its predicate as its one property. */
  readonly withPredicate: boolean;
  readonly withoutLiterals?: boolean;
}

export function storeEdges(snapshot: Snapshot, options: StoreEdgesOptions): EdgeGraph {
  const { predicate, isInverse } = options;
  const range = (order: QuadOrder, otherEnd: number): EdgeRange => {
    const positions = options.withPredicate ? [otherEnd, PREDICATE] : [otherEnd];
    return {
      tree: snapshot.quads.tree(order),
      prefix: predicate === undefined ? [] : [predicate],
      columns: positions.map((position) => order.positions.indexOf(position)),
    };
  };
  const fromSubject = range(predicate === undefined ? SPOG : PSOG, OBJECT);
  const fromObject = range(predicate === undefined ? OSPG : POSG, SUBJECT);
  const graphs = options.graphs.kind === 'some' ? new Set(options.graphs.graphs) : undefined;
  return new TreeEdges({
    forward: isInverse ? fromObject : fromSubject,
    backward: isInverse ? fromSubject : fromObject,
    select: (quads) => distinctTriples(quads, graphs),
    mayEndAt: options.withoutLiterals ? (nodes) => areResources(snapshot, nodes) : undefined,
  });
}

/** For each id, whether it stands for an IRI or a blank node. */
export async function areResources(snapshot: Snapshot, ids: Uint32Array): Promise<boolean[]> {
  const terms = await snapshot.dictionary.termsOf(ids);
  return terms.map((term) => term?.termType !== 'Literal');
}

/** The quads are in an order that ends in the graph. */
function distinctTriples(quads: Rows, graphs: ReadonlySet<number> | undefined): Rows {
  const visible = graphs ? filterRows(quads, (row) => graphs.has(quads.columns[GRAPH][row])) : quads;
  return filterRows(visible, (row) => row === 0 || compareRows(BY_TRIPLE, visible, row - 1, visible, row) !== 0);
}
