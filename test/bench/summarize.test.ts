import { expect, test } from 'vitest';
import { canonicalAnswer } from '../../bench/queries/compare-answers.js';
import { summarizeQueries } from '../../bench/queries/summarize.js';

const answered = (wall, digest = 'same') => ({ kind: 'answered', wall, cpu: wall, first: wall, rows: 1, digest });

function figuresOf(...queries) {
  const results = queries.map(({ standard, ...outcomes }, position) => ({
    query: { name: `q${position}`, standard },
    outcomes: { trimaran: answered(1), trimaranHttp: answered(2), ...outcomes },
  }));
  return Object.fromEntries(summarizeQueries(results, []).figures.map(({ name, value }) => [name, value]));
}

const MEAN = 'Queries, against the fastest Oxigraph';
const DOUBTFUL = 'Answers that fail, or that no peer shares';

test('the mean is geometric, and takes the fastest Oxigraph on each query', () => {
  const figures = figuresOf(
    { oxigraphNpm: answered(2), oxigraphMemory: answered(50) },
    { oxigraphNpm: answered(90), oxigraphMemory: answered(8) },
  );
  expect(figures[MEAN]).toBeCloseTo(4);
  expect(figures['The worst query, against the fastest Oxigraph']).toBe(2);
});

test('Virtuoso is compared with Trimaran over HTTP', () => {
  expect(figuresOf({ virtuoso: answered(6) })['Queries, against Virtuoso']).toBeCloseTo(3);
});

test('searches, failures and other answers stay out of the mean', () => {
  const figures = figuresOf(
    { oxigraphNpm: answered(3) },
    { oxigraphNpm: answered(1000), standard: 'ASK {}' },
    { oxigraphNpm: { kind: 'failed' } },
    { oxigraphNpm: answered(1000, 'other'), virtuoso: answered(1) },
  );
  expect(figures[MEAN]).toBeCloseTo(3);
  expect(figures[DOUBTFUL]).toBe(0);
});

test.each([
  ['no peer shares it', { oxigraphNpm: answered(1, 'other') }],
  ['the server gives another', { trimaranHttp: answered(1, 'other') }],
  ['it never comes', { trimaran: { kind: 'timedOut' } }],
])("Trimaran's answer is counted as doubtful if %s", (_name, outcomes) => {
  expect(figuresOf(outcomes)[DOUBTFUL]).toBe(1);
});

test('answers are compared by value, and in order only if they have one', () => {
  const [one, other] = [
    [['1.50'], [null]],
    [[null], ['1.5']],
  ];
  expect(canonicalAnswer(one, false)).toBe(canonicalAnswer(other, false));
  expect(canonicalAnswer(one, true)).not.toBe(canonicalAnswer(other, true));
  expect(canonicalAnswer([['a'], ['a']], false)).not.toBe(canonicalAnswer([['a']], false));
});
