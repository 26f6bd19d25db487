import { expect, test } from 'vitest';
import { QueryError } from '../../../../src/base/errors.js';
import { openRepository, query, rowsOf, testOnEveryStore, update } from '../../../support/repository.js';
import { linesOf, textModel } from '../helpers.js';

const FRUIT = `
  :a :name "Ripe pear" ; :note "keeps until winter" .
  :b :name "Green apple" ; :note "sharper than a pear" .
  :c :name "Pear and apple jam" ; :madeOf :a, :b .
  :d :name "Plum" ; :madeOf :pear .`;
const OWLS = `:long :name "owl on a high cold branch" . :short :name "owl" . :mid :name "small brown owl" .
  :other :name "wren" .`;

const search = (text, more = '') => `?s search:matches [ search:query ${JSON.stringify(text)} ; ${more} ]`;

/** Each search is [text, subjects found, further parameters]. */
const MATCHING = [
  ...['standard', 'auto'].map((analyzer) => ({
    name: `names documents by uri, context and id, with the ${analyzer} analyzer`,
    node: `mdlc:analyzer "${analyzer}"`,
    data: ':Ab :name "pear" . :b :name "pear jam" . :g { :b :name "plum" . :c :name "pear" }',
    searches: [
      ['uri:"http://example.org/Ab"', ':Ab'],
      ['uri:"http://example.org/ab"', ''],
      ['pear -uri:/.*[Ac]b?/', ':b'],
      ['uri:http\\:\\/\\/example.org\\/A* jam', ':Ab :b'],
      ['pear AND context:null', ':Ab :b'],
      ['+context:"http://example.org/g" pear', ':c', 'search:numDocs 1'],
      ['context:null uri:"http://example.org/c"^3', ':c', 'search:numDocs 1'],
      ['id:"http://example.org/b|http://example.org/g" AND plum', ':b'],
      ['id:"http://example.org/b|null" AND plum', ''],
      ['uri:{"http://example.org/b" TO *]', ':c'],
    ],
  })),
  {
    name: 'covers all predicates unless one is named',
    data: FRUIT,
    searches: [
      ['PEAR', ':a :b :c'],
      ['pear', ':a :c', 'search:property :name'],
      ['pear', '', 'search:property :madeOf'],
      ['pear', '', 'search:property :unknown'],
      ['http\\:\\/\\/example.org\\/note:pear', ':b'],
      ['quince', ''],
      ['', ''],
    ],
  },
  {
    name: 'combines clauses, by OR unless told otherwise',
    data: FRUIT,
    searches: [
      ['plum jam', ':c :d'],
      ['pear AND apple', ':b :c'],
      ['pear AND apple', ':c', 'search:property :name'],
      ['+pear -apple', ':a'],
      ['pear NOT jam', ':a :b'],
      ['(ripe OR green) AND pear', ':a :b'],
      ['-pear', ''],
      ['plum and', ':c :d'],
    ],
  },
  {
    name: 'finds a phrase within one literal',
    data: ':a :name "old stone bridge" . :b :name "old bridge" . :c :name "bridge old" . :d :name "old", "a bridge" .',
    searches: [
      ['"old bridge"', ':b'],
      ['"old bridge"~1', ':a :b'],
      ['"old bridge"~2', ':a :b :c'],
      ['"old old"~5', ''],
    ],
  },
  {
    name: 'expands wildcards, fuzzy words, ranges and regular expressions',
    data: ':a :name "Harbor" . :b :name "harbour" . :c :name "harvest" . :d :name "arbor" . :e :name "" .',
    searches: [
      ['HAR*', ':a :b :c'],
      ['harbo?', ':a'],
      ['h*r', ':a :b'],
      ['harbor~1', ':a :b :d'],
      ['ahrvest~1', ':c'],
      ['[harbor TO harvest}', ':a :b'],
      ['/h?arbor/', ':a :d'],
      ['*:*', ':a :b :c :d :e'],
    ],
  },
  {
    name: 'orders a range by code point',
    data: ':a :name "z" . :b :name "ｚ" . :c :name "🍋" .',
    searches: [
      ['[ｚ TO *]', ':b :c'],
      ['{z TO 🍋}', ':b'],
    ],
  },
  {
    name: 'knows no stems, stop words or accent folding',
    data: `:a :name "The Running Café"@en . :b :name "run cafe"@en . :c :name "Miller's well-known loaf" .`,
    searches: [
      ['the', ':a'],
      ['run', ':b'],
      ['CAFÉ', ':a'],
      ['cafe', ':b'],
      ['miller', ''],
      ["miller's", ':c'],
      ['known', ':c'],
    ],
  },
  {
    name: 'covers typed literals, but not floats or shapes',
    data: `:a :value 1984 . :b :value "1984"^^xsd:float . :c :value "1984-06-01"^^xsd:date . :d :value true .
      :e geo:asWKT "POINT(3 4)"^^geo:wktLiteral . :f :name "point" .`,
    searches: [
      ['1984', ':a :c'],
      ['true', ':d'],
      ['point', ':f'],
    ],
  },
  {
    name: 'has one document for each subject and graph',
    data: ':g1 { :a :name "north wind", "north" } :g2 { :a :name "north star" }',
    searches: [
      ['north', ':a'],
      ['wind AND star', ''],
    ],
  },
  {
    name: 'keeps the best documents',
    data: OWLS,
    searches: [
      ['owl', '', 'search:numDocs 0'],
      ['owl', ':short', 'search:numDocs 1'],
      ['owl', ':mid :short', 'search:numDocs 2'],
      ['owl', ':long :mid :short', 'search:numDocs 50'],
    ],
  },
  {
    name: "obeys its node's default and highest limit",
    node: 'mdlc:luceneNumResults 1 ; mdlc:luceneMaxDocs 2',
    data: OWLS,
    searches: [
      ['owl', ':short'],
      ['owl', ':mid :short', 'search:numDocs 2'],
      ['owl', ':mid :short', 'search:numDocs 3'],
    ],
  },
  {
    name: 'lets a parameter win over the property of the same meaning',
    node: 'mdlc:luceneLang "en" ; mdlc:luceneNumResults 1 ; search:indexid :old',
    parameters: { indexedlang: 'FR it', defaultNumDocs: '5', indexid: 'http://example.org/new' },
    data: ':en :name "radio"@en . :fr :name "radio"@fr . :it :name "radio"@it . :plain :name "radio" .',
    searches: [['radio', ':fr :it', 'search:indexid :new']],
  },
  {
    name: 'skips the geometry predicates that its node names',
    parameters: { wktFields: 'http://example.org/shape' },
    data: ':a :shape "POINT(1 2)" . :b geo:asWKT "POINT(1 2)" .',
    searches: [['point', ':b']],
  },
  {
    name: 'covers the listed fields, with the predicates filed under them',
    parameters: {
      indexedfields: 'index.1=http://example.org/title\nhttp\\://example.org/name=http://example.org/title',
    },
    data: FRUIT,
    searches: [
      ['pear', ':a :c'],
      ['pear', ':a :c', 'search:property :title'],
      ['pear', '', 'search:property :name'],
    ],
  },
  {
    name: 'covers subjects of the listed types',
    parameters: { indexedtypes: 'a=http://example.org/Fruit http://example.org/Jam' },
    data: `${FRUIT} :a a :Fruit . :c a :Jam .`,
    searches: [['pear', ':a :c']],
  },
  {
    name: 'keeps the first letters of a fuzzy word fixed on request',
    parameters: { fuzzyPrefixLength: '1' },
    data: ':a :name "pear" . :b :name "bear" . :c :name "peer" .',
    searches: [['pear~1', ':a :c']],
  },
];

