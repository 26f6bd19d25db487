/** Edge queries over the terms of the random models. Each has the one property `?value`. */
import { expect } from 'vitest';
import { sortedRowsOf } from '../../support/repository.js';

export const EDGE_QUERIES = [
  'SELECT ?start ?end ?value { ?start :link ?end ; :name ?value }',
  'SELECT ?start ?end ?value { ?leg :link ?start, ?end ; :kind ?value }',
  'SELECT DISTINCT ?start ?end ?value { ?leg :link ?start, ?end ; :kind ?value }',
  'SELECT * { GRAPH ?value { ?start :link ?end } }',
  'SELECT * { ?start ?value ?end FILTER NOT EXISTS { ?start :kind :A } }',
  'SELECT ?start ?end ?value { ?start :link/:link ?end OPTIONAL { ?end :note ?value } }',
  'SELECT * { { ?start :link ?end } UNION { ?end :link ?start BIND("back" AS ?value) } UNION { ?start :kind ?value } }',
  // Computed values that the store never has, and ones that it has at times.
  'SELECT ?start ?end (STRLEN(LANG(?name)) * 2 AS ?value) { ?start :link ?end ; :name ?name }',
  'SELECT DISTINCT ?start ?end (STR(?name) AS ?value) { ?start :link ?end ; :name ?name }',
  'SELECT ?start ?end ?value { ?start :name ?value BIND(STR(?value) AS ?end) }',
  'SELECT ?start ?end ?value { ?end :link ?value BIND(IRI(CONCAT(STR(?value), "2")) AS ?start) }',
  'SELECT (?from AS ?start) (?to AS ?end) ?value { ?from :link ?to ; :kind ?value }',
  'SELECT * { VALUES (?start ?value) { (:a 1) (:a 1) (:nowhere 2) } ?end :kind :A }',
  'SELECT * { ?start :link+ ?end ; :kind ?value }',
  'SELECT ?start ?end (COUNT(*) AS ?value) { ?start :link ?end ; :name ?name } GROUP BY ?start ?end',
  'SELECT ?start ?end ?value { ?start :kind ?value { SELECT ?start ?end { ?start :link ?end ; :note ?note } } }',
];

/** Reads the index in both directions, and compares it with the query's own answer. No path shows a loop. */
export async function expectEdgesToBeSolutions(repository, id, edgeQuery) {
  const dataset = { unionDefaultGraph: true };
  const solutions = `SELECT ?start ?end ?value { { ${edgeQuery} } FILTER(!sameTerm(?start, ?end)) }`;
  const expected = await sortedRowsOf(repository, solutions, dataset);
  const ends = [...new Set(expected.map(({ end }) => end))];
  for (const side of ['', `; pathSearch:target ${[':nowhere', ...ends].join(', ')}`]) {
    const search = `[] pathSearch:indexid ${id} ; pathSearch:maxDepth 1 ; pathSearch:start ?start ; pathSearch:end ?end ;
      pathSearch:edgeProperty ?value ; pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge ${side}`;
    const found = await sortedRowsOf(repository, `SELECT ?start ?end ?value { SERVICE pathSearch: { ${search} } }`);
    expect(found, edgeQuery).toEqual(expected);
  }
}
