import type { DatasetClause } from './algebra/algebra.js';
import type { ActiveGraphs } from './extension.js';
import type { QueryTerms } from './query-terms.js';
import { NO_TERM } from '../store/dictionary.js';

/** The RDF dataset that a query reads (SPARQL 1.1 §13), as graph ids. */
export interface Dataset {
  readonly defaultGraphs: ActiveGraphs;
  /** Absent when every named graph of the store is in the dataset. */
  readonly namedGraphs?: readonly number[];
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