for (const { name, node, parameters, data, searches } of MATCHING) {
  testOnEveryStore(`a search ${name}`, { model: textModel(node, parameters), data }, async (repository) => {
    for (const [text, expected, more] of searches) {
      const subjects = await linesOf(repository, `SELECT ?s { ${search(text, more)} }`);
      expect(subjects.join(' '), `${text} ${more ?? ''}`).toBe(expected);
    }
  });
}

const LANTERNS = ':a :name "Storm Lantern"@en, "oil lamp", "lantern hook" ; :note "a brass lantern", "lamp oil" .';

const ROWS = [
  {
    name: 'escapes the text of an HTML snippet, inside and outside the marks',
    data: `:a :name "<img src='x'> fox's & \\"<B>\\"" .`,
    where: search("fox's img", 'search:snippet ?x ; search:snippetFormat "html"'),
    rows: [':a "&lt;<B>img</B> src=&#39;x&#39;&gt; <B>fox&#39;s</B> &amp; &quot;&lt;B&gt;&quot;"'],
  },
  {
    name: 'marks words beside an identity field, and none for it',
    data: ':a :name "null pear" .',
    where: search('+context:null +pear', 'search:snippet ?x'),
    rows: [':a "null <B>pear</B>"'],
  },
  {
    name: 'may be written as a tuple function',
    where: `("apple" search:allMatches search:property search:allProperties search:score search:snippet)
      search:search (?s ?p ?score ?x) FILTER(?score > 0)`,
    select: '?s ?p ?x',
    rows: [':b :name "Green <B>apple</B>"', ':c :name "Pear and <B>apple</B> jam"'],
  },
  {
    name: 'as a tuple function may name its subject and property',
    where: '("pear apple" :b search:property :note search:snippet) search:search (?x)',
    rows: ['"sharper than a <B>pear</B>"'],
  },
  {
    name: 'gives a snippet for each literal that matches',
    data: LANTERNS,
    where: search('lantern', 'search:snippet ?snippet'),
    rows: [':a "<B>lantern</B> hook"', ':a "Storm <B>Lantern</B>"', ':a "a brass <B>lantern</B>"'],
  },
  {
    name: 'gives snippets of the named property only',
    data: LANTERNS,
    where: search('lant*', 'search:snippet ?snippet ; search:property :note'),
    rows: [':a "a brass <B>lantern</B>"'],
  },
  {
    name: 'marks the words of a phrase only where it occurs, and no prohibited word',
    data: LANTERNS,
    where: search('"oil lamp" (-hook)', 'search:snippet ?snippet'),
    rows: [':a "<B>oil</B> <B>lamp</B>"'],
  },
  {
    name: 'leaves the snippet unbound if nothing is marked',
    data: LANTERNS,
    where: search('*:*', 'search:snippet ?snippet'),
    rows: [':a'],
  },
  {
    name: 'binds each matching predicate once',
    data: LANTERNS,
    where: search('lantern', 'search:property ?p'),
    rows: [':a :name', ':a :note'],
  },
  {
    name: 'multiplies out the snippets of sub-queries',
    data: LANTERNS,
    where: `?s search:matches [ search:query
      [ search:query "hook storm" ; search:property :name ; search:snippet ?name ] ,
      [ search:query "brass" ; search:property :note ; search:snippet ?note ] ]`,
    rows: [':a "<B>Storm</B> Lantern" "a <B>brass</B> lantern"', ':a "lantern <B>hook</B>" "a <B>brass</B> lantern"'],
  },
  {
    name: 'confines itself to a constant subject before its limit',
    where: ':b search:matches [ search:query "pear" ; search:snippet ?snippet ; search:numDocs 1 ]',
    rows: ['"sharper than a <B>pear</B>"'],
  },
  { name: 'finds nothing for an unknown subject', where: ':x search:matches [ search:query "pear" ]', rows: [] },
  {
    name: 'applies its limit before a join',
    where: `VALUES ?s { :b } ${search('pear', 'search:numDocs 1 ; search:property :name')}`,
    rows: [],
  },
  { name: 'joins with a bound subject', where: `VALUES ?s { :b :d } ${search('pear')}`, rows: [':b'] },
  {
    name: 'may have a named node, whose triples may lie apart',
    where: '?s search:matches ?m . BIND("x" AS ?x) ?m a search:LuceneQuery ; search:query "plum"',
    rows: [':d "x"'],
  },
  {
    name: 'joins with another search',
    where: `${search('jam')} . ?s :madeOf ?part . ?part search:matches [ search:query "green" ]`,
    rows: [':c :b'],
  },
  { name: 'runs in a union', where: `{ ${search('jam')} } UNION { ${search('apple')} }`, rows: [':b', ':c', ':c'] },
  { name: 'runs in a sub-select', where: `{ SELECT (COUNT(*) AS ?n) { ${search('pear')} } }`, rows: ['3'] },
  {
    name: 'runs in an OPTIONAL',
    where: `VALUES ?s { :a :d } OPTIONAL { ${search('plum', 'search:property ?p')} }`,
    rows: [':a', ':d :name'],
  },
  {
    name: 'runs in a NOT EXISTS',
    where: `?s :name ?name FILTER NOT EXISTS { ${search('pear')} }`,
    rows: [':d "Plum"'],
  },
  {
    name: 'runs in the edge pattern of a path search',
    where: `SERVICE pathSearch: {
      [] pathSearch:source :c ; pathSearch:target :b ; pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge ;
        pathSearch:start ?from ; pathSearch:end ?s .
      { ?from :madeOf ?s . ${search('green')} } }`,
    select: '?from ?s',
    rows: [':c :b'],
  },
  {
    name: 'takes its text from VALUES',
    where: 'VALUES ?q { "plum" "jam" "fig" :plum } ?s search:matches [ search:query ?q ]',
    rows: ['"jam" :c', '"plum" :d'],
  },
  {
    name: 'takes its text from a later pattern',
    where: '?s search:matches [ search:query ?q ] . :b :name ?q',
    rows: [':b "Green apple"', ':c "Green apple"'],
  },
  {
    name: 'takes its text from outside its OPTIONAL, with a limit for each text',
    where: 'VALUES ?q { "plum" "fig" } OPTIONAL { ?s search:matches [ search:query ?q ; search:numDocs 1 ] }',
    rows: ['"fig"', '"plum" :d'],
  },
  {
    name: 'takes its text from outside its NOT EXISTS',
    where: 'VALUES ?q { "plum" "fig" } FILTER NOT EXISTS { ?s search:matches [ search:query ?q ] }',
    rows: ['"fig"'],
  },
];

