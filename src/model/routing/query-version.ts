import type { Pattern, Query } from '../../sparql/algebra/algebra.js';
import { type Batch, collectBatches, keepColumns } from '../../sparql/batch.js';
import { Evaluation } from '../../sparql/evaluation.js';
import type { QueryTerms } from '../../sparql/query-terms.js';
import type { Snapshot } from '../../store/snapshot.js';
import { distinctSolutions } from './match-trigger.js';
import { bodyOf, lookUpVariables, selectedVariables } from './query-shape.js';
import type { RoutingContext } from './store-change.js';

/** A model's SELECT on one version of the store. Solutions have the selected variables only, and may repeat. */
export class QueryVersion {
  readonly #evaluation: Evaluation;

  constructor(
    private readonly query: Query,
    snapshot: Snapshot,
    { deadline, extensions }: RoutingContext,
  ) {
    const { dataset, baseIri } = query;
    this.#evaluation = new Evaluation(snapshot, { unionDefaultGraph: true, dataset, baseIri, deadline, extensions });
  }

  /** Computed terms have ids that only this version knows. */
  get terms(): QueryTerms {
    return this.#evaluation.terms;
  }

  all(): Promise<Batch> {
    return this.solutionsOf(bodyOf(this.query));
  }

  async *stream(): AsyncGenerator<Batch> {
    yield* narrowed(await this.#evaluation.solutions(bodyOf(this.query)), selectedVariables(this.query));
  }

  /** All solutions that agree with one of these rows, and perhaps others. */
  near(rows: Batch): Promise<Batch> {
    return this.solutionsOf(bodyOf(this.query), distinctSolutions(keepColumns(rows, lookUpVariables(this.query))));
  }

  /** `pattern` is the query's body, or a part of it. */
  async solutionsOf(
    pattern: Pattern,
    given?: Batch,
    variables: readonly string[] = selectedVariables(this.query),
  ): Promise<Batch> {
    return collectBatches(narrowed(await this.#evaluation.solutions(pattern, given), variables));
  }
}

async function* narrowed(batches: AsyncIterable<Batch>, variables: readonly string[]): AsyncGenerator<Batch> {
  for await (const batch of batches) yield keepColumns(batch, variables);
}
