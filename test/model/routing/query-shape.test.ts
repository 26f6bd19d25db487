import { expect, test } from 'vitest';
import { predicatesRead } from '../../../src/model/routing/query-shape.js';
import { predicatesReturned, returnsEverything } from '../../../src/model/routing/reindex-query.js';
import { parseSparql } from '../../../src/sparql/parse-sparql.js';

const parse = (text) => parseSparql(text, { prefixes: { '': 'x:' } });

test.for([
  { where: '?s :a ?o OPTIONAL { ?s :b ?x } FILTER NOT EXISTS { ?s :c/^:d+ ?y }', read: ['x:a', 'x:b', 'x:c', 'x:d'] },
  { where: '?s :a ?o MINUS { ?s ?p :b }', read: undefined },
  { where: '?s :a* ?o', read: undefined },
  { where: '?s !:a ?o', read: undefined },
  { where: '?s :a ?o GRAPH ?g {}', read: undefined },
])('$where reads the predicates $read', ({ where, read }) => {
  expect(predicatesRead(parse(`SELECT * { ${where} }`))?.toSorted()).toEqual(read);
});

test.for([
  { where: '?s :a ?o BIND(:b AS ?p)', returned: ['x:b'] },
  { where: '{ ?s ?p ?o VALUES ?p { :a } } UNION { ?s :b ?o BIND(:b AS ?p) }', returned: ['x:a', 'x:b'] },
  { where: '{ SELECT DISTINCT ?s (:b AS ?p) ?o { ?s :a ?o } }', returned: ['x:b'] },
  { where: '?s ?p ?o { SELECT ?s { ?s :a ?o BIND(:b AS ?p) } }', returned: undefined },
  { where: '?s ?p ?o VALUES ?p { :a UNDEF }', returned: undefined },
  { where: '?s ?p ?o OPTIONAL { VALUES ?p { :a } }', returned: undefined },
])('$where returns the predicates $returned', ({ where, returned }) => {
  expect(predicatesReturned(parse(`SELECT * { ${where} }`))).toEqual(returned);
});

test.for([
  { text: 'SELECT ?s ?p ?o { ?s ?p ?o } ORDER BY ?s', expected: true },
  { text: 'SELECT * { { ?s ?p ?o } UNION { GRAPH ?c { ?s ?p ?o } } }', expected: true },
  { text: 'SELECT * { ?o ?p ?s }', expected: false },
  { text: 'SELECT * FROM :g { ?s ?p ?o }', expected: false },
])('returning everything is $expected of $text', ({ text, expected }) => {
  expect(returnsEverything(parse(text))).toBe(expected);
});
