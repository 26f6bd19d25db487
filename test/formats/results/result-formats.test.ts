import { expect, test } from 'vitest';
import {
  RESULT_FORMATS,
  resultFormatByMediaType,
  resultFormatByName,
} from '../../../src/formats/results/result-formats.js';
import { blankNode, literal, namedNode } from '../../../src/rdf/terms.js';
import { XSD, XSD_NAMESPACE } from '../../../src/rdf/vocabulary.js';
import { textOfPiece, textOfPieces } from '../../support/pieces.js';

const ROWS = [
  [namedNode('x:a&b'), literal('<"a",\tb>\r\n')],
  [blankNode('b1'), literal('01', namedNode(XSD.integer))],
  [undefined, literal('été', 'fr')],
  [undefined, undefined],
];

/** One batch for each row, with empty ones between. */
function select(variables, rows, failure = undefined) {
  async function* batches() {
    for (const row of rows) {
      yield { size: 0, columns: variables.map(() => []) };
      yield { size: 1, columns: row.map((term) => [term]) };
    }
    if (failure) throw failure;
  }
  return { form: 'select', variables, batches: batches() };
}

const write = (format, answer, options = {}) => textOfPieces(resultFormatByName(format).write(answer, options));

test('JSON holds every kind of term, and leaves out what is unbound', async () => {
  expect(JSON.parse(await write('json', select(['s', 'o'], ROWS)))).toEqual({
    head: { vars: ['s', 'o'] },
    results: {
      bindings: [
        { s: { type: 'uri', value: 'x:a&b' }, o: { type: 'literal', value: '<"a",\tb>\r\n' } },
        { s: { type: 'bnode', value: 'b1' }, o: { type: 'literal', value: '01', datatype: XSD.integer } },
        { o: { type: 'literal', value: 'été', 'xml:lang': 'fr' } },
        {},
      ],
    },
  });
});

test.each([
  { name: 'no rows', rows: [], bindings: [] },
  { name: 'rows without variables', rows: [[], []], bindings: [{}, {}] },
])('JSON holds $name', async ({ rows, bindings }) => {
  expect(JSON.parse(await write('json', select([], rows))).results).toEqual({ bindings });
});

test.each([
  { format: 'csv', expected: 's,o\r\nx:a&b,"<""a"",\tb>\r\n"\r\n_:b1,01\r\n,été\r\n,\r\n' },
  { format: 'tsv', expected: '?s\t?o\n<x:a&b>\t"<\\"a\\",\\tb>\\r\\n"\n_:b1\t01\n\t"été"@fr\n\t\n' },
  {
    format: 'xml',
    expected: `<?xml version="1.0" encoding="UTF-8"?>
<sparql xmlns="http://www.w3.org/2005/sparql-results#">
<head><variable name="s"/><variable name="o"/></head>
<results>
<result><binding name="s"><uri>x:a&amp;b</uri></binding><binding name="o"><literal>&lt;&quot;a&quot;,&#9;b&gt;&#13;&#10;</literal></binding></result>
<result><binding name="s"><bnode>b1</bnode></binding><binding name="o"><literal datatype="${XSD.integer}">01</literal></binding></result>
<result><binding name="o"><literal xml:lang="fr">été</literal></binding></result>
<result></result>
</results>
</sparql>
`,
  },
])('$format holds every kind of term', async ({ format, expected }) => {
  expect(await write(format, select(['s', 'o'], ROWS))).toBe(expected);
});

test('XML refuses a character that it cannot carry', async () => {
  await expect(write('xml', select(['o'], [[literal('\x01')]]))).rejects.toThrow('U+0001');
});

test.each([
  { format: 'json', expected: '{"head":{},"boolean":false}' },
  { format: 'xml', expected: '<head/>\n<boolean>false</boolean>\n</sparql>' },
  { format: 'csv', expected: 'false\r\n' },
  { format: 'table', expected: 'false\n' },
])('$format answers ASK', async ({ format, expected }) => {
  expect(await write(format, { form: 'ask', value: false })).toContain(expected);
});

test('a table aligns by display width, shortens IRIs and shows control characters', async () => {
  const rows = [
    [literal('東京'), namedNode('x:a')],
    [literal('\x9B'), namedNode('x:a/b')],
    [undefined, literal('2020-01-01', namedNode(XSD.date))],
  ];
  const text = await write('table', select(['name', 'o'], rows), { prefixes: { ex: 'x:', xsd: XSD_NAMESPACE } });
  expect(text.split('\n')).toEqual([
    'name      o',
    '────────  ──────────────────────',
    '"東京"    ex:a',
    '"\\u009B"  <x:a/b>',
    '          "2020-01-01"^^xsd:date',
    '3 rows',
    '',
  ]);
});

test.each(RESULT_FORMATS)('$name streams, and stays unclosed when the query fails', async (format) => {
  const failure = new Error('timed out');
  const answer = select(['o'], Array(1500).fill([literal('value')]), failure);
  let text = '';
  async function consume() {
    for await (const piece of format.write(answer)) text += textOfPiece(piece);
  }
  await expect(consume()).rejects.toBe(failure);
  expect(text).toContain('value');
  expect(text).not.toMatch(/]}}|<\/results>| rows/);
});

const typed = (text, type) => literal(text, namedNode(XSD[type]));

test.each([
  ...['=1+1', '+1', '-1', '@SUM(A1)', '\tx', '\rx', '\nx', ' =1', '＝1', '＋1', '－1', '＠a'].map((text) => ({
    term: literal(text),
    cell: `"'${text}"`,
  })),
  { term: namedNode('=a'), cell: `"'=a"` },
  { term: literal('="a"', 'en'), cell: `"'=""a"""` },
  { term: typed('-1+A1', 'integer'), cell: `"'-1+A1"` },
  { term: typed('-INF', 'double'), cell: `"'-INF"` },
  { term: typed('-12', 'integer'), cell: '-12' },
  { term: typed('+1.5E-3', 'double'), cell: '+1.5E-3' },
  { term: literal('a;=b'), cell: '"a;=b"' },
])('the CSV for spreadsheets has the cell $cell', async ({ term, cell }) => {
  const bytes = [];
  for await (const piece of resultFormatByName('spreadsheet').write(select(['＝o'], [[term]])))
    bytes.push(Buffer.from(piece));
  expect(Buffer.concat(bytes).toString()).toBe(`\uFEFF"'＝o"\r\n${cell}\r\n`);
});

test('a format is found by its media type', () => {
  expect(resultFormatByMediaType('Text/CSV; charset=utf-8').name).toBe('csv');
});
