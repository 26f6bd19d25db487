/** Value columns, remembered results and sorting by scores must give what evaluating each row's terms does. */
import { describe, expect, test } from 'vitest';
import { blankNode, literal, namedNode, quad } from '../../src/rdf/terms.js';
import { XSD_NAMESPACE } from '../../src/rdf/vocabulary.js';
import { subpatterns } from '../../src/sparql/algebra/traverse.js';
import { evaluateQuery } from '../../src/sparql/evaluate-query.js';
import { parseSparql } from '../../src/sparql/parse-sparql.js';
import { MemoryBackend } from '../../src/storage/backends/memory-backend.js';
import { Store } from '../../src/store/store.js';
import { evaluateNaively, solutionText } from '../support/naive-evaluator.js';
import { rounds, seededRandom } from '../support/random.js';

const typed = (type, texts) => texts.split(' ').map((text) => literal(text, namedNode(XSD_NAMESPACE + type)));

const SMALL = [...typed('integer', '0 -0 1 01 2 3 -7 10 16777217'), ...typed('decimal', '0.1 0.2 0.30 -2.5 1.0 0.125')];
const LARGE = [
  ...typed('integer', '999999999999999 -999999999999999 1000000000000000 9007199254740993 31622777'),
  ...typed('decimal', '0.000000000000001 0.10000000000000001 99999999999999.9 1234567.12345678'),
];
const FLOATING = [...typed('double', '0.1 1e0 -0 3e-1 1e308 16777217'), ...typed('float', '0.1 16777216 -2.5')];
const NOT_FINITE = [...typed('double', 'NaN INF -INF'), ...typed('float', 'NaN')];
const MOMENTS = [
  ...typed('dateTime', '2020-01-01T00:00:00Z 2020-01-01T01:00:00+01:00 2020-01-01T00:00:00.001 1999-12-31T24:00:00'),
  ...typed(
    'dateTime',
    '2020-01-01T00:00:00.0000001Z 2020-01-01T00:30:00+01:00 2019-12-31T23:59:59 -0044-03-15T12:00:00Z',
  ),
  ...typed('date', '2020-02-29 2021-02-29 0000-01-01 2020-01-01 2020-01-02 2020-01-01Z 2020-01-01+02:00'),
];
const OTHERS = [
  ...[literal(''), literal('a'), literal('b'), literal('a', 'en'), literal('\u{10000}'), literal('\uFFFD')],
  ...[namedNode('x:a'), namedNode('x:b'), blankNode('b'), undefined],
  ...[...typed('boolean', 'true 1 false maybe'), ...typed('integer', 'x'), ...typed('dayTimeDuration', 'P1D')],
];
const TEXTS = ['', 'a', 'ab', 'abc', 'abd', 'abcde', 'abcdf', 'b', '\u{10000}', '\uFFFD'].flatMap((text) =>
  [undefined, 'de', 'en'].map((language) => literal(`shared ${text}`, language)),
);
const WORDS = [
  ...['Ab', 'aB"c', '"a', 'a\nb', '\u212Aa', '\u0130', 'Éa', 'ΑΣ', 'de'].map((text) => literal(text)),
  ...[literal('Ab', 'de-ch'), literal('a"', 'de'), namedNode('_a'), namedNode('"Ab'), blankNode('ab')],
  ...[literal('ab', namedNode('x:"de')), ...typed('token', 'Ab'), undefined],
];
const POOLS = [
  SMALL,
  [...SMALL, undefined],
  [...SMALL, ...LARGE],
  [...SMALL, ...FLOATING],
  MOMENTS,
  OTHERS,
  TEXTS,
  WORDS,
  [...SMALL, ...LARGE, ...FLOATING, ...NOT_FINITE, ...MOMENTS, ...TEXTS, ...WORDS, ...OTHERS],
];
const CONSTANTS = ['0', '2', '0.1', '-1.5', '1e0', '"a"', '<x:a>', '<x:absent>', 'true', '"2020-01-01"^^xsd:date'];

function arithmetic(random, depth = 2) {
  if (depth === 0 || random.chance(0.3))
    return random.chance(0.75) ? random.pick(['?a', '?b']) : random.pick(CONSTANTS);
  const [left, right] = [arithmetic(random, depth - 1), arithmetic(random, depth - 1)];
  if (random.chance(0.2)) return `${random.pick(['-', 'ABS', 'STR', 'ROUND', 'YEAR', 'MONTH', 'DAY'])}(${left})`;
  return `(${left} ${random.pick(['+', '-', '*', '/'])} ${right})`;
}

