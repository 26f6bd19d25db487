import { expect, test } from 'vitest';
import { QueryError } from '../../../../src/base/errors.js';
import { openRepository, query, rowsOf, update } from '../../../support/repository.js';
import { linesOf, textModel } from '../helpers.js';

const OWLS = `:long :name "owl on a high cold branch" . :short :name "owl" . :mid :name "small brown owl" .
  :other :name "wren" .`;
const PIANOS = `:a a :Instrument ; :name "piano"@en, "piano droit"@fr ; :note "heavy" .
  :b :note "piano stool"@en ; :alias "old piano seat" .`;
const GRAPHS = ':a :name "owl" . :g { :b :name "owl" . :c :name "barn owl" } :h { :b :name "owl" }';
const UNION = `${textModel()} mdlc:main mdlc:unionDefaultGraph true .`;
const binding = (part) => textModel(`mdlc:textMatchBinds "${part}"`);

/** Each search is [pattern, rows without the score]. */
const CASES = [
  {
    name: 'pf:textMatch takes a limit, a minimum score or both',
    data: OWLS,
    searches: [
      ['?s pf:textMatch "wren"', [':other']],
      ['?s pf:textMatch ("owl" 2)', [':mid', ':short']],
      ['?s pf:textMatch ("owl" 0)', []],
      ['?s pf:textMatch ("owl" -1)', [':long', ':mid', ':short']],
      ['?s pf:textMatch ("owl" 1000.0)', []],
      ['?s pf:textMatch ("owl" 0.15)', [':mid', ':short']],
      ['?s pf:textMatch ("owl" 1e-3 1)', [':short']],
      ['(?s ?score) pf:textMatch "wren" FILTER(DATATYPE(?score) = xsd:double)', [':other']],
    ],
  },
  {
    name: 'a document is one triple',
    data: PIANOS,
    searches: [
      ['?s pf:textMatch "piano"', [':a', ':a', ':b', ':b']],
      ['?s pf:textMatch "piano AND heavy"', []],
      ['?s text:query "piano -droit -stool"', [':a', ':b']],
    ],
  },
  {
    name: 'a match that is bound earlier restricts the hits before the limit, and a later pattern does not',
    data: OWLS,
    searches: [
      [':long pf:textMatch ("owl" 1)', ['']],
      ['VALUES ?s { :long :mid :other } ?s pf:textMatch ("owl" 1)', [':long', ':mid']],
      ['?s :name [] . (?s ?score) text:query ("owl" 1)', [':long', ':mid', ':short']],
      ['(?s ?score) text:query ("owl" 1) . ?s :name []', [':short']],
      ['?s text:query ("owl" 1) VALUES ?s { :long }', []],
      ['VALUES ?s { :long } { SELECT ?s { ?s text:query ("owl" 1) } }', []],
      ['VALUES ?s { :long :other } FILTER EXISTS { ?s text:query ("owl" 1) }', [':long']],
    ],
  },
  {
    name: 'pf:textMatch binds predicates on request',
    model: binding('predicate'),
    data: PIANOS,
    searches: [
      ['?p pf:textMatch "piano"', [':alias', ':name', ':name', ':note']],
      [':alias pf:textMatch ("piano" 1)', ['']],
      ['?s text:query "heavy"', [':a']],
    ],
  },
  {
    name: 'pf:textMatch binds literals on request',
    model: binding('object'),
    data: PIANOS,
    searches: [
      ['?o pf:textMatch "droit" . ?s :name ?o', ['"piano droit"@fr :a']],
      [':b :note ?o . ?o pf:textMatch ("piano" 1)', ['"piano stool"@en']],
      ['"old piano seat" pf:textMatch "seat"', ['']],
    ],
  },
  {
    name: 'text:query takes properties, a language and a limit',
    data: PIANOS,
    searches: [
      ['(?s ?score ?o) text:query (:name "piano")', [':a "piano droit"@fr', ':a "piano"@en']],
      [
        '(?s ?score ?o ?g ?p) text:query (:alias :note "piano")',
        [':b "old piano seat" :alias', ':b "piano stool"@en :note'],
      ],
      ['?s text:query (:unknown "piano")', []],
      ['(?s ?score ?o) text:query ("piano" 1 "lang:FR")', [':a "piano droit"@fr']],
      ['(?s ?score ?o) text:query ("piano"@fr "lang:en")', [':a "piano droit"@fr']],
      ['(?s ?score ?o) text:query ("piano" "lang:none")', [':b "old piano seat"']],
      ['(?s ?score) text:query "*ool" FILTER(DATATYPE(?score) = xsd:float)', [':b']],
      ['(?s) text:query (:note "*")', [':a', ':b']],
      ['"piano" text:query "piano"', []],
      ['?s text:query 7', []],
      ['?s text:query :name', []],
    ],
  },
  {
    name: 'a limit counts only the wanted language, however many better hits the others have',
    data: `${Array.from({ length: 100 }, (_, n) => `:e${n} :name "piano"@en .`).join(' ')}
      :a :name "piano droit"@fr . :b :name "un vieux piano droit"@fr .`,
    searches: [
      ['?s text:query ("piano" 1 "lang:fr")', [':a']],
      ['?s text:query ("piano" 3 "lang:fr")', [':a', ':b']],
    ],
  },
  {
    name: 'text:query takes its arguments from variables',
    data: PIANOS,
    searches: [
      ['VALUES ?q { "heavy" "stool" :name 7 } ?s text:query ?q', ['"heavy" :a', '"stool" :b']],
      ['VALUES (?p ?n) { (:name 1) (:alias 5) } ?s text:query (?p "piano" ?n)', [':alias 5 :b', ':name 1 :a']],
    ],
  },
  {
    name: 'only the active graphs are searched',
    data: GRAPHS,
    searches: [
      ['?s pf:textMatch "owl"', [':a']],
      ['GRAPH :g { ?s text:query ("owl" 1) }', [':b']],
      ['GRAPH ?g { ?s pf:textMatch "owl" }', [':g :b', ':g :c', ':h :b']],
      ['GRAPH :none { ?s text:query "owl" }', []],
    ],
  },
  {
    name: 'a triple in several active graphs counts once, unless its graph is asked for',
    model: UNION,
    data: GRAPHS,
    searches: [
      ['?s text:query ("owl" 3)', [':a', ':b', ':c']],
      ['(?s ?score ?o ?g) text:query "owl -barn"', [':a "owl"', ':b "owl" :g', ':b "owl" :h']],
    ],
  },
  {
    name: "no search keeps more than its node's highest limit",
    model: textModel('mdlc:luceneMaxDocs 1'),
    data: OWLS,
    searches: [['?s pf:textMatch "owl"', [':short']]],
  },
];

