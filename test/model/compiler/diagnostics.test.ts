import { expect, test } from 'vitest';
import { describeDiagnostic } from '../../../src/model/model-error.js';
import { compile, errorOf, filtered, index, linked, main, predicates } from '../sample-kind.js';

const withQuery = (query) => main(index(`ex:query ☞"${query}"`));
const chain = (length, link) =>
  Array.from({ length }, (_, step) => link(`ex:n${step}`, `ex:n${step + 1}`, step)).join('\n');

/** `☞` marks the place that must be reported. */
function placeOfMark(text) {
  const lines = text.slice(0, text.indexOf('☞')).split('\n');
  return `m.ttl:${lines.length + 1}:${lines.at(-1).length + 1}`;
}

const errors = [
  ['a missing semicolon', 'mdlc:main mdlc:serverPort 1\n  ☞mdlc:timeoutQuery 2 .', 'expected ".", ";" or ","'],
  ['a prefix that cannot be declared', main('☞m\uFEFFy:node'), 'is not declared'],
  ['a missing final dot', 'mdlc:main mdlc:serverPort 1☞', 'a final "."'],
  ['an undeclared prefix', main('☞my:node'), 'the prefix "my:" is not declared'],
  [
    'an unknown node type',
    main('[ mdlc:type ☞mdlc:searchNode ]'),
    'unknown node type mdlc:searchNode; the choices are mdlc:filterNode,',
  ],
  ['a misspelt node type', main('[ mdlc:type ☞mdlc:linkedSaleNode ]'), 'did you mean mdlc:linkedSailNode?'],
  ['a type in quotes', main('[ mdlc:type ☞"filterNode" ]'), 'did you mean mdlc:filterNode?'],
  ['a misspelt filter type', main(filtered('[ mdlc:type ☞mdlc:langageFilter ]')), 'did you mean mdlc:languageFilter?'],
  ['a filter in place of a node', main('[ mdlc:type ☞mdlc:typeFilter ]'), 'is a type of filter, but a node is needed'],
  ['rdf:type in place of mdlc:type', main('[ a ☞ex:index ]'), 'write mdlc:type in place of "a"'],
  ['two types', main('[ mdlc:type ex:index , ☞mdlc:filterNode ]'), 'only one mdlc:type'],
  ['a node that is not described', `${main('☞ex:titels')}\nex:titles mdlc:type ex:index .`, 'did you mean ex:titles?'],
  [
    'a filter node without a link',
    main(`☞[ mdlc:type mdlc:filterNode ; mdlc:paramFilter ${predicates('ex:p')} ]`),
    'this mdlc:filterNode needs mdlc:paramLink',
  ],
  [
    'two main nodes',
    main(`${index()} ,\n☞${index()}`),
    'takes only one mdlc:node, and has one on line 2 already; an mdlc:linkedSailNode',
  ],
  ['a chain of nothing', main('☞[ mdlc:type mdlc:linkedSailNode ]'), 'needs mdlc:node'],
  [
    'a type filter without types',
    main(filtered('☞[ mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate rdf:type ]')),
    'needs mdlc:typeFilterObject',
  ],
  [
    'a blank node as a type',
    main(filtered('[ mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate rdf:type ; mdlc:typeFilterObject ☞[] ]')),
    'must be an IRI or a literal',
  ],
  [
    'a branch without a node',
    main(
      '[ mdlc:type mdlc:multiFilterNode ; mdlc:typeFilterPredicate rdf:type ; mdlc:node ☞[ mdlc:typeFilterObject ex:A ] ]',
    ),
    'branch of an mdlc:multiFilterNode needs mdlc:node',
  ],
  ['a literal as a node', main('☞"text"'), 'must be an IRI or a [ … ] block, not "text"'],
  ['a literal as an IRI', main(filtered(predicates('☞"ex:p"'))), 'must be an IRI, not "ex:p"; write it without quotes'],
  ['an IRI as a string', main(index('ex:word ☞ex:a')), 'must be a string, not ex:a'],
  ['a port out of range', 'mdlc:main mdlc:serverPort ☞70000 .', 'must be an integer from 1 to 65535, not 70000'],
  ['an integer in quotes', 'mdlc:main mdlc:timeoutQuery ☞"5" .', 'write it without quotes'],
  ['a decimal as an integer', 'mdlc:main mdlc:timeoutQuery ☞5.0 .', 'must be an integer of at least 0, not 5.0'],
  ['a number as a boolean', 'mdlc:main mdlc:unionDefaultGraph ☞1 .', 'must be true or false'],
  ['a misspelt option', 'mdlc:main mdlc:option ☞mdlc:debugShowPlans .', 'did you mean mdlc:debugShowPlan?'],
  ['a choice in the wrong case', main(index('ex:mode ☞"FAST"')), 'did you mean "fast"?'],
  ['a pair without a value', main(index('ex:param ☞[ mdlc:paramKey "k" ]')), 'this ex:param needs mdlc:paramValue'],
  ['an unknown variable', main(index('ex:size ☞"${nowhere}"^^mdlc:parsedString')), '${nowhere} is not defined'],
  [
    'a misspelt variable',
    main(index('ex:word ☞"${locationNativ}"^^mdlc:parsedString')),
    'did you mean ${locationNative}?',
  ],
  [
    'a variable used before its entry',
    'mdlc:main mdlc:parsedStringParam [ mdlc:paramKey "a" ; mdlc:paramValue ☞"${b}"^^mdlc:parsedString ] , [ mdlc:paramKey "b" ; mdlc:paramValue "1" ] .',
    '${b} is not defined',
  ],
  [
    'a stray colon',
    main(filtered(predicates('ex:p', `☞mdlc:paramFilterOr: ${predicates('ex:q')}`))),
    'has a stray colon; write mdlc:paramFilterOr',
  ],
  ['a stray colon on the root', `☞mdlc::main mdlc:node ${index()} .`, 'write mdlc:main'],
  [
    'a node that contains itself',
    `${main('ex:loop')}\nex:loop mdlc:type mdlc:linkedSailNode ; mdlc:node ${index()} , ☞ex:loop .`,
    'the node ex:loop contains itself',
  ],
  [
    'a filter that contains itself',
    `${main(filtered('_:f'))}\n_:f mdlc:type mdlc:typeFilterLuceneExp ; mdlc:paramFilterOr ☞_:f .`,
    'the filter _:f contains itself',
  ],
  [
    'a node reached twice',
    `${main(linked('ex:a', filtered(predicates('ex:p'), '☞ex:a')))}\nex:a mdlc:type ex:index .`,
    'ex:a is reached twice',
  ],
  [
    'one id twice',
    main(linked(index('search:indexid ex:a'), index('search:indexid ☞ex:a'))),
    'already has the id ex:a',
  ],
  [
    'one directory twice',
    main(linked(index('mdlc:dirLocation "a/b"'), index('mdlc:dirLocation ☞"./a//b/"'))),
    'already has the directory',
  ],
  [
    'a syntax error in a query',
    main(index('ex:query "SELECT ?s ?p ?o { ?s ?p ☞}"')),
    'in the query of ex:query: expected',
  ],
  ['a syntax error in a long query', main(index('ex:query """SELECT *\n {\n  ?s ☞no:p ?o }"""')), 'no:'],
  ['a syntax error in a query with escapes', withQuery('SELECT *\\n{ ?s ?p }'), 'at its line 2, column 9'],
  ['an ASK', withQuery('ASK { ?s ?p ?o }'), 'must be a SELECT of ?s ?p ?o'],
  ['an update', withQuery('CLEAR ALL'), 'must be a SELECT'],
  ['a missing column', withQuery('SELECT ?s ?o { ?s ?p ?o }'), 'lacks ?p'],
  ...['NOW', 'RAND', 'UUID', 'STRUUID', 'BNODE'].map((name) => [
    `${name} in a query`,
    withQuery(`SELECT * { ?s ?p ?o FILTER EXISTS { FILTER (?o != ${name}()) } }`),
    `cannot use ${name}()`,
  ]),
  ['SERVICE in a query', withQuery('SELECT * { ?s ?p ?o SERVICE textSearch: { ?a ?b ?c } }'), 'cannot use SERVICE'],
  ['a search in a query', withQuery('SELECT * { ?s ?p ?o ; search:matches [] }'), 'cannot use a text search'],
  ['LIMIT in a sub-select', withQuery('SELECT * { { SELECT * { ?s ?p ?o } LIMIT 1 } }'), 'cannot use LIMIT'],
  ['OFFSET', withQuery('SELECT * { ?s ?p ?o } OFFSET 1'), 'cannot use OFFSET'],
  ...['SAMPLE', 'GROUP_CONCAT'].map((name) => [
    name,
    withQuery(`SELECT ?s ?p (${name}(?x) AS ?o) { ?s ?p ?x } GROUP BY ?s ?p`),
    `cannot use ${name}`,
  ]),
];

