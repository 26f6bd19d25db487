import { expect, test } from 'vitest';
import { CancelledError } from '../../../src/base/errors.js';
import { openRepository, query, rowsOf, update } from '../../support/repository.js';

/** Aborts at the given look. So a request is stopped only if the work in question keeps looking, and no clock is needed. */
function abortingAt(look) {
  let looks = 0;
  return {
    get aborted() {
      return ++looks >= look;
    },
  };
}

/** More than all the looks of a request for which the work in question is short. */
const LOOKS = 40;
const repeated = (count, item, separator = ' ') => Array.from({ length: count }, (_, n) => item(n)).join(separator);
const scatter = (count) =>
  `"LINESTRING(${repeated(count, (n) => `${(n * 0.618) % 9} ${(n * n * 0.141) % 9}`, ',')})"^^geo:wktLiteral`;

test.for([
  [
    'one call of the geometry library',
    2,
    300,
    (size) => `ASK { FILTER(geof:sfCrosses(${scatter(size)}, ${scatter(size + 1)})) }`,
  ],
  ['one checksum', 1, 9_900_000, (size) => `ASK { FILTER(MD5("${'a'.repeat(size)}") = "") }`],
  ['one REPLACE', 1, 100_000, (size) => `ASK { FILTER(REPLACE("${'a'.repeat(size)}", "a", "") = "b") }`],
  ['one CONTAINS', 1, 50_000, (size) => `ASK { FILTER(CONTAINS("${'a'.repeat(2 * size)}", "${'b'.repeat(size)}")) }`],
  ['the parser', 1, 20_000, (size) => `ASK { FILTER(1 IN (${repeated(size, () => '2', ',')})) }`],
])('a query stops within %s', async ([, small, large, textOf]) => {
  const repository = await openRepository();
  await query(repository, textOf(small), { signal: abortingAt(LOOKS) });
  await expect(query(repository, textOf(large), { signal: abortingAt(LOOKS) })).rejects.toThrow(CancelledError);
});

test('an update stops while its data is parsed, before a late mistake is reached', async () => {
  const repository = await openRepository();
  const text = `INSERT DATA { ${repeated(50_000, (n) => `:s :p ${n} .`)} mistake }`;
  await expect(update(repository, text, { signal: abortingAt(LOOKS) })).rejects.toThrow(CancelledError);
});

test('an upload stops while its JSON-LD is expanded, before a late mistake is reached', async () => {
  const repository = await openRepository();
  const content = `[${repeated(20_000, () => '{ "urn:p": 1 }', ',')}, { "@id": 5 }]`;
  const loading = repository.load({ content, syntax: 'jsonld' }, { signal: abortingAt(LOOKS) });
  await expect(loading).rejects.toThrow(CancelledError);
});

test.for([0, 1998, 1999, 2000, 2001, 10_000])('a search in stretches finds a long part at %i', async (position) => {
  const part = 'b'.repeat(10_000);
  const text = `SELECT (STRLEN(STRBEFORE("${'a'.repeat(position)}${part}${part}", "${part}")) AS ?n) {}`;
  expect(await rowsOf(await openRepository(), text)).toEqual([{ n: String(position) }]);
});

test('a number that is too long to compute with has no value, and stays a term', async () => {
  const [fits, tooLong] = ['7'.repeat(100_000), '7'.repeat(100_001)];
  const repository = await openRepository({ data: `:a :p ${fits}, ${tooLong} .` });
  const text = 'SELECT (STRLEN(STR(?n)) AS ?length) (?n > 0 AS ?positive) { :a :p ?n } ORDER BY ?length';
  expect(await rowsOf(repository, text)).toEqual([{ length: '100000', positive: 'true' }, { length: '100001' }]);
});

test('BINDs that multiply a shape past all bounds do not hang the planning of a spatial filter', async () => {
  const model = `mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode ;
    mdlc:luceneParam [ mdlc:paramKey "wktFields" ; mdlc:paramValue "http://www.opengis.net/ont/geosparql#asWKT" ] ] .`;
  const repository = await openRepository({
    model,
    data: ':a geo:asWKT "POINT(1 1)"^^geo:wktLiteral .',
    limits: { queryMemory: 2 ** 20 },
  });
  const binds = repeated(5, (n) => `BIND(CONCAT(${repeated(100, () => `?t${n}`, ',')}) AS ?t${n + 1})`);
  const text = `ASK { BIND("x" AS ?t0) ${binds} ?s geo:asWKT ?shape FILTER(geof:sfWithin(?shape, ?t5)) }`;
  await expect(query(repository, text)).rejects.toThrow('no room for a text');
});
