/** Picks the source of a search's edges. */
import type { IndexNode } from '../../../model/node-kind.js';
import { QueryError } from '../../../rdf/errors.js';
import type { Pattern } from '../../../sparql/algebra/algebra.js';
import { type Batch, type Batches, columnOf, concatBatches, keepColumns } from '../../../sparql/batch.js';
import type { OperatorContext, QueryContext } from '../../../sparql/extension.js';
import type { PathParameters } from '../path-parameters.js';
import type { EdgeGraph } from './edge-graph.js';
import { indexedEdges } from './edge-index.js';
import { EdgeTable } from './edge-table.js';
import { asPlainTriple } from './plain-triple.js';
import { storeEdges } from './store-edges.js';

const NODE_PROPERTY = 'predicate';

/** The edges of a search's own pattern. `solve` is not called if they can be read from the store instead. */
export async function patternEdges(
  pattern: Pattern,
  { start, end, edgeProperties }: PathParameters,
  context: OperatorContext,
  solve: () => Batches,
): Promise<EdgeGraph> {
  const plain = asPlainTriple(pattern, start, end);
  if (plain) {
    return storeEdges(context.snapshot, {
      graphs: context.activeGraphs,
      predicate: plain.predicate && (await context.terms.idOf(plain.predicate)),
      isInverse: plain.isInverse,
      withPredicate: edgeProperties.length > 0,
    });
  }
  const batches: Batch[] = [];
  for await (const batch of solve()) batches.push(keepColumns(batch, [start, end, ...edgeProperties]));
  const solutions = concatBatches(batches);
  const properties = edgeProperties.map((property) => columnOf(solutions, property));
  return new EdgeTable(columnOf(solutions, start), columnOf(solutions, end), properties);
}

export function checkNodeProperties({ edgeProperties }: PathParameters): void {
  const unknown = edgeProperties.find((property) => property !== NODE_PROPERTY);
  if (unknown === undefined) return;
  throw new QueryError(
    `pathSearch:edgeProperty ?${unknown} needs an edge pattern that binds it; the edges of a path index have only ?${NODE_PROPERTY}`,
  );
}

export function nodeEdges(node: IndexNode, { edgeProperties }: PathParameters, { snapshot }: QueryContext): EdgeGraph {
  const withPredicate = edgeProperties.length > 0;
  if (node.storesNothing)
    return storeEdges(snapshot, { graphs: { kind: 'all' }, withPredicate, withoutLiterals: true });
  return indexedEdges(snapshot.section(node.sectionName), withPredicate);
}