for (const { name, data = FRUIT, select = '*', where, rows } of ROWS) {
  testOnEveryStore(`a search ${name}`, { model: textModel(), data }, async (repository) => {
    expect(await linesOf(repository, `SELECT ${select} { ${where} }`)).toEqual(rows);
  });
}

const GULLS = ':a :name "heron" . :b :name "gull" . :c :name "gull rock" . :d :name "gull on rock" .';
const FERNS = ':a :name "fern" ; :note "moss" . :b :name "moss" ; :note "fern" . :c :colour "fern" .';
const fernQueries = (boost) => `search:query
  [ search:query "fern" ; search:property :name ; search:boost ${boost} ] ,
  [ search:query "fern" ; search:property :note ]`;

for (const [name, data, parameters, ranking] of [
  ['shorter fields', OWLS, 'search:query "owl"', ':short :mid :long'],
  ['rare words', GULLS, 'search:query "heron gull"', ':a :b :c :d'],
  ['boosted words', GULLS, 'search:query "heron gull^50"', ':b :c :d :a'],
  ['a boosted sub-query', FERNS, fernQueries(5), ':a :b'],
  ['the rival of a weakened sub-query', FERNS, fernQueries(0.2), ':b :a'],
  ['closer phrases', ':far :p "a x x b" . :near :p "a x b x" .', `search:query '"a b"~3'`, ':near :far'],
]) {
  testOnEveryStore(`a search ranks ${name} first`, { model: textModel(), data }, async (repository) => {
    const where = `?s search:matches [ ${parameters} ; search:score ?score ] FILTER(DATATYPE(?score) = xsd:float)`;
    const rows = await rowsOf(repository, `SELECT ?s { ${where} } ORDER BY DESC(?score)`);
    expect(rows.map(({ s }) => s).join(' ')).toBe(ranking);
  });
}

