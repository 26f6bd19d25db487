/** The sort orders in which the store keeps every quad. */
import { emptyRows, type Layout, type Rows } from '../../storage/rows/rows.js';

/** Quads as four columns of term ids, indexed by the positions below. The default graph is `NO_TERM`. */
export type QuadRows = Rows;

export const SUBJECT = 0;
export const PREDICATE = 1;
export const OBJECT = 2;
export const GRAPH = 3;

export const QUAD_LAYOUT: Layout = { keyColumns: 4 };
export const NO_QUADS: QuadRows = emptyRows(QUAD_LAYOUT);

export interface QuadOrder {
  readonly name: string;
  /** The quad position that each column of its tree holds. */
  readonly positions: readonly number[];
}

// These end in the graph, so the copies of a triple are neighbours.
export const SPOG: QuadOrder = { name: 'spog', positions: [SUBJECT, PREDICATE, OBJECT, GRAPH] };
export const PSOG: QuadOrder = { name: 'psog', positions: [PREDICATE, SUBJECT, OBJECT, GRAPH] };
export const POSG: QuadOrder = { name: 'posg', positions: [PREDICATE, OBJECT, SUBJECT, GRAPH] };
export const OSPG: QuadOrder = { name: 'ospg', positions: [OBJECT, SUBJECT, PREDICATE, GRAPH] };
/** Holds the named graphs only. */
export const GSPO: QuadOrder = { name: 'gspo', positions: [GRAPH, SUBJECT, PREDICATE, OBJECT] };

/** Between them, any choice of subject, predicate and object is a prefix. With a known predicate, the first two are densest. */
export const TRIPLE_ORDERS = [PSOG, POSG, SPOG, OSPG];

/** How many of the order's first columns are known. */
export function knownPrefixLength(order: QuadOrder, isKnown: (position: number) => boolean): number {
  const firstUnknown = order.positions.findIndex((position) => !isKnown(position));
  return firstUnknown === -1 ? order.positions.length : firstUnknown;
}

/** The orders that start with all the known positions of a triple. There is always one. */
export function ordersStartingWith(isKnown: (position: number) => boolean): QuadOrder[] {
  const knownCount = [SUBJECT, PREDICATE, OBJECT].filter(isKnown).length;
  if (knownCount === 0) return [SPOG, PSOG, POSG, OSPG];
  return TRIPLE_ORDERS.filter((order) => knownPrefixLength(order, isKnown) >= knownCount);
}

export function toOrder(order: QuadOrder, quads: QuadRows): Rows {
  return { size: quads.size, columns: order.positions.map((position) => quads.columns[position]), texts: undefined };
}

export function fromOrder(order: QuadOrder, rows: Rows): QuadRows {
  const columns = SPOG.positions.map((position) => rows.columns[order.positions.indexOf(position)]);
  return { size: rows.size, columns, texts: undefined };
}
