/** Joins its input with a triple pattern by looking the rows up in a quad order. On the empty solution it is a scan. */
import type { Pending } from '../../storage/maybe-promise.js';
import { allPositions, type Rows, rowsOf } from '../../storage/rows.js';
import { Uint32List } from '../../storage/rows-builder.js';
import { sortedPositions } from '../../storage/sort-rows.js';
import type { Cursor } from '../../storage/tree/cursor.js';
import { type Batch, BATCH_SIZE, gatherBatch } from '../batch.js';
import { type StepOf, variablesOfMatch } from '../plan/plan.js';
import { type AccessPath, accessPath, valueAt } from './access-path.js';
import type { Operator, RunContext } from './operator.js';
import { partitionByBound } from './partition.js';

/** Batches start small and grow, so that a LIMIT or an ASK ends the work early. */
const FIRST_BATCH_SIZE = 64;
/** Rows that tests reject fill no batch, so their number must bound the time between two looks at the deadline. */
const MOST_ROWS_TESTED_AT_ONCE = 65_536;
/** Fewer look-ups than this are too far apart to gain from being in order. */
const FEWEST_ROWS_TO_SORT = 128;

export function seek(step: StepOf<'seek'>, { snapshot: { quads }, deadline }: RunContext): Operator {
  const variables = variablesOfMatch(step.match);
  let batchSize = FIRST_BATCH_SIZE;

  return async function* (input) {
    for await (const batch of input) {
      for (const part of partitionByBound(batch, variables)) {
        const path = accessPath(step, part, quads);
        const matcher = new Matcher(
          part,
          path,
          quads.tree(path.order).cursor(),
          lookUpOrder(part, path, step.keepsOrder),
        );
        while (!matcher.done) {
          for (let pending = matcher.fill(batchSize); pending; pending = matcher.fill(batchSize)) await pending;
          const found = matcher.take();
          if (found.size >= batchSize) batchSize = Math.min(BATCH_SIZE, 4 * batchSize);
          if (found.size > 0) yield found;
          const pause = deadline.pause();
          if (pause) await pause;
        }
      }
    }
  };
}

function lookUpOrder(input: Batch, { prefix }: AccessPath, keepsOrder: boolean): Uint32Array {
  const keyColumn = prefix.find((source) => typeof source !== 'number');
  if (!keyColumn || keepsOrder || input.size < FEWEST_ROWS_TO_SORT) return allPositions(input.size);
  return sortedPositions({ keyColumns: 1 }, rowsOf([keyColumn]));
}

/** The matching of one input batch. It can stop at any row and carry on, so its loops need no `await`. */
class Matcher {
  readonly #key: { ids: number[] };
  /** How many input rows are finished. */
  #finished = 0;
  #isPlaced = false;
  #tested = 0;
  #inputRows = new Uint32List();
  #outputs: Uint32List[];

  constructor(
    private readonly input: Batch,
    private readonly path: AccessPath,
    private readonly cursor: Cursor,
    private readonly order: Uint32Array,
  ) {
    this.#key = { ids: path.prefix.map(() => 0) };
    this.#outputs = path.outputs.map(() => new Uint32List());
  }

  get done(): boolean {
    return this.#finished === this.order.length;
  }

  /** Finds matches until there are `wanted`. If it returns a promise, call it again afterwards. */
  fill(wanted: number): Pending {
    const { cursor, path, order } = this;
    const key = this.#key;
    while (
      this.#finished < order.length &&
      this.#inputRows.length < wanted &&
      this.#tested < MOST_ROWS_TESTED_AT_ONCE
    ) {
      const row = order[this.#finished];
      if (!this.#isPlaced) {
        for (let index = 0; index < key.ids.length; index++) key.ids[index] = valueAt(path.prefix[index], row);
        this.#isPlaced = true;
        const pending = cursor.seek(key);
        if (pending) return pending;
      }
      const { rows: leaf, index: start } = cursor;
      const endOfMatches = cursor.endOf(key);
      const end = Math.min(endOfMatches, start + wanted - this.#inputRows.length);
      if (path.tests.length === 0) this.#copy(leaf, start, end, row);
      else this.#copyPassing(leaf, start, end, row);

      if (cursor.done || (end === endOfMatches && end < leaf.size)) {
        this.#finished++;
        this.#isPlaced = false;
      } else {
        const pending = cursor.advanceTo(end);
        if (pending) return pending;
      }
    }
    return undefined;
  }

  take(): Batch {
    const batch = gatherBatch(this.input, this.#inputRows.toArray());
    this.path.outputs.forEach(({ variable }, index) => batch.columns.set(variable, this.#outputs[index].toArray()));
    const capacity = this.done ? 0 : batch.size;
    this.#inputRows = new Uint32List(capacity);
    this.#outputs = this.#outputs.map(() => new Uint32List(capacity));
    this.#tested = 0;
    return batch;
  }

  #copy(leaf: Rows, start: number, end: number, inputRow: number): void {
    if (start === end) return;
    const { outputs } = this.path;
    for (let index = start; index < end; index++) this.#inputRows.push(inputRow);
    for (let output = 0; output < outputs.length; output++) {
      this.#outputs[output].pushRange(leaf.columns[outputs[output].column], start, end);
    }
  }

  #copyPassing(leaf: Rows, start: number, end: number, inputRow: number): void {
    const { tests } = this.path;
    for (let index = start; index < end; index++) {
      let passed = 0;
      while (passed < tests.length && tests[passed](leaf, index, inputRow)) passed++;
      if (passed === tests.length) this.#copy(leaf, index, index + 1, inputRow);
    }
    this.#tested += end - start;
  }
}