const MANY = Array.from({ length: 300 }, (_, number) => `:s${number} :name "tin ${number}" .`).join('\n');

testOnEveryStore('a search gives every snippet of a long result', { data: MANY }, async (repository) => {
  const expected = Array.from({ length: 300 }, (_, number) => `:s${number} "<B>tin</B> ${number}"`);
  expect(await linesOf(repository, `SELECT * { ${search('tin', 'search:snippet ?x')} }`)).toEqual(expected.sort());
});

testOnEveryStore(
  'a search follows writes',
  { data: ':a :name "tin whistle"@en, "tin whistle"@fr .' },
  async (repository) => {
    for (const [change, text, expected] of [
      ['INSERT DATA { :b :name "tin drum" }', 'tin', [':a', ':b']],
      ['DELETE DATA { :a :name "tin whistle"@en }', 'tin', [':a', ':b']],
      ['DELETE DATA { :a :name "tin whistle"@fr }', 'tin', [':b']],
      [
        `DELETE { ?s :name ?o } INSERT { ?s :name "steel drum" } WHERE { ${search('tin')} . ?s :name ?o }`,
        'steel -tin',
        [':b'],
      ],
      ['CLEAR ALL', '*:*', []],
    ]) {
      await update(repository, change);
      expect(await linesOf(repository, `SELECT ?s { ${search(text)} }`), change).toEqual(expected);
    }
  },
);

