import type { Quad, Term } from '../../rdf/terms.js';

/** Some solutions, by column. */
export interface SolutionBatch {
  readonly size: number;
  /** One for each variable, in order. `undefined` is unbound. */
  readonly columns: readonly (readonly (Term | undefined)[])[];
  /** The same terms as ids, if they come from a store. Only the ids below the limit outlast the query. */
  readonly stored?: { readonly ids: readonly Uint32Array[]; readonly idLimit: number; readonly space: IdSpace };
}

/** Within one of these, a stored id always stands for the same term. */
export interface IdSpace {
  /** The size of the store's cache, for whoever keeps more about its terms. */
  readonly cacheBytes: number;
}

/** What the SPARQL results formats hold. */
export type ResultsAnswer =
  | { readonly form: 'select'; readonly variables: readonly string[]; readonly batches: AsyncIterable<SolutionBatch> }
  | { readonly form: 'ask'; readonly value: boolean };

/** Each triple comes once, in the default graph. The RDF writers take the batches as they are. */
export interface GraphAnswer {
  readonly form: 'construct' | 'describe';
  readonly batches: AsyncIterable<readonly Quad[]>;
}

export type QueryAnswer = ResultsAnswer | GraphAnswer;

export function isGraphAnswer(answer: QueryAnswer): answer is GraphAnswer {
  return answer.form === 'construct' || answer.form === 'describe';
}
