import type { Term } from '../../../rdf/terms.js';
import { ValueColumn } from '../../../rdf/xsd/value-column.js';
import type { OrderKey } from '../../algebra/algebra.js';
import { type Batch, columnOf, concatBatches, gatherBatch, splitBatch } from '../../batch.js';
import { bytesOfTerms, type Holding } from '../../memory-budget.js';
import { BatchExpression } from '../batch-expression.js';
import type { RunContext } from '../operator.js';
import { firstPositions, KeyTable } from '../tables/key-table.js';
import { pick } from '../tables/tuple-memo.js';
import { type Direction, scoresOfTerms, scoresOfValues } from './scores.js';

export const SORTING = 'the rows to sort';
/** The keys of this many rows are worked out between two looks at the deadline. */
const ROWS_PER_SLICE = 32_768;
/** What sorting by terms takes for each, besides the term. */
const BYTES_PER_SORT_KEY = 100;

/** Rows that wait to be sorted. A key such as RAND() cannot be worked out twice, so its terms go with them. */
export interface HeldRows {
  readonly batch: Batch;
  readonly drawnKeys: ReadonlyMap<SortCondition, readonly (Term | undefined)[]>;
}

export async function holdRows(batch: Batch, conditions: readonly SortCondition[]): Promise<HeldRows> {
  const drawnKeys = new Map<SortCondition, (Term | undefined)[]>();
  for (const condition of conditions) {
    if (!condition.key.isDeterministic) drawnKeys.set(condition, Array.from(await condition.key.terms(batch)));
  }
  return { batch, drawnKeys };
}

export function heldRowsAt({ batch, drawnKeys }: HeldRows, positions: Uint32Array): HeldRows {
  return {
    batch: gatherBatch(batch, positions),
    drawnKeys: new Map(Array.from(drawnKeys, ([condition, terms]) => [condition, pick(terms, positions)])),
  };
}

export function concatHeldRows(parts: readonly HeldRows[]): HeldRows {
  const keysOf = (condition: SortCondition) => parts.flatMap(({ drawnKeys }) => drawnKeys.get(condition) ?? []);
  return {
    batch: concatBatches(parts.map(({ batch }) => batch)),
    drawnKeys: new Map(Array.from(parts[0].drawnKeys.keys(), (condition) => [condition, keysOf(condition)])),
  };
}

/** One condition of an ORDER BY. */
export class SortCondition {
  readonly key: BatchExpression;
  readonly #direction: Direction;
  /** Cleared once the values have failed to give the order, as they mostly will again. */
  #triesValues = true;

  constructor(
    { expression, descending }: OrderKey,
    private readonly context: RunContext,
  ) {
    this.key = new BatchExpression(expression, context);
    this.#direction = descending ? -1 : 1;
  }

  /** Scores can be compared only with those of the same call, and tell apart only the first `limit` rows. */
  async scores({ batch, drawnKeys }: HeldRows, limit: number): Promise<Float64Array> {
    const drawn = drawnKeys.get(this);
    if (drawn) return this.#scoresOfTerms(drawn, limit);
    if (this.#triesValues) {
      const scores = scoresOfValues(await this.#values(batch), this.#direction);
      if (scores) return scores;
      this.#triesValues = false;
    }

    const held = this.context.memory.hold(SORTING);
    try {
      return await this.#scoresOfDistinctKeys(batch, limit, held);
    } finally {
      held.release();
    }
  }

  async #values(batch: Batch): Promise<ValueColumn> {
    if (batch.size <= ROWS_PER_SLICE) return this.key.values(batch);
    const values = new ValueColumn(batch.size);
    let start = 0;
    for (const slice of splitBatch(batch, ROWS_PER_SLICE)) {
      const { kinds, numbers } = await this.key.values(slice);
      values.kinds.set(kinds, start);
      values.numbers.set(numbers, start);
      start += slice.size;
      await this.context.deadline.pause();
    }
    return values;
  }

  async #scoresOfDistinctKeys(batch: Batch, limit: number, held: Holding): Promise<Float64Array> {
    const { deadline } = this.context;
    const distinct = new KeyTable(this.key.variables.length, { held, deadline });
    const columns = this.key.variables.map((name) => columnOf(batch, name));
    const numbers = distinct.add(columns, batch.size);
    const positions = firstPositions(numbers, 0, distinct.size);
    const terms: (Term | undefined)[] = [];
    for (let start = 0; start < positions.length; start += ROWS_PER_SLICE) {
      const slice = await this.key.termsAt(batch, positions.subarray(start, start + ROWS_PER_SLICE));
      held.add(bytesOfTerms(slice) + slice.length * BYTES_PER_SORT_KEY);
      for (let index = 0; index < slice.length; index++) terms.push(slice[index]);
      await deadline.pause();
    }
    return spread(this.#scoresOfTerms(terms, limit), numbers);
  }

  #scoresOfTerms(terms: ArrayLike<Term | undefined>, limit: number): Float64Array {
    return scoresOfTerms(terms, this.#direction, limit, this.context.deadline);
  }
}

function spread(scores: Float64Array, positions: Uint32Array): Float64Array {
  const spreadScores = new Float64Array(positions.length);
  for (let row = 0; row < positions.length; row++) spreadScores[row] = scores[positions[row]];
  return spreadScores;
}
