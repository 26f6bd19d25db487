/** A reindex query narrows an index to the stored statements that it returns as `?s ?p ?o` and perhaps `?c`. */
import type { Pattern, Query } from '../../sparql/algebra/algebra.js';
import { termsOfTriple } from '../../sparql/algebra/variables.js';
import { type Batch, columnOf } from '../../sparql/batch.js';
import { filterRows, rowsOf } from '../../storage/rows/rows.js';
import { GRAPH, QUAD_LAYOUT, type QuadRows } from '../../store/quads/quad-orders.js';
import { foundIn, quadsStartingWith, unionOf } from '../../store/quads/quad-rows.js';
import type { Snapshot } from '../../store/snapshot.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import { changedSolutions } from './changed-solutions.js';
import type { Iris } from './filter-shape.js';
import { bodyOf, irisBoundTo } from './query-shape.js';
import { QueryVersion } from './query-version.js';
import type { RoutingContext, StoreChange } from './store-change.js';

const TRIPLE_VARIABLES = ['s', 'p', 'o'];
const QUAD_VARIABLES = [...TRIPLE_VARIABLES, 'c'];

/** True of `{ ?s ?p ?o }`, alone or as a branch of a UNION, since the default graph is the union of all. */
export function returnsEverything(query: Query): boolean {
  return !query.dataset && matchesEverything(bodyOf(query));
}

function matchesEverything(pattern: Pattern): boolean {
  if (pattern.kind === 'union') return pattern.inputs.some(matchesEverything);
  if (pattern.kind !== 'bgp' || pattern.triples.length !== 1) return false;
  return termsOfTriple(pattern.triples[0]).every(
    (term, position) => term.termType === 'Variable' && term.value === TRIPLE_VARIABLES[position],
  );
}

/** The only predicates that the query can return, or nothing if it can return any. */
export function predicatesReturned(query: Query): Iris {
  return irisBoundTo('p', bodyOf(query));
}

/** Those of the sorted, stored quads that the query returns. */
export async function returnedAmong(
  query: Query,
  quads: QuadRows,
  snapshot: Snapshot,
  context: RoutingContext,
): Promise<QuadRows> {
  if (quads.size === 0) return quads;
  const columns = new Map(TRIPLE_VARIABLES.map((name, position) => [name, quads.columns[position]]));
  const solutions = await new QueryVersion(query, snapshot, context).near({ size: quads.size, columns });
  const returned = unionOf([statementsOf(solutions)]);
  const inAnyGraph = filterRows(returned, (row) => returned.columns[GRAPH][row] === NO_TERM);

  const isReturnedAsTriple = foundIn(inAnyGraph, quads, TRIPLE_VARIABLES.length);
  const isReturnedAsQuad = foundIn(returned, quads, QUAD_LAYOUT.keyColumns);
  return filterRows(quads, (row) => isReturnedAsTriple(row) || isReturnedAsQuad(row));
}

/** The quads of the earlier version that the query may have begun or ceased to return. They may repeat. */
export async function* quadsWithChangedRows(
  query: Query,
  change: StoreChange,
  context: RoutingContext,
): AsyncGenerator<QuadRows> {
  for await (const { batch } of changedSolutions(query, change, context)) {
    yield await quadsStartingWith(change.before.quads, rowsOf(TRIPLE_VARIABLES.map((name) => columnOf(batch, name))));
  }
}

function statementsOf(solutions: Batch): QuadRows {
  return rowsOf(QUAD_VARIABLES.map((name) => columnOf(solutions, name)));
}
