import { expect, test } from 'vitest';
import { QueryExample, shapeOf } from '../../../src/sparql/algebra/query-shapes.js';
import { parseSparql, translate } from '../../../src/sparql/parse-sparql.js';
import { parseSyntax } from '../../../src/sparql/syntax/parse-syntax.js';
import { seededRandom } from '../../support/random.js';

const OPTIONS = { baseIri: 'http://base/', prefixes: { e: 'http://e/' }, aggregates: new Set(['http://e/b']) };
const CHOICES = {
  I: ['<a>', '<http://e/b>', '<../\\u0063>'],
  N: ['e:a', 'e:b', 'x:a', 'no:a'],
  S: ['"a"', "'b\\n'", '""'],
};

/** Each of `%I`, `%N` and `%S` is a constant. */
const SHAPES = [
  'PREFIX x: %I SELECT * { %N %I %S , %S@en , %S^^%N ; a %I . ?s %N/^%I* %N }',
  'BASE %I PREFIX x: %I SELECT (%N(?o) AS ?f) FROM %I { GRAPH %I { %I ?p ?o FILTER(?o = %S) } }',
  'PREFIX x: <x:> CONSTRUCT WHERE { %N e:p ( %S [ e:q %I ] ) , %S }',
  'PREFIX x: <x:> DESCRIBE %I { VALUES ?subject { %N } OPTIONAL { ?s ?p %S FILTER EXISTS { %I ^e:p %N } } }',
  'SELECT (GROUP_CONCAT(?o; SEPARATOR=%S) AS ?all) { { SELECT * { %I ?p ?o } } UNION { ?o !e:p %I } }',
];

function exampleOf(text) {
  const syntax = parseSyntax(text, OPTIONS);
  return new QueryExample(translate(syntax, OPTIONS), shapeOf(text, OPTIONS), syntax);
}

test.for(SHAPES)('a query made from another of its shape equals the parsed one: %s', (shape) => {
  const { pick, chance } = seededRandom(1);
  const example = exampleOf(shape.replace(/%(.)/g, (_, kind) => CHOICES[kind][0]));
  let made = 0;
  for (let trial = 0; trial < 200; trial++) {
    const text = shape.replace(/%(.)/g, (_, kind) => (chance(0.4) ? pick(CHOICES[kind]) : CHOICES[kind][0]));
    const query = example.withConstantsOf(shapeOf(text, OPTIONS));
    if (!query) continue;
    expect(query, text).toEqual(parseSparql(text, OPTIONS));
    made++;
  }
  expect(made).toBeGreaterThan(15);
});

test('the shape leaves out constants, spaces and comments, and nothing else', () => {
  const keyOf = (text) => shapeOf(text, OPTIONS)?.key;
  expect(keyOf('ASK { <a> e:p "x" } # note')).toBe(keyOf("ASK{<b>\ne:q 'y'}"));
  const different = ['<a> ?p 1', '<a> ?p 2', '<a> ?q 1', 'e:a ?p 1', '<a> ?p "1"', '<a> ?p "1"@en', '<a> ?p "1"@de'];
  expect(new Set(different.map((triple) => keyOf(`ASK { ${triple} }`))).size).toBe(different.length);
  expect(['ASK { SERVICE <s> { <a> ?p ?o } }', 'ASK { IRIREF ?p ?o }', 'ASK { "'].map(keyOf)).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