test.each(errors)('refuses %s, once and at its place', (_, text, cause) => {
  const { message } = errorOf(text.replace('☞', ''));
  expect(message).toContain(cause);
  expect(message.split('\n').map((line) => line.split(': ')[0])).toEqual([placeOfMark(text)]);
});

const warnings = [
  [
    'a template without its datatype',
    main(index('mdlc:dirLocation ☞"${locationNative}a"')),
    'write ^^mdlc:parsedString',
  ],
  ['a misspelt datatype', main(index('mdlc:dirLocation ☞"a"^^mdlc:parsedstring')), 'did you mean mdlc:parsedString?'],
  [
    'a property of a misspelt node',
    `${main('ex:text')} ex:text mdlc:type ex:index .\n☞ex:txet search:indexid ex:a .`,
    'did you mean ex:text?',
  ],
  ['a doubled colon in a predicate', main(filtered(predicates('☞ex::name'))), 'did you mean ex:name?'],
  ['a misspelt property', 'mdlc:main ☞mdlc:serverport 80 .', 'did you mean mdlc:serverPort?'],
  ['a misspelt id property', main(index('☞search:indexId ex:a')), 'did you mean search:indexid?'],
  [
    'a misplaced property',
    main(index('☞mdlc:serverPort 80')),
    'has no effect on this ex:index; it belongs on mdlc:main',
  ],
  [
    'a node that nothing reaches',
    `${main(index())}\n☞ex:spare mdlc:type mdlc:linkedSailNode ; mdlc:node ${index()} .`,
    'nothing leads from mdlc:main to ex:spare',
  ],
  [
    'a wrong namespace',
    '@prefix mdlc: <http://example.org/mdlc#> .\n☞mdlc:main mdlc:serverPort 80 .',
    'says nothing about <http://the-qa-company.com/modelcompiler/main>',
  ],
  ['a second index without an id', main(linked(index(), `☞${index()}`)), 'no search can choose this index'],
  [
    'a doubled colon in a type',
    main(
      filtered('[ mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate rdf:type ; mdlc:typeFilterObject ☞ex::Drink ]'),
    ),
    'did you mean ex:Drink?',
  ],
  [
    'a flag set to false',
    main(filtered('[ mdlc:type mdlc:languageFilter ; mdlc:acceptNoLanguageLiterals ☞false ]')),
    'on whatever its value',
  ],
  ['a language filter of nothing', main(filtered('☞[ mdlc:type mdlc:languageFilter ]')), 'no triple passes'],
  [
    'a malformed tag',
    main(filtered('[ mdlc:type mdlc:languageFilter ; mdlc:languageFilterLang ☞"en,fr" ]')),
    'is not a language tag',
  ],
];

