import { expect, test } from 'vitest';
import { backtracker } from '../../../src/sparql/functions/regex/backtracker.js';
import { linearEngine, nativeEngine } from '../../../src/sparql/functions/regex/engines.js';
import { parseRegex } from '../../../src/sparql/functions/regex/parse-regex.js';
import { openRepository, rowsOf, sortedRowsOf } from '../../support/repository.js';

const LOG = '<http://the-qa-company.com/qendpoint/#log>';
const DATE = '<http://qanswer.eu/function/parse_date>';
const SPLIT = '<http://qanswer.eu/function/split>';

async function valueOf(expression) {
  const result = await (await openRepository()).query(`SELECT (${expression} AS ?value) {}`);
  return (await result.toArray())[0].get('value')?.value;
}

test.each([
  ['1000', 3],
  ['8, 2', 3],
  ['0.01', -2],
  ['81e0, 9', 2],
  ['0', undefined],
  ['-1', undefined],
  ['5, 1', undefined],
  ['"10"', undefined],
  ['1, 2, 3', undefined],
  ['', undefined],
])('log(%s) is %s', async (args, expected) => {
  const value = await valueOf(`${LOG}(${args})`);
  expect(value && Number(value)).toBe(expected);
});

const MOMENT = '"2001-07-04T12:08:56.235-07:00"^^xsd:dateTime';

test.each([
  [MOMENT, "yyyy.MM.dd G 'at' HH:mm:ss z", '2001.07.04 AD at 19:08:56 UTC'],
  [MOMENT, "EEE, MMM d, ''yy", "Wed, Jul 4, '01"],
  [MOMENT, "hh 'o''clock' a, K k", "07 o'clock PM, 7 19"],
  [MOMENT, "yyyy-MM-dd'T'HH:mm:ss.SSSXXX Z", '2001-07-04T19:08:56.235Z +0000'],
  [MOMENT, "YYYY-'W'ww-u D W F EEEE MMMM", '2001-W27-3 185 1 1 Wednesday July'],
  ['"2019-12-30"^^xsd:date', 'YYYY w yyyy k h u', '2020 1 2019 24 12 1'],
  ['"1999"^^xsd:gYear', 'd/M/y', '1/1/1999'],
  ['"00:30:00+01:00"^^xsd:time', 'yyyy HH:mm', '1970 23:30'],
  ['"-0043-03-15"^^xsd:date', 'y G', '44 BC'],
  [MOMENT, 'yyyy q', undefined],
  [MOMENT, "yyyy 'open", undefined],
  ['"2001-07-04"', 'yyyy', undefined],
])('parse_date(%s, "%s") is %s', async (date, pattern, expected) => {
  expect(await valueOf(`${DATE}(${date}, "${pattern}")`)).toBe(expected);
});

test.each([
  ['"a, b,a"', '", *"', ['"a"', '"a"', '"b"']],
  ['",a,,b,,"@en', '","', ['""', '""', '"a"', '"b"']],
  ['"a😀"', '""', ['"a"', '"😀"']],
  ['""', '","', ['""']],
  ['""', '""', ['""']],
  ['"a , b"', '" *,? *"', ['""', '"a"', '"b"']],
  ['" a"', '" *"', ['""', '""', '"a"']],
  ['"ab"', '"^"', ['"ab"']],
  ['"a1b"', '1', ['"a"', '"b"']],
  ['"a,b"', '","@en', ['"a"', '"b"']],
  ['","', '","', []],
  [':iri', '"/"', []],
])('split cuts %s at %s', async (text, separator, parts) => {
  const rows = await sortedRowsOf(await openRepository(), `SELECT ?part { (${text} ${separator}) ${SPLIT} ?part }`);
  expect(rows.map(({ part }) => part)).toEqual(parts);
});

test('split takes its text from the rest of the group, and joins on its part', async () => {
  const repository = await openRepository({ data: ':a :tags "x y" . :b :tags "y z y" . :z :code "z" .' });
  const subjects = async (where) => (await sortedRowsOf(repository, `SELECT ?s { ${where} }`)).map(({ s }) => s);
  expect(await subjects(`(?t " ") ${SPLIT} "y" . ?s :tags ?t`)).toEqual([':a', ':b', ':b']);
  expect(await subjects(`[] :code ?c . ?s :tags ?t BIND(" " AS ?at) (?t ?at) ${SPLIT} ?c`)).toEqual([':b']);
  expect(await subjects(`("x y" " ") ${SPLIT} (?s)`)).toEqual(['"x"', '"y"']);
  await expect(rowsOf(repository, `SELECT * { "a b" ${SPLIT} ?part }`)).rejects.toThrow('split is written (?text');
});

test.each([nativeEngine, linearEngine, backtracker])(
  '%o steps over a whole character after an empty match',
  (engine) => {
    const matches = engine(parseRegex(',*', ''), () => undefined).matches('😀,,a');
    expect([...matches].map(({ start, end }) => `${start}-${end}`)).toEqual(['0-0', '2-4', '4-4', '5-5']);
  },
);
