import { describe, expect, test } from 'vitest';
import { openRepository, query, rowsOf, sortedRowsOf, testOnEveryStore } from '../support/repository.js';

const data = `
  :ann a :Person ; :name "Ann" ; :age 41 ; :knows :bob, :cy .
  :bob a :Person ; :name "Bob" ; :age 7 ; :knows :cy .
  :cy a :Person ; :name "Cy" ; :knows :cy .
  :club { :ann :role :chair . :bob :role :member . }
  :choir { :ann :role :chair . }`;

const cases = [
  {
    name: 'joins triple patterns',
    query: 'SELECT ?name { :ann :knows [ :name ?name ] }',
    rows: [{ name: '"Bob"' }, { name: '"Cy"' }],
  },
  { name: 'matches a variable that a pattern repeats', query: 'SELECT * { ?s :knows ?s }', rows: [{ s: ':cy' }] },
  {
    name: 'substitutes into EXISTS only what each row binds',
    query: `SELECT ?row { VALUES (?row ?age) { (1 UNDEF) (2 7) }
      FILTER EXISTS { :bob :age ?age { ?s :name ?name FILTER(!BOUND(?age)) } } }`,
    rows: [{ row: '1' }],
  },
  { name: 'finds nothing for a term that the store lacks', query: 'SELECT * { ?s :knows :nobody }', rows: [] },
  {
    name: 'leaves a variable unbound where OPTIONAL finds nothing',
    query: 'SELECT ?s ?age { ?s a :Person OPTIONAL { ?s :age ?age FILTER(?age > 10) } }',
    rows: [{ s: ':ann', age: '41' }, { s: ':bob' }, { s: ':cy' }],
  },
  {
    name: 'keeps the duplicates of a UNION',
    query: 'SELECT ?s { { ?s :age 7 } UNION { ?s :name "Bob" } }',
    rows: [{ s: ':bob' }, { s: ':bob' }],
  },
  {
    name: 'joins a computed term with a stored one',
    query: 'SELECT ?s { BIND(6 + 1 AS ?age) ?s :age ?age }',
    rows: [{ s: ':bob' }],
  },
  {
    name: 'keeps a row whose BIND fails',
    query: 'SELECT ?name ?next { :cy :name ?name BIND(?name + 1 AS ?next) }',
    rows: [{ name: '"Cy"' }],
  },
  {
    name: 'groups, and filters the groups',
    query: 'SELECT ?o (COUNT(*) AS ?n) { ?s :knows ?o } GROUP BY ?o HAVING (COUNT(*) > 1)',
    rows: [{ o: ':cy', n: '3' }],
  },
  {
    name: 'groups by a computed key',
    query: 'SELECT ?size (COUNT(*) AS ?n) { ?s :name ?name } GROUP BY (STRLEN(?name) AS ?size)',
    rows: [
      { size: '2', n: '1' },
      { size: '3', n: '2' },
    ],
  },
  {
    name: 'hides the variables that a sub-select does not project',
    query: 'SELECT ?s ?o { ?s :age ?o { SELECT ?s { ?s :knows ?o } ORDER BY ?s LIMIT 1 } }',
    rows: [{ s: ':ann', o: '41' }],
  },
  { name: 'keeps named graphs out of the default graph', query: 'SELECT * { ?s :role ?role }', rows: [] },
  {
    name: 'binds the graph',
    query: 'SELECT ?g { GRAPH ?g { :ann :role :chair } }',
    rows: [{ g: ':choir' }, { g: ':club' }],
  },
  {
    name: 'aggregates within each graph',
    query: 'SELECT * { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } } }',
    rows: [
      { g: ':choir', n: '1' },
      { g: ':club', n: '2' },
    ],
  },
  {
    name: 'has a triple once in a merge of graphs',
    query: 'SELECT ?s FROM :club FROM :choir { ?s :role :chair }',
    rows: [{ s: ':ann' }],
  },
  {
    name: 'gives BNODE one node for a label within a solution, and another in the next',
    query:
      'SELECT (COUNT(DISTINCT ?a) AS ?n) { ?s a :Person BIND(BNODE("x") AS ?a) BIND(BNODE("x") AS ?b) FILTER(?a = ?b) }',
    rows: [{ n: '3' }],
  },
];

