import { expect, test } from 'vitest';
import { EPSG_4326, GEO } from '../../../src/formats/geometry/vocabulary.js';
import { isUpdate } from '../../../src/formats/sparql-text/is-update.js';
import { literal, namedNode } from '../../../src/rdf/terms.js';
import { XSD } from '../../../src/rdf/vocabulary.js';
import { stubWindow } from './stub-window.js';

stubWindow();
const { chartOf, MOST_SHAPES } = await import('../../../src/workbench/pages/query/results/map/chart.js');
const { snippetVariables } = await import('../../../src/workbench/pages/query/results/snippet-variables.js');
const { sortRows } = await import('../../../src/workbench/pages/query/results/table/sort-rows.js');

const wkt = (text) => literal(text, namedNode(GEO.wktLiteral));
const chart = (terms) => chartOf({ variables: ['o'], rows: terms.map((o) => ({ o })) });

test.each([
  ['# SELECT\nPREFIX select: <x:a#ask> insert data {}', true],
  ['WITH <x:g> DELETE { ?s ?p ?o } WHERE { SELECT * {} }', true],
  ['PREFIX drop: <x:drop> # DROP ALL\nSELECT* { ?s ?p "INSERT" }', false],
  ['', false],
])('isUpdate(%j) is %s', (text, expected) => expect(isUpdate(text)).toBe(expected));

test.each([
  ['[ search:snippet ?a ; search:score ?b ] # search:snippet ?c', { a: 'text' }],
  ['[ search:snippetFormat "html" ; <http://x/lucenesail#snippet> $a ]', { a: 'html' }],
  ['("x" search:allMatches search:snippet) search:search (?s ?a)', { a: 'text' }],
  ['?s ?p "search:snippet" , ?snippet', {}],
])('the snippets of %s', (text, expected) => expect(Object.fromEntries(snippetVariables(text))).toEqual(expected));

test.each([
  { type: 'integer', sorted: ['-10', '-9', '9007199254740992', '9007199254740993'] },
  { type: 'dateTime', sorted: ['2020-01-01T12:00:00+09:00', '2020-01-01T04:00:00Z'] },
  { type: 'string', sorted: ['apple', 'Éclair', 'item 2', 'item 10', 'Zebra'] },
])('sorts values of xsd:$type, with the unbound last', ({ type, sorted }) => {
  const rows = [{}, ...sorted.toReversed().map((text) => ({ o: literal(text, namedNode(XSD[type])) }))];
  const values = (direction) => sortRows(rows, { variable: 'o', direction }).map(({ o }) => o?.value);
  expect(values('ascending')).toEqual([...sorted, undefined]);
  expect(values('descending')).toEqual([...sorted.toReversed(), undefined]);
});

test('the map puts a place at one spot, however it is written, with north up and east to the right', () => {
  const geoJson = literal('{"type":"Point","coordinates":[20,10]}', namedNode(GEO.geoJSONLiteral));
  const { marks } = chart([wkt('POINT(20 10)'), wkt(`<${EPSG_4326}> POINT(10 20)`), geoJson, wkt('POINT(-20 -10)')]);
  expect(marks.map(({ points }) => points)).toEqual(['M60 -30h0', 'M60 -30h0', 'M60 -30h0', 'M-60 30h0']);
});

test('the map tells what it leaves out', () => {
  const { marks, faults, hasMore } = chart([wkt('POINT(1 100)'), ...Array(MOST_SHAPES).fill(wkt('POINT(1 1)'))]);
  expect(faults).toEqual(['in row 1, the latitude 100 is not between -90 and 90']);
  expect([marks.length, hasMore]).toEqual([MOST_SHAPES - 1, true]);
});
