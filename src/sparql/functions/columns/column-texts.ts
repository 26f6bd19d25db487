import type { Deadline } from '../../../base/deadline.js';
import { BOOLEAN, ValueColumn } from '../../../rdf/xsd/value-column.js';
import { type Batch, columnOf } from '../../batch.js';
import type { QueryTerms } from '../../query-terms.js';
import { LONG_TEXT } from '../evaluator.js';
import { ERROR, FAILS, IdTestMemo, PASSES } from './id-test-memo.js';
import type { KeyTest } from './key-tests.js';

/** A regular expression may be slow, so the deadline is asked within a batch too. */
const ROWS_BETWEEN_PAUSES = 256;

/** Runs a test on the dictionary's own texts, so that no term is made for a row that is then dropped. */
export function compileKeyTest(keyTest: KeyTest, terms: QueryTerms, deadline: Deadline) {
  const memo = new IdTestMemo();

  async function testEach(ids: Uint32Array): Promise<Uint8Array> {
    const keys = await terms.keysOf(ids);
    const outcomes = new Uint8Array(ids.length);
    for (let start = 0; start < ids.length; start += ROWS_BETWEEN_PAUSES) {
      testKeys(keyTest, keys, outcomes, start, deadline);
      const pause = deadline.pause();
      if (pause) await pause;
    }
    return outcomes;
  }

  return async (batch: Batch) => booleansOf(await memo.outcomesOf(columnOf(batch, keyTest.variable), testEach));
}

function testKeys(
  { read, test }: KeyTest,
  keys: readonly (string | undefined)[],
  outcomes: Uint8Array,
  start: number,
  deadline: Deadline,
) {
  const end = Math.min(keys.length, start + ROWS_BETWEEN_PAUSES);
  // In a loop of its own, the waits for memory overlap.
  const texts = keys.slice(start, end).map((key) => (key === undefined ? key : read(key)));
  for (let row = start; row < end; row++) {
    const text = texts[row - start];
    if (text !== undefined && text.length > LONG_TEXT) deadline.check();
    const truth = text === undefined ? undefined : test(text);
    if (truth === undefined) outcomes[row] = ERROR;
    else outcomes[row] = truth ? PASSES : FAILS;
  }
}

function booleansOf(outcomes: Uint8Array): ValueColumn {
  const column = new ValueColumn(outcomes.length);
  for (let row = 0; row < outcomes.length; row++) {
    if (outcomes[row] !== ERROR) column.set(row, BOOLEAN, +(outcomes[row] === PASSES));
  }
  return column;
}
