import type { Term } from '../../rdf/terms.js';

/** Some solutions, by column. */
export interface SolutionBatch {
  readonly size: number;
  /** One for each variable, in order. `undefined` is unbound. */
  readonly columns: readonly (readonly (Term | undefined)[])[];
}

export type QueryAnswer =
  | { readonly form: 'select'; readonly variables: readonly string[]; readonly batches: AsyncIterable<SolutionBatch> }
  | { readonly form: 'ask'; readonly value: boolean };
