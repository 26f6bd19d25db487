import { expect, test } from 'vitest';
import { parseSparql } from '../../../src/sparql/parse-sparql.js';
import { rounds, seededRandom } from '../../support/random.js';

/** Only a long update has its data read ahead. A comment at the end makes it long, and moves no place. */
const PADDING = `\n#${'-'.repeat(1000)}`;

const SUBJECTS = ['<http://e/s>', '<relative>', 'e:s', 'e:', '_:b', 'true:x'];
const PREDICATES = ['a', 'e:p', '<http://e/p\\u0041>'];
const OBJECTS = [...SUBJECTS, '"x"', "'''y\\n'''@EN-gb", '"1"^^e:t', '1', '-1.50', '+1e3', 'TRUE'];
const UNUSUAL = [
  '[]',
  '[ e:p 1 ]',
  '(1 2)',
  '()',
  '?v',
  'no:prefix',
  '"\\q"',
  '"open',
  '.',
  ';',
  ',',
  '{',
  '}',
  'GRAPH',
];

function outcome(text, strict) {
  try {
    return parseSparql(text, { strict, baseIri: strict ? undefined : 'http://base/' });
  } catch (error) {
    return error.message;
  }
}

test('a long data block gives the quads and the errors that sparqljs gives', () => {
  const { pick, chance, below } = seededRandom(7);
  const some = (make, between) =>
    Array.from({ length: pick([1, 1, 2, 3]) }, make).flatMap((part, index) => (index ? [...between, ...part] : part));
  const properties = () => some(() => [pick(PREDICATES), ...some(() => [pick(OBJECTS)], [','])], [';']);
  const triples = () => [
    ...some(() => [pick(SUBJECTS), ...properties(), pick(['', '', ';'])], ['.']),
    pick(['.', '.', '']),
  ];
  const block = () =>
    some(() => (chance(0.3) ? ['GRAPH', 'e:g', '{', ...triples(), '}', pick(['.', ''])] : triples()), []);
  const operation = () => [
    `PREFIX e: <http://e/${pick([1, 2])}> PREFIX true: <http://t/>`,
    pick(['INSERT DATA', 'INSERT DATA', 'DELETE DATA']),
    '{',
    ...block(),
    '}',
  ];

  let parsed = 0;
  for (let trial = 0; trial < rounds(300); trial++) {
    const tokens = chance(0.8) ? operation() : [...operation(), ';', ...operation()];
    if (chance(0.5)) tokens.splice(3 + below(tokens.length - 4), pick([0, 1]), pick(UNUSUAL));
    const text = tokens.join(pick([' ', '\n']));
    if (text.length >= 1000) continue;
    const strict = chance(0.1);
    const expected = outcome(`${text}\n#`, strict);
    if (String(expected).includes('found the end of the text')) continue;
    expect(outcome(text + PADDING, strict), text).toEqual(expected);
    if (typeof expected !== 'string') parsed++;
  }
  expect(parsed).toBeGreaterThan(rounds(40));
});