test.each(CASES)('$name', async ({ model = textModel(), data, searches }) => {
  const repository = await openRepository({ model, data });
  for (const [where, expected] of searches) {
    const rows = await rowsOf(repository, `SELECT * { ${where} }`);
    const lines = rows.map((row) =>
      Object.values({ ...row, score: [] })
        .flat()
        .join(' '),
    );
    expect(lines.sort(), where).toEqual(expected);
  }
});

test('the minimum score is inclusive, and the best triple comes first', async () => {
  const repository = await openRepository({ data: OWLS });
  const ranked = await rowsOf(repository, 'SELECT * { (?s ?score) pf:textMatch "owl" } ORDER BY DESC(?score)');
  expect(ranked.map(({ s }) => s)).toEqual([':short', ':mid', ':long']);
  expect(await linesOf(repository, `SELECT * { ?s pf:textMatch ("owl" ${ranked[1].score} 5) }`)).toEqual([
    ':mid',
    ':short',
  ]);
});

test('a search in an update sees the data', async () => {
  const repository = await openRepository({ data: OWLS });
  await update(repository, 'DELETE { ?s :name ?o } WHERE { (?s ?score ?o) text:query "brown cold" }');
  expect(await linesOf(repository, 'SELECT * { ?s text:query "owl" }')).toEqual([':short']);
});

