import { expect, test } from 'vitest';
import { compareSortKeys, sortKey } from '../../../src/sparql/functions/order.js';
import { evaluate } from './evaluate.js';

const huge = '1'.padEnd(400, '0');

/** The members of one row tie. */
const ascending = [
  ['?z'],
  ['BNODE()'],
  ['<x:a>'],
  ['"NaN"^^xsd:double', '"NaN"^^xsd:float'],
  ['"-INF"^^xsd:double'],
  [`-${huge}`],
  ['0', '-0e0', '0.0'],
  ['0.1', '0.1e0'],
  ['0.10000000000000000000001'],
  ['"0.1"^^xsd:float'],
  ['9007199254740992', '9007199254740992e0'],
  ['9007199254740993'],
  [huge],
  ['"INF"^^xsd:float'],
  ['false', '"0"^^xsd:boolean'],
  ['true'],
  ['"-0044-03-15"^^xsd:date'],
  ['"2031-03-01T01:30:00+09:00"^^xsd:dateTime', '"2031-02-28T16:30:00Z"^^xsd:dateTime'],
  ['"2031-02-28T17:00:00"^^xsd:dateTime'],
  ['"2031-02-28T17:00:00.000000001Z"^^xsd:dateTime'],
  ['"12:00:00"^^xsd:time'],
  ['"P27D"^^xsd:duration'],
  ['"P1M"^^xsd:duration'],
  ['"a"'],
  ['"a"@en'],
  ['"～"'],
  ['"🍜"'],
  ['"a"^^xsd:integer'],
  ['"a"^^<x:type>'],
];

test('every pair of terms sorts as its places in one list do', () => {
  const entries = ascending.flatMap((row, place) => row.map((text) => ({ text, place, key: sortKey(evaluate(text)) })));
  for (const left of entries) {
    for (const right of entries) {
      const order = Math.sign(compareSortKeys(left.key, right.key));
      expect(order, `${left.text} against ${right.text}`).toBe(Math.sign(left.place - right.place));
    }
  }
});