test.each([
  ['"x" search:matches [ search:query "a" ]', 'cannot be the literal "x"'],
  ['?s search:matches "pear"', 'search:matches must be [ search:query … ] or a variable, not "pear"'],
  ['?s search:matches [ search:property :name ]', 'needs a search:query'],
  ['?s search:matches [ search:query [ search:property :name ] ]', 'needs a search:query'],
  ['?s search:matches [ search:query :pear ]', 'must be a literal or a variable'],
  ['?s search:matches [ search:query "a", "b" ]', 'search:query may be given only once'],
  ['?s search:matches [ search:query "a", [ search:query "b" ] ]', 'both a text and sub-queries'],
  ['?s search:matches [ search:query [ search:query "a" ] ; search:property :p ]', 'belongs on each of them'],
  ['?s search:matches [ search:query [ search:query "a" ; search:boost "much" ] ]', 'search:boost must be a number'],
  [search('a', 'search:score 1'), 'search:score must be a variable, not 1'],
  [search('a', 'search:snippet "x"'), 'search:snippet must be a variable'],
  [search('a', 'search:property "name"'), 'must be an IRI or a variable'],
  [search('a', 'search:property :name, :note'), 'search:property may be given only once'],
  [search('a', 'search:numDocs ?n'), 'search:numDocs must be an integer'],
  [search('a', 'search:indexid "x"'), 'search:indexid must be an IRI'],
  [search('a', 'search:syntax "sql"'), 'must be "lucene", "plain" or "typeahead", not "sql"'],
  [search('pear AND'), 'in the search text "pear AND" at position 9'],
  ['VALUES ?q { "(" } ?s search:matches [ search:query ?q ]', 'in the search text "(" at position 2'],
  [search('a', 'search:snippetFormat "xml"'), 'search:snippetFormat must be "text" or "html", not "xml"'],
  ['("a AND" search:allMatches) search:search (?s)', 'in the search text "a AND" at position 6'],
  ['("a") search:search (?s)', 'search:search needs a subject IRI or search:allMatches'],
  ['("a" search:allMatches search:score) search:search (?s)', 'needs a variable for the score'],
  ['("a" :a) search:search (?s)', 'has no use for ?s'],
])('%s is refused: %s', async (where, problem) => {
  const rows = rowsOf(await openRepository({ data: FRUIT }), `SELECT * { ${where} }`);
  await expect(rows).rejects.toThrow(QueryError);
  await expect(rows).rejects.toThrow(problem);
});

test.each([
  ['that no index answers', textModel('search:indexid :fruit'), search('pear'), '<http://example.org/fruit>'],
  ['with a misplaced boost', textModel(), search('pear', 'search:boost 2'), 'search:boost means nothing'],
  ['whose text is never bound', textModel(), '?s search:matches [ search:query ?q ]', 'gives ?q no literal'],
  [
    'with a tolerated fault',
    textModel('', { incompletequeryfail: 'false' }),
    search('a', 'search:score 1'),
    'a variable',
  ],
])('a search %s gives no rows and a warning', async (_, model, where, warning) => {
  const result = await query(await openRepository({ model, data: FRUIT }), `SELECT * { ${where} }`);
  expect(await result.toArray()).toEqual([]);
  expect(result.warnings).toEqual([expect.stringContaining(warning)]);
});
