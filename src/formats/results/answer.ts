import type { Quad, Term } from '../../rdf/terms.js';
import { booleanLiteral } from '../../rdf/xsd/literals.js';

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
  /** If there is one, what is kept hangs on it, and goes when the store puts another in its place. */
  holder?: object;
}

export interface Solutions {
  readonly form: 'select';
  readonly variables: readonly string[];
  readonly batches: AsyncIterable<SolutionBatch>;
}

/** What the SPARQL results formats hold. */
export type ResultsAnswer = Solutions | { readonly form: 'ask'; readonly value: boolean };

/** Each triple comes once, in the default graph. The RDF writers take the batches as they are. */
export interface GraphAnswer {
  readonly form: 'construct' | 'describe';
  readonly batches: AsyncIterable<readonly Quad[]>;
}

export type QueryAnswer = ResultsAnswer | GraphAnswer;

const TRIPLE_PARTS = ['subject', 'predicate', 'object'] as const;

/** For a format that has only tables. */
export function solutionsOf(answer: QueryAnswer): Solutions {
  if (answer.form === 'select') return answer;
  return { form: 'select', variables: answer.form === 'ask' ? ['result'] : TRIPLE_PARTS, batches: asRows(answer) };
}

async function* asRows(answer: Exclude<QueryAnswer, Solutions>): AsyncGenerator<SolutionBatch> {
  if (answer.form === 'ask') {
    yield { size: 1, columns: [[booleanLiteral(answer.value)]] };
    return;
  }
  for await (const quads of answer.batches) {
    yield { size: quads.length, columns: TRIPLE_PARTS.map((part) => quads.map((quad) => quad[part])) };
  }
}

export function isGraphAnswer(answer: QueryAnswer): answer is GraphAnswer {
  return answer.form === 'construct' || answer.form === 'describe';
}
