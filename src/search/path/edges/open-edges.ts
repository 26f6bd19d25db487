/** Picks the source of a search's edges. */
import { QueryError } from '../../../base/errors.js';
import type { Pattern } from '../../../sparql/algebra/algebra.js';
import { type Batch, type Batches, columnOf, concatBatches, keepColumns } from '../../../sparql/batch.js';
import type { OperatorContext, QueryContext } from '../../../sparql/extension.js';
import type { Holding } from '../../../sparql/memory-budget.js';
import type { PathParameters } from '../path-parameters.js';
import type { PathNode } from '../path-settings.js';
import type { EdgeGraph } from './edge-graph.js';
import { indexedEdges } from './edge-index.js';
import { EdgeQueryEdges } from './edge-query-edges.js';
import { EdgeTable } from './edge-table.js';
import { type EdgeColumns, JoinedEdges } from './joined-edges.js';
import { asLinkedTriples } from './linked-triples.js';
import { asPlainTriple } from './plain-triple.js';
import { RememberedEdges } from './remembered-edges.js';
import { storeEdges } from './store-edges.js';

const NODE_PROPERTY = 'predicate';
/** An id as it came, joined, and sorted for each direction, with its share of the sort. */
const BYTES_PER_CELL = 32;

/** The edges of a search's own pattern. `solve` is called only if they cannot be read from the store, or once that costs more. */
export async function patternEdges(
  pattern: Pattern,
  { start, end, edgeProperties }: PathParameters,
  context: OperatorContext,
  held: Holding,
  solve: () => Batches,
): Promise<EdgeGraph> {
  const plain = asPlainTriple(pattern, start, end);
  if (plain) {
    const stored = storeEdges(context.snapshot, {
      graphs: context.activeGraphs,
      predicate: plain.predicate && (await context.terms.idOf(plain.predicate)),
      isInverse: plain.isInverse,
      withPredicate: edgeProperties.length > 0,
    });
    return new RememberedEdges(stored);
  }
  const columns = { start, end, properties: edgeProperties };
  const solveInFull = () => tableOf(solve(), columns, held);
  const triples = asLinkedTriples(pattern, start);
  return triples ? new RememberedEdges(await JoinedEdges.open(triples, columns, context, solveInFull)) : solveInFull();
}

async function tableOf(
  solved: Batches,
  { start, end, properties: edgeProperties }: EdgeColumns,
  held: Holding,
): Promise<EdgeTable> {
  const batches: Batch[] = [];
  for await (const batch of solved) {
    held.add(batch.size * (2 + edgeProperties.length) * BYTES_PER_CELL);
    batches.push(keepColumns(batch, [start, end, ...edgeProperties]));
  }
  const solutions = concatBatches(batches);
  const properties = edgeProperties.map((property) => columnOf(solutions, property));
  return new EdgeTable(columnOf(solutions, start), columnOf(solutions, end), properties);
}

/** Without a node, nothing is known of the properties. */
export function checkNodeProperties(node: PathNode | undefined, { edgeProperties }: PathParameters): void {
  if (!node) return;
  const offered = node.settings.edgeQuery?.properties ?? [NODE_PROPERTY];
  const unknown = edgeProperties.find((property) => !offered.includes(property));
  if (unknown === undefined) return;
  const choices = offered.length === 0 ? 'no properties' : `only ${offered.map((name) => `?${name}`).join(', ')}`;
  throw new QueryError(
    `?${unknown} needs an edge pattern that binds it; the edges of the path index ${node.name} have ${choices}`,
  );
}

export function nodeEdges(node: PathNode, { edgeProperties }: PathParameters, context: QueryContext): EdgeGraph {
  return new RememberedEdges(readNodeEdges(node, edgeProperties, context));
}

function readNodeEdges(node: PathNode, properties: readonly string[], { snapshot, terms }: QueryContext): EdgeGraph {
  const withPredicate = properties.length > 0;
  if (node.storesNothing) {
    return storeEdges(snapshot.underlying ?? snapshot, {
      graphs: { kind: 'all' },
      withPredicate,
      withoutLiterals: true,
    });
  }
  const section = snapshot.section(node.sectionName);
  const { edgeQuery } = node.settings;
  return edgeQuery ? new EdgeQueryEdges(edgeQuery, section, properties, terms) : indexedEdges(section, withPredicate);
}
