import { expect, test } from 'vitest';
import { explanationText } from '../../../src/sparql/explain/explanation-text.js';
import { openRepository, query, rowsOf, withPrefixes } from '../../support/repository.js';

const data = `:a :next :b ; rdfs:label "gin fizz" . :b :next :c ; rdfs:label "gin sour" . :c :next :d . :g { :a :in 1 }`;
const PATHS = `SERVICE pathSearch: { [] pathSearch:algorithm pathSearch:allPaths ; pathSearch:source :a ; pathSearch:target :d ;
  pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge ; pathSearch:start ?s ; pathSearch:end ?e .`;

const explain = (repository, text, options) => repository.explain(withPrefixes(text), options);
const stepsOf = (branches) =>
  branches.flatMap(({ steps }) => steps.flatMap((step) => [step, ...stepsOf(step.children)]));
const linesOf = ({ plans }) => stepsOf(plans).map(({ operator, detail }) => `${operator} ${detail}`.trim());

test('the text is the tree, with estimates and prefixed names', async () => {
  const text = 'SELECT ?s { ?s :next ?o OPTIONAL { ?o rdfs:label ?l } } LIMIT 2';
  const explanation = await explain(await openRepository({ data }), text);
  expect(JSON.parse(JSON.stringify(explanation))).toStrictEqual(explanation);
  expect(explanationText({ ...explanation, planningMs: 1 })).toBe(`estimate  step
          SELECT
       3  ├─ scan ?s :next ?o
       3  ├─ optional
       2  │  └─ look up ?o rdfs:label ?l
       3  ├─ project ?s
       2  └─ slice LIMIT 2
planned in 1.0 ms
`);
});

test.each([
  ['?s :next ?o FILTER NOT EXISTS { ?o rdfs:label ?l }', ['not exists', 'look up ?o rdfs:label ?l']],
  ['?s :next ?o MINUS { ?o rdfs:label ?l }', ['minus', 'look up ?o rdfs:label ?l']],
  ['{ ?s :next :b } UNION { ?s :absent "x"@en }', ['union', 'scan ?s :next :b', 'scan ?s :absent "x"@en']],
  ['{ SELECT ?s (COUNT(DISTINCT ?o) AS ?n) { ?s :next ?o } GROUP BY ?s }', ['group by ?s, COUNT(DISTINCT ?o) AS _:1']],
  [':a :next+ ?o', ['walk from :a to ?o, in 1 or more steps from _:1 to _:2', 'look up _:1 :next _:2']],
  [
    'GRAPH :g { ?s :in ?n FILTER((?n + 1) * 2 IN (4, xsd:int("5"))) }',
    ['scan ?s :in ?n in graph :g', 'filter ((?n + 1) * 2) IN (4, xsd:int("5"))'],
  ],
  [`${PATHS} { ?s :next ?e FILTER(?e != :z) } }`, ['scan ?s :next ?e', 'filter ?e != :z']],
])('the plan of %s shows its parts', async (pattern, expected) => {
  const explanation = await explain(await openRepository({ data }), `SELECT * { ${pattern} }`);
  expect(linesOf(explanation)).toEqual(expect.arrayContaining(expected));
});

test.each([
  { name: 'a text search', pattern: '?s search:matches [ search:query "gin" ]', index: 0 },
  { name: 'a path search', pattern: `${PATHS} }`, index: 1 },
  { name: 'an unknown index id', pattern: '?s search:matches [ search:query "gin" ; search:indexid :none ]' },
  { name: 'a path search with its own edges', pattern: `${PATHS} { ?s :next ?e } }` },
])('the index is named for $name', async ({ pattern, index }) => {
  const repository = await openRepository({ data });
  const { plans } = await explain(repository, `SELECT * { ${pattern} }`);
  const expected = index === undefined ? null : (await repository.model()).indexes[index].name;
  expect(stepsOf(plans).find(({ operator }) => operator === 'search').index).toBe(expected);
});

test('analysis counts the rows of each step, as a measured query does beside its answer', async () => {
  const repository = await openRepository({ data });
  const text = 'SELECT * { ?s :next ?o FILTER EXISTS { ?o rdfs:label ?l } }';
  const counts = ({ plans }) => stepsOf(plans).map(({ operator, measured }) => [operator, measured.rows]);
  const expected = [
    ['scan', 3],
    ['exists', 1],
    ['look up', 1],
    ['project', 1],
  ];
  const analysis = await explain(repository, text, { analyze: true });
  expect(counts(analysis)).toEqual(expected);
  const totalMs = analysis.plans[0].steps.reduce((sum, { measured }) => sum + measured.totalMs, 0);
  expect(totalMs).toBeGreaterThan(0);
  expect(totalMs).toBeLessThan(analysis.runningMs);

  const result = await query(repository, text, { measure: true });
  expect(await result.toArray()).toHaveLength(1);
  expect(counts(result.explanation())).toEqual(expected);
  expect((await query(repository, 'ASK {}')).explanation()).toBeUndefined();
});

test.each(['ASK', 'CONSTRUCT { ?o :back ?s }', 'DESCRIBE ?s'])('%s has one plan', async (form) => {
  const { plans } = await explain(await openRepository({ data }), `${form} WHERE { ?s :next ?o }`, { analyze: true });
  expect(plans.map(({ steps }) => steps[0].measured.rows)).toEqual([3]);
});

test('an analysis that runs out of time tells how far it came', async () => {
  const pattern = Array.from({ length: 20 }, (_, at) => `?s${at} ?p${at} ?o${at} .`).join(' ');
  const options = { analyze: true, timeoutMs: 500 };
  const { plans, warnings } = await explain(
    await openRepository({ data }),
    `SELECT (COUNT(*) AS ?n) { ${pattern} }`,
    options,
  );
  expect(warnings).toEqual([expect.stringContaining('time limit')]);
  expect(plans[0].steps.at(-1).measured).toMatchObject({ rows: 0, isComplete: false });
});

test('an update shows each WHERE and changes nothing', async () => {
  const repository = await openRepository({ data });
  const text = 'CLEAR ALL ; WITH :g DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }';
  const explanation = await explain(repository, text, { analyze: true });
  expect(explanation.plans).toMatchObject([
    { role: 'WHERE of operation 2', steps: [{ detail: '?s ?p ?o in graph :g', measured: { rows: 1 } }] },
  ]);
  expect(explanation.warnings).toEqual([expect.stringContaining('as it is now')]);
  expect(await rowsOf(repository, 'SELECT * { GRAPH :g { ?s ?p ?o } }')).toHaveLength(1);
});

test('a long join follows its variables, however it is written', async () => {
  const patterns = Array.from({ length: 1000 }, (_, at) => (at * 377) % 1000).map(
    (at) => `?v${at} :next ?v${at + 1} .`,
  );
  const chain = Array.from({ length: 1500 }, (_, at) => `:n${at} :next :n${at + 1} .`).join(' ');
  const explanation = await explain(await openRepository({ data: chain }), `ASK { ${patterns.join(' ')} }`);
  expect(linesOf(explanation)).not.toContain('cross product');
  expect(explanation.plans[0].steps.filter(({ operator }) => operator === 'scan')).toHaveLength(1);
});

test('planning a long join stops when it is cancelled', async () => {
  let checks = 0;
  const signal = {
    get aborted() {
      return ++checks > 100;
    },
  };
  const text = `ASK { ${Array.from({ length: 200 }, (_, at) => `?s :next ?o${at} .`).join(' ')} }`;
  await expect(explain(await openRepository({ data }), text, { signal })).rejects.toThrow('cancelled');
});
