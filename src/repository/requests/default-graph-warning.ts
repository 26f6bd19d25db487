/** A common surprise: the data was loaded into named graphs, and a plain query finds nothing. */
import type { Pattern, Query } from '../../sparql/algebra/algebra.js';
import { childrenOf } from '../../sparql/algebra/traverse.js';
import type { EvaluationOptions } from '../../sparql/evaluation.js';
import type { Snapshot } from '../../store/snapshot.js';

export const EMPTY_DEFAULT_GRAPH =
  'all the data is in named graphs, and the default graph is empty: use GRAPH ?g { ... } or FROM in queries, or set mdlc:unionDefaultGraph true on mdlc:main in the model';

export function hasOnlyNamedGraphs({ quads }: Snapshot): boolean {
  return quads.size > 0 && quads.size === quads.namedSize;
}

export function readsEmptyDefaultGraph(query: Query, snapshot: Snapshot, options: EvaluationOptions): boolean {
  if (options.unionDefaultGraph || options.dataset || query.dataset) return false;
  return hasOnlyNamedGraphs(snapshot) && (query.form === 'describe' || readsDefaultGraph(query.pattern));
}

function readsDefaultGraph(pattern: Pattern): boolean {
  if (pattern.kind === 'graph') return false;
  if (pattern.kind === 'bgp') return pattern.triples.length > 0;
  if (pattern.kind === 'service') return readsDefaultGraph(pattern.input);
  return pattern.kind === 'path' || childrenOf(pattern).some(readsDefaultGraph);
}
