import { expect, test } from 'vitest';
import { compileModel } from '../../../src/model/compile-model.js';
import { schemaFaults } from '../../../src/model/compiler/schema-faults.js';
import { textNodeKind } from '../../../src/search/text/text-node-kind.js';
import { textModel } from './helpers.js';

const compile = (properties, parameters) =>
  compileModel({ text: textModel(properties, parameters), file: 'model.ttl' }, { kinds: [textNodeKind], schemaFaults });

test.each([
  ['mdlc:analyzer "german"', {}, 'there is no analyzer "german"; did you mean "de"?'],
  ['mdlc:analyzer "best"', {}, 'there is no analyzer "best"; use one of "standard"'],
  ['mdlc:engine mdlc:openSearchEngine', {}, 'mdlc:openSearchEngine needs mdlc:engineUrl'],
  ['mdlc:engine mdlc:openSearchEngine ; mdlc:engineUrl "http://ann:pw@localhost"', {}, 'must not hold credentials'],
  ['mdlc:engine mdlc:openSearchEngine ; mdlc:engineUrl "localhost:9200"', {}, 'must be an http or https address'],
  ['', { analyzer: 'com.example.MyAnalyzer' }, 'MyAnalyzer, which has no counterpart here'],
  ['', { index: 'org.eclipse.rdf4j.sail.solr.SolrIndex' }, 'SolrIndex, which is not supported'],
  ['', { maxDocuments: 'many' }, '"maxDocuments" must be an integer of at least 1, not "many"'],
  ['', { evaluationMode: 'native' }, 'must be one of NATIVE, TRIPLE_SOURCE, SERVICE'],
  ['', { indexedtypes: 'http://example.org/kind=http://example.org/A' }, 'write each colon in a key as \\:'],
  ['', { reindexQuery: 'SELECT ?s ?p { ?s ?p ?o }' }, '?o'],
])('a text node with %s %j is refused', (properties, parameters, problem) => {
  expect(() => compile(properties, parameters)).toThrow(problem);
});

test('a password in mdlc:engineUrl is not shown', () => {
  const properties = 'mdlc:engine mdlc:openSearchEngine ; mdlc:engineUrl "http://ann:sesame@localhost"';
  const diagnostics = [expect.objectContaining({ excerpt: expect.stringContaining('"http://**********@localhost"') })];
  expect(() => compile(properties)).toThrow(expect.objectContaining({ diagnostics }));
});

test.each([
  [{ wktfields: 'x' }, 'did you mean "wktFields"?'],
  [{ similarity: 'org.apache.lucene.search.similarities.ClassicSimilarity' }, 'searches rank by BM25'],
])('a text node with %j gets a warning', (parameters, warning) => {
  expect(compile('', parameters).warnings.map(({ cause }) => cause)).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['a limit', 'mdlc:luceneMaxDocs 5', {}, false],
  ['the fuzzy prefix', '', { fuzzyPrefixLength: '2' }, false],
  ['the languages', 'mdlc:luceneLang "en"', {}, true],
  ['the geometry predicates', '', { wktFields: 'http://example.org/shape' }, true],
  ['the analyzer', 'mdlc:analyzer "standard"', {}, true],
])('setting %s rebuilds the index only if its contents change', (_, properties, parameters, rebuilds) => {
  const [before, after] = [compile(), compile(properties, parameters)].map(({ indexes }) => indexes[0].sectionName);
  expect(before !== after).toBe(rebuilds);
});
