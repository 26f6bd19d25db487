import { describe, expect, test } from 'vitest';
import { parseSparql } from '../../../src/sparql/parse-sparql.js';
import { algebraOf, printAlgebra, SHORT_IRIS } from '../../support/print-algebra.js';

const parse = (text) => parseSparql(text, SHORT_IRIS);

test.each([
  [
    'filters gather, and do not part triples',
    '?a :p 1 FILTER(?x) ?a :q 2 FILTER(?y && ?z)',
    'filter({?a p 1 . ?a q 2}, &&(?x, ?y, ?z))',
  ],
  ['a nested group keeps its filter', '?a :p 1 { FILTER(?a) }', 'join([{?a p 1}, filter({}, ?a)])'],
  ["OPTIONAL's filter is its condition", 'OPTIONAL { ?a :p 1 FILTER(?x) }', 'leftJoin({}, {?a p 1}, ?x)'],
  ['a deeper filter is no condition', 'OPTIONAL { { ?a :p 1 FILTER(?x) } }', 'leftJoin({}, filter({?a p 1}, ?x))'],
  ['BIND parts triples', '?a :p 1 BIND(2 AS ?b) ?a :q ?b', 'join([extend({?a p 1}, b, 2), {?a q ?b}])'],
  ['MINUS binds nothing', '{ MINUS { ?a :p 1 } } BIND(1 AS ?a)', 'extend(minus({}, {?a p 1}), a, 1)'],
  ['a union is flat', '{ FILTER(?x) } UNION {} UNION { GRAPH ?g {} }', 'union([filter({}, ?x), {}, graph(?g, {})])'],
  ['an empty table keeps its variables', 'VALUES (?a $b) {}', 'values([a, b], [])'],
  ['UNDEF is a gap', 'VALUES $a { 1 UNDEF }', 'values([a], [[1], [undefined]])'],
  ['a table may have no columns', 'VALUES () { () () }', 'values([], [[], []])'],
  ['blank nodes are hidden variables', '_:a :p _:e_a, [ :q _:a ] ;;', '{?_1 p ?_2 . ?_1 p ?_3 . ?_3 q ?_1}'],
  ['a label reaches across a filter', '_:a :p 1 FILTER(?x) _:a :q 2', 'filter({?_1 p 1 . ?_1 q 2}, ?x)'],
  [
    'a collection is a chain',
    '(1 ?b)',
    '{?_1 rdf:first 1 . ?_1 rdf:rest ?_2 . ?_2 rdf:first ?b . ?_2 rdf:rest rdf:nil}',
  ],
  ['sequences and inverses are triples', '?a ^(a/^:q) ?b', '{?b rdf:type ?_1 . ?a q ?_1}'],
  ['other paths stay', '?a :p/(:q|:r)+ ?b', 'join([{?a p ?_1}, path(?_1, oneOrMore(alternative([q, r])), ?b)])'],
  [
    'a negated set splits by direction',
    '?a !(a|^:q) ?b',
    'path(?a, alternative([negated([rdf:type]), inverse(negated([q]))]), ?b)',
  ],
  ['a negated inverse swaps its ends', '?a !^:q ?b', 'path(?b, negated([q]), ?a)'],
  ['a negated set may be empty', '?a !() ?b', 'path(?a, negated([]), ?b)'],
])('group: %s', (_, group, expected) => {
  expect(algebraOf(`ASK { ${group} }`)).toBe(expected);
});

test.each([
  ['?v-1', '-(?v, 1)'],
  ['?v -2*3', '-(?v, *(2, 3))'],
  ['1 - 2 -3.0E0', '-(-(1, 2), 3.0E0)'],
  ['-?a * +?b', '*(uminus(?a), uplus(?b))'],
  ['?a || ?b && ?c || !?d', '||(?a, &&(?b, ?c), !(?d))'],
  ['?a<<b>', '<(?a, b)'],
  ['?a NOT IN (1, 2) && ?a in ()', '&&(notin(?a, 1, 2), in(?a))'],
  ['isURI(Uri(BNODE()))', 'isiri(iri(bnode()))'],
  ['BOUND($a) != :f(1)', '!=(bound(?a), call(f, [1]))'],
  ['NOT EXISTS { FILTER(?a) }', '!(exists(filter({}, ?a)))'],
])('expression: %s', (expression, expected) => {
  expect(algebraOf(`ASK { FILTER(${expression}) }`)).toBe(`filter({}, ${expected})`);
});

test.each([
  [
    'modifiers nest in order',
    'select distinct * {} order by desc(?a) offset 1 limit2',
    'slice(distinct(project(orderBy({}, [?a true]), *)), 1, 2)',
  ],
  ['a variable is selected once', 'SELECT REDUCED ?a ?a {} LIMIT 0', 'slice(reduced(project({}, [a])), 0, 0)'],
  [
    'VALUES is joined before AS',
    'SELECT (?a AS ?b) {} VALUES ?a { 1 }',
    'project(extend(join([{}, values([a], [[1]])]), b, ?a), [b])',
  ],
  [
    'a sub-select hides its variables',
    'SELECT (1 AS ?b) { SELECT ?a { ?a :p ?b } }',
    'project(extend(project({?a p ?b}, [a]), b, 1), [b])',
  ],
  [
    'keys that are expressions are bound first',
    'ASK {} GROUP BY (?a) STR(?b) (1 AS ?c)',
    'group(extend(extend({}, _1, str(?b)), c, 1), [a, _1, c], [])',
  ],
  [
    'HAVING takes a list',
    'ASK {} HAVING (COUNT(*)) (:f(DISTINCT ?a))',
    'filter(group({}, [], [_1 count false, _2 f true ?a]), &&(?_1, ?_2))',
  ],
  [
    'an aggregate is computed once',
    'SELECT (SUM(?a) AS ?n) {} ORDER BY SUM(?a) ?n',
    'project(orderBy(extend(group({}, [], [_1 sum false ?a]), n, ?_1), [?_1 false, ?n false]), [n])',
  ],
  [
    'an ungrouped variable is sampled',
    'ASK { ?a :p ?b } GROUP BY ?a ORDER BY ?b',
    'orderBy(group({?a p ?b}, [a], [_1 sample false ?b]), [?_1 false])',
  ],
  [
    'a separator may be empty',
    'ASK {} HAVING GROUP_CONCAT(?a; SEPARATOR="")',
    'filter(group({}, [], [_1 group_concat false ?a ]), ?_1)',
  ],
])('query: %s', (_, query, expected) => {
  expect(algebraOf(query)).toBe(expected);
});