describe('a query', () => {
  for (const { name, query: text, rows } of cases) {
    testOnEveryStore(name, { data }, async (repository) => {
      expect(await sortedRowsOf(repository, text)).toEqual(rows);
    });
  }

  testOnEveryStore('keeps the order of a sub-select through joins and OPTIONAL', { data }, async (repository) => {
    const text =
      'SELECT ?name ?age { { SELECT ?s { ?s a :Person } ORDER BY DESC(?s) } ?s :name ?name OPTIONAL { ?s :age ?age } }';
    expect(await rowsOf(repository, text)).toEqual([
      { name: '"Cy"' },
      { name: '"Bob"', age: '7' },
      { name: '"Ann"', age: '41' },
    ]);
  });

  testOnEveryStore('answers ASK', { data }, async (repository) => {
    expect((await query(repository, 'ASK { :ann :knows :bob }')).value).toBe(true);
    expect((await query(repository, 'ASK { :bob :knows :ann }')).value).toBe(false);
  });

  test('reports an unknown function even where no row would reach it', async () => {
    const repository = await openRepository();
    await expect(query(repository, 'SELECT * { ?s :p ?o OPTIONAL { ?o :q ?r FILTER(:nope(?r)) } }')).rejects.toThrow(
      'unknown function <http://example.org/nope>',
    );
  });
});

describe('over many batches', () => {
  const SIZE = 10_000;
  const items = Array.from({ length: SIZE }, (_, item) => item);
  const rankOf = (item) => (item * 7919) % SIZE;
  const many = items
    .map(
      (item) =>
        `:i${item} :rank ${rankOf(item)} ; :in :g${item % 10} ; :next :i${item + 1} ${item % 3 === 0 ? '; a :Third' : ''} .`,
    )
    .join('\n');
  const counts = [
    { pattern: '?s :rank ?r ; :in ?g ; :next [ :in :g1 ]', count: 1000 },
    { pattern: '?s :in ?g OPTIONAL { ?s a ?type } FILTER(!BOUND(?type))', count: 6666 },
    { pattern: '?s :in ?g MINUS { ?s a :Third }', count: 6666 },
    { pattern: '?s :in ?g FILTER EXISTS { ?s :next/a :Third }', count: 3333 },
    {
      pattern: '?s :in ?g { SELECT ?g (COUNT(*) AS ?size) { ?x :in ?g } GROUP BY ?g } FILTER(?size = 1000)',
      count: SIZE,
    },
    { pattern: 'VALUES ?copy { 1 2 } { SELECT ?s { ?s :rank ?r } }', count: 2 * SIZE },
    { pattern: 'SELECT DISTINCT ?g ?type { ?s :in ?g OPTIONAL { ?s a ?type } }', count: 20 },
    { pattern: ':i0 :next+ ?last', count: SIZE },
    { pattern: '?s :in? ?o', count: 2 * SIZE + 1 + 10 + 1 + SIZE },
  ];

  test('joins, groups and sorts give what plain arithmetic does', async () => {
    const repository = await openRepository({ data: many });
    for (const { pattern, count } of counts) {
      expect(await rowsOf(repository, `SELECT (COUNT(*) AS ?n) { ${pattern} }`), pattern).toEqual([
        { n: String(count) },
      ]);
    }
    const byRank = items.toSorted((left, right) => rankOf(right) - rankOf(left)).map((item) => ({ s: `:i${item}` }));
    const sorted = 'SELECT ?s { ?s :rank ?rank } ORDER BY DESC(?rank)';
    expect(await rowsOf(repository, sorted)).toEqual(byRank);
    expect(await rowsOf(repository, `${sorted} OFFSET 5 LIMIT 20`)).toEqual(byRank.slice(5, 25));
    expect(await rowsOf(repository, `${sorted} OFFSET 4090 LIMIT 10`)).toEqual(byRank.slice(4090, 4100));
  });

  test('LIMIT ends a product that could never be finished, and a timeout ends the one without', async () => {
    const repository = await openRepository({ data: many.split('\n', 2000).join('\n') });
    const product = '{ ?a :rank ?b . ?c :rank ?d . ?e :rank ?f }';
    expect(await rowsOf(repository, `SELECT * ${product} LIMIT 3`)).toHaveLength(3);
    await expect(rowsOf(repository, `SELECT (COUNT(*) AS ?n) ${product}`, { timeoutMs: 50 })).rejects.toThrow(
      'time limit',
    );
  });
});

test('a pattern that is no XPath regular expression matches nothing, and gets one warning', async () => {
  const result = await query(await openRepository({ data }), 'SELECT * { ?s :name ?n FILTER REGEX(?n, "(?i)ann") }');
  expect(await result.toArray()).toEqual([]);
  expect(result.warnings).toEqual([expect.stringContaining('"(?i)ann" is not a valid XPath regular expression')]);
});
