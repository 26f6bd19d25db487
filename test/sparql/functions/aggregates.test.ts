import { expect, test } from 'vitest';
import { createAccumulator } from '../../../src/sparql/functions/aggregates.js';
import { evaluate, show } from './evaluate.js';

test.each([
  ['sum', 'of nothing is zero', [], '0 integer'],
  ['sum', 'of decimals is exact', ['0.1', '0.2'], '0.3 decimal'],
  ['sum', 'is promoted', ['2e-1', '0.2'], '4.0E-1 double'],
  ['sum', 'fails on an unbound value', ['1', '?z', '2'], 'error'],
  ['avg', 'of nothing is zero', [], '0 integer'],
  ['avg', 'of integers is a decimal', ['1', '3'], '2.0 decimal'],
  ['avg', 'fails on a string', ['1', '"2"'], 'error'],
  ['min', 'keeps the form of its term', ['9', '007', '8.5'], '007 integer'],
  ['min', 'takes an unbound value as the lowest', ['1', '?z'], 'error'],
  ['max', 'passes over an unbound value', ['?z', '1', '?z'], '1 integer'],
  ['max', 'of nothing is unbound', [], 'error'],
  ['sample', 'prefers a value', ['?z', '1'], '1 integer'],
  ['group_concat', 'of nothing is empty', [], '""'],
  ['group_concat', 'joins the text of any term', ['"a"@en', '1', '<x:b>'], '"a 1 x:b"'],
  ['group_concat', 'fails on an unbound value', ['?z', '"a"'], 'error'],
])('%s %s', (name, _, inputs, expected) => {
  const accumulator = createAccumulator({ name });
  for (const input of inputs) accumulator.add(evaluate(input));
  expect(show(accumulator.result())).toBe(expected);
});
