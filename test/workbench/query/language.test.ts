import { readdirSync, readFileSync } from 'node:fs';
import { Parser } from 'sparqljs';
import { expect, test } from 'vitest';
import { spotAtEndOf, suggestionsFor } from '../../../src/formats/sparql-text/suggestions.js';
import { formatSparql } from '../../../src/workbench/pages/query/language/format.js';

test('Format breaks and indents lines, and leaves strings, IRIs and comments alone', () => {
  const text = `prefix e: <urn:a#b> select ?s{?s e:p 1.5;e:q [e:r "a . {"; e:s e:x\\.\\#y]. # why {
optional{?s e:t """one
   two"""} filter(?a<1&&?b>2)} limit 1`;
  expect(formatSparql(text)).toBe(`prefix e: <urn:a#b>
select ?s {
  ?s e:p 1.5;
    e:q [e:r "a . {"; e:s e:x\\.\\#y]. # why {
  optional {
    ?s e:t """one
   two"""
  }
  filter(?a<1&&?b>2)
}
limit 1`);
});

const EXAMPLES = new URL('../../../examples/queries/', import.meta.url);

test.each(readdirSync(EXAMPLES))('Format keeps the meaning of %s, and is done after one pass', (file) => {
  const parse = (text) => JSON.stringify(new Parser().parse(text)).replace(/g_\d+/g, 'blank');
  const text = readFileSync(new URL(file, EXAMPLES), 'utf8');
  const formatted = formatSparql(text);
  expect(parse(formatted)).toBe(parse(text));
  expect(formatSparql(formatted)).toBe(formatted);
});

test.each([
  ['SEL', 'anything', 'SEL'],
  ['PREFIX sk', 'declaration', 'sk'],
  ['SELECT * { ?s a ', 'class', ''],
  ['SELECT * { ?s rdf:type ex:Ca', 'class', 'ex:Ca'],
  ['SELECT * { ?s ex:p/ex:', 'predicate', 'ex:'],
  ['SELECT * { ?s a ex:Cat ; # next\n na', 'predicate', 'na'],
  ['SELECT * { ?s <http://ex.org/a#n', 'predicate', '<http://ex.org/a#n'],
  ['SELECT * { ?s ex:p ex:', 'anything', 'ex:'],
  ['[ search:indexid ', 'index', ''],
  ['SELECT ?größe { ?s ?p ?gr', 'variable', '?gr'],
  ['SELECT ?', 'variable', '?'],
])('after %j, %s is expected', (text, expected, typed) => {
  expect(spotAtEndOf(text)).toEqual({ expected, from: text.length - typed.length });
});

test.each(['# SEL', '{ ?s ?p "a b', '{ ?s ?p """a\nb', 'LIMIT 1', '"a"@e'])('nothing is expected after %j', (text) => {
  expect(spotAtEndOf(text)).toBeUndefined();
});

const vocabulary = {
  prefixes: { ex: 'http://ex.org/' },
  classes: [{ iri: 'http://ex.org/Cat' }, { iri: 'http://other.org/Dog' }],
  predicates: [],
  indexes: [{ iri: 'http://ex.org/titles' }],
};

test.each([
  ['{ ?s a ', ['ex:Cat', '<http://other.org/Dog>']],
  ['PREFIX ex: <http://other.org/> ASK { ?s a ', ['<http://ex.org/Cat>', 'ex:Dog']],
  ['{ ?s a <h', ['<http://ex.org/Cat>', '<http://other.org/Dog>']],
  ['[ search:indexid ', ['ex:titles']],
  ['SELECT ?one { "?no" ?two ?one . ?t', ['?one', '?two']],
])('%j is continued by %j', (text, labels) => {
  expect(suggestionsFor(text, spotAtEndOf(text), vocabulary).map(({ label }) => label)).toEqual(labels);
});