function condition(random, depth = 2) {
  if (random.chance(0.15)) return random.pick(['BOUND(?a)', arithmetic(random)]);
  if (depth === 0 || random.chance(0.5)) {
    return `(${arithmetic(random, 1)} ${random.pick(['=', '!=', '<', '<=', '>', '>='])} ${arithmetic(random, 1)})`;
  }
  if (random.chance(0.3)) return `!(${condition(random, depth - 1)})`;
  return `(${condition(random, depth - 1)} ${random.pick(['&&', '||'])} ${condition(random, depth - 1)})`;
}

function textTest(random) {
  const read = random.pick(['?a', '?a', '?b', 'STR(?a)', 'STR(?b)', 'LANG(?a)']);
  const text = random.chance(0.5) ? read : `${random.pick(['LCASE', 'LCASE', 'UCASE'])}(${read})`;
  const word = random.pick(['""', '"a"', '"ab"', '"A"', '"k"', '"i"', '"é"', '"de"', '"*"', '"^a.$"', '"a"@de']);
  if (random.chance(0.2)) return `(${text} ${random.pick(['=', '!='])} ${word})`;
  if (random.chance(0.2)) return `REGEX(${text}, ${word}${random.pick(['', ', "i"', ', "q"'])})`;
  return `${random.pick(['CONTAINS', 'STRSTARTS', 'STRENDS', 'LANGMATCHES'])}(${text}, ${word})`;
}

const ROWS = 'VALUES (?row ?group ?a ?b) {}';
const sortKey = (random) => `${random.pick(['ASC', 'DESC'])}(${arithmetic(random, 1)})`;

const FORMS = {
  FILTER: (random) => `SELECT ?row { ${ROWS} FILTER(${condition(random)}) }`,
  BIND: (random) => `SELECT ?row (${arithmetic(random)} AS ?number) (${condition(random)} AS ?truth) { ${ROWS} }`,
  'a test on texts': (random) => {
    const truths = random.list(4, (index) => `(${textTest(random)} AS ?truth${index})`);
    return `SELECT ?row ${truths.join(' ')} { ${ROWS} FILTER(!${textTest(random)} || ?group < "9") }`;
  },
  'an aggregate': (random) => {
    const call = (name) => `(${name}(${random.chance(0.2) ? 'DISTINCT ' : ''}${arithmetic(random, 1)}) AS ?${name})`;
    return `SELECT ?group ${['SUM', 'AVG', 'MIN', 'MAX', 'COUNT'].map(call).join(' ')} { ${ROWS} } GROUP BY ?group`;
  },
  'ORDER BY': (random) =>
    `SELECT ?row { ${ROWS} } ORDER BY ${sortKey(random)} ${sortKey(random)} ${random.pick(['', 'LIMIT 1', 'LIMIT 25'])}`,
};

async function solutionsOf(query, snapshot) {
  const { variables, batches } = await evaluateQuery(query, snapshot);
  const solutions = [];
  for await (const { size, columns } of batches) {
    for (let row = 0; row < size; row++) {
      solutions.push(new Map(variables.map((name, index) => [name, columns[index][row]]).filter(([, term]) => term)));
    }
  }
  return solutions;
}

/** Some terms are stored, and the others belong to the query. */
async function storeWithMostTerms(random) {
  const store = new Store(new MemoryBackend());
  const terms = POOLS.at(-1).filter((term) => term && random.chance(0.8));
  const quads = terms.map((term) => quad(namedNode('x:s'), namedNode('x:p'), term));
  await store.write((transaction) => transaction.insertQuads([quads]));
  return store;
}

describe.each(Object.entries(FORMS))('%s', (_, makeQuery) => {
  test.each([
    { rows: 60, queries: rounds(16) },
    { rows: 4500, queries: rounds(1) },
  ])(
    'on $rows rows of awkward values gives what their terms do',
    async ({ rows, queries }) => {
      const random = seededRandom(rows);
      const store = await storeWithMostTerms(random);
      for (let count = 0; count < queries; count++) {
        const text = makeQuery(random);
        const query = parseSparql(text, { prefixes: { xsd: XSD_NAMESPACE } });
        const pool = random.pick(POOLS);
        const values = subpatterns(query.pattern).find(({ kind }) => kind === 'values');
        values.rows = random.list(rows, (row) => [
          literal(String(row)),
          literal(String(random.below(12))),
          random.pick(pool),
          random.pick(pool),
        ]);
        const actual = await store.read((snapshot) => solutionsOf(query, snapshot));
        expect(actual.map(solutionText), text).toEqual(evaluateNaively(query, []).map(solutionText));
      }
    },
    3_600_000,
  );
});