test.each([
  ['', 'one ↦red fox↤ ran far off, then one ↦fox↤'],
  ['s:<em> | e:</em> | jh:n', 'one <em>red</em> <em>fox</em> ran far off, then one <em>fox</em>'],
  ['z:12', 'one ↦red fox↤∣ ↦fox↤'],
  ['z:12 | f:…', 'one ↦red fox↤… ↦fox↤'],
  ['z:12 | m:1', 'one ↦red fox↤'],
  ['z:8 | m:2', 'one ↦red fox↤ ran'],
  ['z:8 | m:2 | jf:n', 'one ↦red↤∣ ↦fox↤ ran'],
])('text:query highlights with the options %j', async (options, expected) => {
  const repository = await openRepository({ data: ':a :name "one red fox ran far off, then one fox"@en .' });
  const where = `(?s ?score ?o) text:query ("red fox" "highlight:${options}")`;
  expect(await linesOf(repository, `SELECT ?o { ${where} }`)).toEqual([`"${expected}"@en`]);
});

test.each([
  ['?s pf:textMatch "owl AND"', 'in the search text "owl AND" at position 8'],
  ['?s pf:textMatch "*owl"', "at position 1: a word cannot start with '*'"],
  ['?s text:query (:name "(owl")', 'in the search text "(owl" at position 5'],
  ['BIND("a]" AS ?q) ?s text:query ?q', 'in the search text "a]" at position 2'],
  ['?s pf:textMatch ?q', 'must be constants, not ?q'],
  ['?s pf:textMatch :owl', 'the text of pf:textMatch must be a literal'],
  ['?s pf:textMatch ("owl" ?n)', 'must be constants, not ?n'],
  ['?s pf:textMatch ("owl" "many")', 'must be a number, not "many"'],
  ['?s pf:textMatch ("owl" 0.5 1.5)', 'the limit of pf:textMatch must be an integer, not 1.5'],
  ['?s pf:textMatch ("owl" 0.5 1 2)', 'takes at most'],
  ['(?s 1) pf:textMatch "owl"', 'the score of pf:textMatch must be a variable, not 1'],
  ['(?s ?a ?b) pf:textMatch "owl"', 'must be (?match ?score) or a start of it'],
  ['?s :rank ?score . (?s ?score) pf:textMatch "owl"', '?score is bound already'],
  ['() text:query "owl"', 'the subject list of text:query'],
  ['(?s ?score "owl") text:query "owl"', 'the literal of text:query must be a variable'],
  ['?s text:query ()', 'text:query needs the text to look for'],
  ['?s text:query (:name :note)', 'text:query needs the text to look for'],
  ['?s text:query ("owl" "en")', 'takes a limit, "lang:…" and "highlight:…", not "en"'],
  ['?s text:query ("owl" 1 2)', 'cannot have both 1 and 2'],
  ['?s text:query ("owl" "highlight:x:1")', 'the highlight option "x:1" of text:query is unknown'],
  ['?s text:query ("owl" "highlight:z:0")', 'needs a positive integer'],
  ['?s text:query _:list . _:list rdf:first "owl" ; rdf:rest _:list', 'a list of text:query is ill-formed'],
])('%s is refused: %s', async (where, problem) => {
  const rows = rowsOf(await openRepository({ data: OWLS }), `SELECT * { ${where} }`);
  await expect(rows).rejects.toThrow(QueryError);
  await expect(rows).rejects.toThrow(problem);
});

test.each([
  ['?s pf:textMatch "owl"', textModel('search:indexid :birds'), '<http://example.org/birds>'],
  ['?s text:query "owl"', textModel('search:indexid :birds'), '<http://example.org/birds>'],
  ['("owl" search:allMatches) search:search (?s)', textModel('search:indexid :birds'), '<http://example.org/birds>'],
  ['?s text:query ?q', textModel(), 'gives ?q no value'],
  ['?s text:query "label:owl"', textModel(), "the field 'label'"],
  ['?s search:matches [ search:query "rdfs\\\\:label:owl title:owl" ]', textModel(), "the field 'title'"],
])('%s gives no rows and a warning', async (where, model, warning) => {
  const result = await query(await openRepository({ model, data: OWLS }), `SELECT * { ${where} }`);
  expect(await result.toArray()).toEqual([]);
  expect(result.warnings).toEqual([expect.stringContaining(warning)]);
});
