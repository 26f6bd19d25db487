import { expect, test } from 'vitest';
import { QueryError } from '../../../src/base/errors.js';
import { parseSparql } from '../../../src/sparql/parse-sparql.js';
import { SHORT_IRIS } from '../../support/print-algebra.js';

function errorOf(text, options = {}) {
  try {
    parseSparql(text, { ...SHORT_IRIS, ...options });
  } catch (error) {
    expect(error).toBeInstanceOf(QueryError);
    return error;
  }
  throw new Error(`accepted: ${text}`);
}

// ▸ marks the place that the error must name.
test.each([
  ['a misspelt keyword', '▸SELEC * {}', 'expected BASE, PREFIX, a query or an update, but found "SELEC"'],
  ['a missing object', 'ASK { ?s ?p ▸}', 'expected a variable or term, but found "}"'],
  ['a missing operand', 'ASK { FILTER(?a && ▸) }', 'expected an expression, but found ")"'],
  ['a missing brace', 'ASK { ?s ?p ?o▸', 'but found the end of the text'],
  ['a capital A for a', 'ASK { ?s ▸A ?o }', 'expected a predicate, but found "A"'],
  ['an invisible character', 'ASK { ▸\u200B }', 'the character U+200B'],
  ['data in place of a request', '<a> ▸<b> <c> .', 'expected a query or an update'],
  ['a path in place of a request', '▸<a>/<b>', 'expected a query or an update'],
  ['an unknown function', 'ASK { FILTER(▸soundex(?a)) }', 'unknown function "soundex"'],
  ['too few arguments', 'ASK { FILTER(▸REGEX(?a)) }', 'REGEX takes 2 or 3 arguments, not 1'],
  ['an unknown prefix', 'ASK { ?s ▸toString:a ?o }', 'unknown prefix "toString:"'],
  ['a place after escapes', String.raw`ASK { ?\u0073 ?\u0070 ▸e:a }`, 'unknown prefix'],
  ['a slash in a prefixed name', 'PREFIX e: <urn:e/> ASK { e:term▸/12-5 ?p ?o }', 'cannot hold a plain "/"'],
  ['a space in an IRI', 'ASK { ?s ?p ▸<a b> }', 'holds a space'],
  ['an escaped space in an IRI', String.raw`ASK { ?s ?p ▸<a\u0020b> }`, 'no IRI may hold'],
  ['an open string', 'ASK { ?s ?p ▸"a }', 'no closing quote'],
  ['a wrong escape', String.raw`ASK { ?s ?p "a▸\d" }`, String.raw`\d is not a valid escape`],
  ['an escape beyond Unicode', String.raw`ASK { ?s ?p "▸\U00110000" }`, 'not a valid escape'],
  ['a lone surrogate', 'ASK { ?s ?p "a▸\uDC00" }', 'surrogate'],
  ['an escaped lone surrogate', String.raw`ASK { ?s ?p "▸\uD800" }`, 'surrogate'],
  ['a quoted triple', 'ASK { ▸<< ?s ?p ?o >> ?q ?r }', 'RDF-star'],
  ['an annotation', 'ASK { ?s ?p ?o {▸| ?q ?r |} }', 'RDF-star'],
  ['an unfinished negated set', 'ASK { ?s !(:a|▸) ?o }', 'expected a predicate'],
  ['SELECT * with GROUP BY', 'SELECT * { ?s ?p ?o } ▸GROUP BY ?s', 'SELECT * cannot'],
  ['SELECT * with an aggregate', 'SELECT ▸* {} HAVING (COUNT(*) > 1)', 'SELECT * cannot'],
  ['a variable beside an aggregate', 'SELECT ▸?s (SUM(?o) AS ?n) { ?s ?p ?o }', '?s is not grouped'],
  ['an ungrouped variable in a sub-select', 'ASK { SELECT (:f(▸?o) AS ?n) {} GROUP BY ?s }', '?o is not grouped'],
  ['AS of a bound variable', 'SELECT (1 AS ▸?s) { ?s ?p ?o }', 'already bound'],
  ['AS of a selected variable', 'SELECT ?n (1 AS ▸?n) {}', 'already selected'],
  ['a group key of a bound variable', 'SELECT ?s { ?s ?p ?o } GROUP BY (1 AS ▸?s)', 'already bound'],
  ['BIND after OPTIONAL', 'ASK { OPTIONAL { ?s ?p ?o } BIND(1 AS ▸?o) }', 'BIND cannot set ?o'],
  ['BIND after BIND', 'ASK { BIND(1 AS ?o) BIND(2 AS ▸?o) }', 'BIND cannot set ?o'],
  ['an aggregate in FILTER', 'ASK { FILTER(▸COUNT(*) > 1) }', 'cannot be used in FILTER'],
  ['an aggregate in GROUP BY', 'ASK {} GROUP BY (▸SUM(?a))', 'cannot be used in GROUP BY'],
  ['a nested aggregate', 'SELECT (SUM(▸MIN(?a)) AS ?n) {}', 'cannot be used in another aggregate'],
  ['a short row', 'ASK { VALUES (?a ?b) { (1 2) ▸(1) } }', 'expected 2, found 1'],
  ['a repeated column', 'ASK { VALUES (?a ▸$a) {} }', 'names ?a twice'],
  ['VALUES twice', 'ASK { VALUES ▸VALUES ?a {} }', 'written twice'],
  ['a label in two groups', 'ASK { _:a ?p ?o OPTIONAL { ▸_:a ?q ?r } }', '_:a is already used'],
  ['a label in two operations', 'INSERT DATA { _:a :p 1 }; INSERT DATA { ▸_:a :p 2 }', '_:a is already used'],
  ['a variable in data', 'INSERT DATA { GRAPH ▸?g { :s :p :o } }', 'cannot hold the variable ?g'],
  ['a literal subject in data', 'INSERT DATA { ▸"s" :p :o }', 'a literal cannot be a subject'],
  ['a blank node in a deleted graph', 'DELETE WHERE { GRAPH :g { ?s :p ▸[] } }', 'cannot hold the blank node []'],
  ['endless brackets', `ASK ${'{'.repeat(500)}▸${'{'.repeat(50_000)}`, 'the limit queryNesting is 500'],
])('refuses %s', (_, marked, problem) => {
  const error = errorOf(marked.replace('▸', ''));
  expect(error.problem).toContain(problem);
  expect(error.place).toEqual({ line: 1, column: marked.indexOf('▸') + 1 });
});

test('a place has the file, counts any line end once, and counts characters', () => {
  const error = errorOf('ASK {\r\n\r?s ?p """\n😀""" ]', { file: 'q.rq' });
  expect(error.message).toMatch(/^q\.rq:4:6: /);
});

test.each([
  ['a relative IRI with no base', 'ASK { <a> ?p ?o }', 'has no base'],
  ['a no-break space', 'ASK\u00A0{}', 'U+00A0'],
])('only strict parsing refuses %s', (_, text, problem) => {
  expect(parseSparql(text).form).toBe('ask');
  expect(errorOf(text, { strict: true }).problem).toContain(problem);
});

test.each([
  ['sum', `ASK { FILTER(1${' + 1'.repeat(20_000)}) }`],
  ['run of OPTIONALs', `ASK { ${'OPTIONAL {} '.repeat(2000)} }`],
])('refuses a %s that would overflow the stack', (_, text) => {
  expect(errorOf(text).problem).toContain('the limit operatorNesting is 1,000');
});