test.each(warnings)('warns about %s', (_, text, cause) => {
  const lines = compile(text.replace('☞', '')).warnings.map(describeDiagnostic);
  expect(lines).toEqual([expect.stringContaining(cause)]);
  expect(lines[0]).toContain(`${placeOfMark(text)}: warning: `);
});

test('reports all faults at once, in document order', () => {
  const error = errorOf(`ex:a mdlc:type ex:index ; ex:size 0 ;
    ex:query "ASK {}" .
    mdlc:main mdlc:serverPort 0 ;
      mdlc:colour 1 ;
      mdlc:node ${filtered('[ mdlc:type ex:nothing ]', 'ex:a')} .`);
  const found = error.diagnostics.map(({ severity, line }) => `${severity} ${line}`);
  expect(found).toEqual(['error 2', 'error 3', 'error 4', 'warning 5', 'error 6']);
  expect(error.message.split('\n')).toHaveLength(4);
  expect(error.place).toEqual({ file: 'm.ttl', line: 2, column: 35 });
});

const excesses = [
  [
    'nesting',
    main('ex:n0') + chain(300, (node, next) => `${node} mdlc:type mdlc:linkedSailNode ; mdlc:node ${next} .`),
    'the limit modelNesting',
  ],
  [
    'a filter that doubles at each step',
    main(filtered('ex:n0')) +
      chain(
        60,
        (node, next) =>
          `${node} mdlc:type mdlc:typeFilterLuceneExp ; mdlc:paramFilterOr ${next} ; mdlc:paramFilterAnd ${next} .`,
      ),
    'the limit filterOperands is 10,000',
  ],
  [
    'a variable that doubles at each step',
    chain(
      60,
      () =>
        'mdlc:main mdlc:parsedStringParam [ mdlc:paramKey "locationHDT" ; mdlc:paramValue "${locationHDT}${locationHDT}"^^mdlc:parsedString ] .',
    ),
    'the limit templateLength',
  ],
];

