import type { NamedNode } from '../rdf/terms.js';
import { NO_TERM } from '../store/terms/dictionary.js';
import type { DatasetClause } from './algebra/algebra.js';
import type { ActiveGraphs, QueryContext } from './extension.js';
import type { QueryTerms } from './query-terms.js';

/** The RDF dataset that a query reads (SPARQL 1.1 §13), as graph ids. */
export interface Dataset {
  readonly defaultGraphs: ActiveGraphs;
  /** Absent when every named graph of the store is in the dataset. */
  readonly namedGraphs?: readonly number[];
  /** GRAPH reaches these too, but only by name. */
  readonly hiddenGraphs?: readonly number[];
}

export async function resolveDataset(
  clause: DatasetClause | undefined,
  unionDefaultGraph: boolean,
  terms: QueryTerms,
): Promise<Dataset> {
  if (!clause) return { defaultGraphs: unionDefaultGraph ? { kind: 'all' } : { kind: 'some', graphs: [NO_TERM] } };
  return {
    defaultGraphs: { kind: 'some', graphs: [...new Set(await terms.idsOf(clause.defaultGraphs))] },
    namedGraphs: [...new Set(await terms.idsOf(clause.namedGraphs))],
  };
}

/** The dataset of a query without FROM, as if the store did not have these graphs. */
export async function datasetHiding(
  hidden: readonly NamedNode[],
  unionDefaultGraph: boolean,
  { terms, snapshot }: QueryContext,
): Promise<Dataset> {
  const hiddenGraphs = [...(await terms.idsOf(hidden))];
  const namedGraphs = [...(await snapshot.quads.namedGraphs())].filter((graph) => !hiddenGraphs.includes(graph));
  const graphs = unionDefaultGraph ? [NO_TERM, ...namedGraphs] : [NO_TERM];
  return { defaultGraphs: { kind: 'some', graphs }, namedGraphs, hiddenGraphs };
}