test('CONSTRUCT WHERE has blank nodes in its template and variables in its pattern', () => {
  const { template, pattern, dataset } = parse('CONSTRUCT FROM :g FROM NAMED :h WHERE { [] :p [] }');
  expect([template, pattern, dataset].map(printAlgebra)).toEqual(['[_1 p _2]', '{?_1 p ?_2}', '[g] [h]']);
});

test('SELECT has its dataset', () => {
  expect(printAlgebra(parse('SELECT * FROM NAMED :h FROM :g {}').dataset)).toBe('[g] [h]');
});

test('DESCRIBE needs no pattern', () => {
  expect(printAlgebra(parse('DESCRIBE :a ?b').resources)).toBe('[a, ?b]');
  expect(parse('DESCRIBE *')).toMatchObject({ resources: '*', pattern: { kind: 'bgp', triples: [] } });
});

test.each([
  ['a request may be empty', 'PREFIX e: <x:> # nothing', '[]'],
  [
    'data may be in graphs',
    'insert #\n data { :a :p 1 GRAPH :g { :a :p 2 } :a :p 3 };',
    '[insertData([a p 1, a p 2 g, a p 3])]',
  ],
  [
    'each operation has its prologue',
    'DELETE DATA {}; PREFIX : <x:> CREATE SILENT GRAPH :g',
    '[deleteData([]), create(true, x:g)]',
  ],
  [
    'DELETE WHERE is its own pattern',
    'DELETE WHERE { ?a :p 1 GRAPH ?g { ?a :q 2 } }',
    '[modify([?a p 1, ?a q 2 ?g], [], join([{?a p 1}, graph(?g, {?a q 2})]))]',
  ],
  [
    'WITH fills the templates',
    'WITH :g DELETE { ?a :p 1 } INSERT { GRAPH :h { [] :p 2 } } USING :u WHERE {}',
    '[modify([?a p 1 g], [_1 p 2 h], {}, g, [u] [])]',
  ],
  [
    'graphs are cleared',
    'CLEAR ALL; DROP SILENT NAMED; CLEAR DEFAULT; DROP GRAPH :g',
    '[clear(false, all), drop(true, named), clear(false, default), drop(false, g)]',
  ],
  ['graphs are filled', 'LOAD :f INTO GRAPH :g; MOVE DEFAULT TO :g', '[load(false, f, g), move(false, default, g)]'],
])('update: %s', (_, update, expected) => {
  expect(algebraOf(update)).toBe(expected);
});

describe('SERVICE', () => {
  test.each([
    [
      'a nested triple apart from direct ones',
      '[] :p 1 { ?a :q 2 } [] :r 3',
      '[triples([?_1 p 1]), group({?a q 2}), triples([?_2 r 3])]',
    ],
    ['a sub-select as a group', 'SELECT * {}', '[group(project({}, *))]'],
    [
      'the names of the rest',
      '?a :p/:q 1 FILTER(1) {} UNION {}',
      '[other(a property path), other(FILTER), other(UNION)]',
    ],
  ])('keeps %s', (_, body, expected) => {
    expect(printAlgebra(parse(`ASK { SERVICE :s { ${body} } }`).pattern.parts)).toBe(expected);
  });

  test('has a text with the declarations that its body needs', () => {
    const text =
      'BASE <b:/> PREFIX e: <x:> PREFIX f: <y:> INSERT {} WHERE { SERVICE f:s { <a> e:p k:o } }; PREFIX e: <z:>';
    const { pattern } = parseSparql(text, { prefixes: { k: 'k:> ' } }).operations[0];
    expect(pattern.queryText()).toBe(
      'BASE <b:/>\nPREFIX e: <x:>\nPREFIX k: <k:%3E%20>\nSELECT * WHERE { <a> e:p k:o }',
    );
  });
});

describe('large requests', () => {
  test('data may be longer than the arguments of a call', () => {
    expect(parse(`INSERT DATA { :s :p 1${',1'.repeat(130_000)} }`).operations[0].quads).toHaveLength(130_001);
  });

  test('long chains stay flat', () => {
    expect(parse(`ASK { FILTER(?a${' || ?a'.repeat(3000)}) }`).pattern.condition.args).toHaveLength(3001);
    expect(parse(`ASK { {}${' UNION {}'.repeat(3000)} }`).pattern.inputs).toHaveLength(3001);
  });

  test('nesting up to the limit is read', () => {
    expect(algebraOf(`ASK ${'{'.repeat(500)} ?a :p 1 ${'}'.repeat(500)}`)).toBe('{?a p 1}');
  });
});