test.each(excesses)('stops at excessive %s', (_, text, cause) => {
  expect(errorOf(text).message).toContain(cause);
});

const slips = `mdlc:main mdlc:node ex:top
ex:top
  mdlc:type mdlc:filterNode
  mdlc:paramLink [ mdlc:type ex:index ] , mdlc:paramFilter ex:filter .
ex:filter mdcl:type mdlc:predicateFilter ; mdlc:typeFilterPredicate rdfs:label ;
  mdlc:paramFilterOr: [] .
mdlc:main mdlc:serverPort 0`;

test('reads on after slips of syntax, and finds the other errors too', () => {
  expect(errorOf(slips).diagnostics.map(({ line, cause }) => [line, cause])).toEqual([
    [3, expect.stringContaining('expected')],
    [5, expect.stringContaining('expected')],
    [5, expect.stringContaining('a ";" goes before a new property')],
    [6, expect.stringContaining('did you mean mdlc:?')],
    [6, expect.stringContaining('add @prefix rdfs:')],
    [7, expect.stringContaining('write mdlc:paramFilterOr')],
    [8, expect.stringContaining('from 1 to 65535')],
    [8, expect.stringContaining('a final "."')],
  ]);
});

test('skips a statement that it cannot repair, and then reports only syntax', () => {
  const { diagnostics } = errorOf(`${main('ex:a')}\nex:a mdlc:type } .\nex:b ex:c ) .`);
  expect(diagnostics.map(({ line }) => line)).toEqual([3, 4]);
});

test('puts the caret under the fault, after tabs and wide letters too', () => {
  const [{ excerpt }] = errorOf('mdlc:main\tex:note "東京" ; mdlc:serverPort 0 .').diagnostics;
  expect(excerpt).toBe(`   2 | mdlc:main  ex:note "東京" ; mdlc:serverPort 0 .\n     | ${' '.repeat(44)}^`);
});
