import { expect, test } from 'vitest';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { TEST_STORES, TINY_LIMITS } from '../../support/backends.js';
import { seededRandom } from '../../support/random.js';
import { openRepository, rowsOf, update } from '../../support/repository.js';
import { recorded, recorder, recordingKind } from './recording-kind.js';
import { REINDEX_QUERIES } from './reindex-queries.js';

const NODES = [':a', ':b', ':c', ':d'];
const TYPES = [':A', ':B', '"C"'];
const TEXTS = ['"x"', '"x"@en', '"y"@en', '"y"@fr', '"z"@en-gb'];
const OBJECTS = { ':kind': TYPES, ':link': NODES, ':name': TEXTS, ':note': TEXTS };
const PREDICATES = Object.keys(OBJECTS);
const SMALL_STEPS = { backend: TEST_STORES[1].backend, options: { ...TEST_STORES[1].options, quadsPerStep: 5 } };

const someOf = (random, choices) => [...new Set([random.pick(choices), random.pick(choices)])];

/** Each filter is its Turtle, and its meaning on a quad among all quads. */
function randomTest(random) {
  const [predicates, types] = [someOf(random, PREDICATES), someOf(random, TYPES)];
  const [language, untagged] = [random.pick(['en', 'fr']), random.chance(0.5)];
  const flag = untagged ? '; mdlc:acceptNoLanguageLiterals true' : '';
  return random.pick([
    {
      turtle: `mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate ${predicates.join(', ')}`,
      passes: ({ p }) => predicates.includes(p),
    },
    {
      turtle: `mdlc:type mdlc:languageFilter ; mdlc:languageFilterLang "${language}" ${flag}`,
      passes: ({ o }) => o.endsWith(`@${language}`) || (untagged && o.endsWith('"')),
    },
    {
      turtle: `mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate :kind ; mdlc:typeFilterObject ${types.join(', ')}`,
      passes: ({ s, p }, all) =>
        p !== ':kind' && all.some((typing) => typing.s === s && typing.p === ':kind' && types.includes(typing.o)),
    },
  ]);
}

function randomFilter(random, depth = 2) {
  const operand = (probability) =>
    depth > 0 && random.chance(probability) ? randomFilter(random, depth - 1) : undefined;
  const [own, and, or] = [randomTest(random), operand(0.3), operand(0.5)];
  const parts = [own.turtle, and && `mdlc:paramFilterAnd ${and.turtle}`, or && `mdlc:paramFilterOr ${or.turtle}`];
  return {
    turtle: `[ ${parts.filter(Boolean).join(' ; ')} ]`,
    passes: (...args) => (own.passes(...args) && (and?.passes(...args) ?? true)) || (or?.passes(...args) ?? false),
  };
}

function indexOf(id, filter, query) {
  const node = recorder(id, query?.text);
  return {
    id,
    turtle: filter
      ? `[ mdlc:type mdlc:filterNode ; mdlc:paramFilter ${filter.turtle} ; mdlc:paramLink ${node} ]`
      : node,
    holds: (quad, all) => (!filter || filter.passes(quad, all)) && (!query || query.returns(quad, all)),
  };
}

function randomWrite(random) {
  const quad = () => {
    const predicate = random.pick(PREDICATES);
    const triple = `${random.pick(NODES)} ${predicate} ${random.pick(OBJECTS[predicate])} .`;
    return random.pick([triple, triple, `GRAPH :g { ${triple} }`, `GRAPH :h { ${triple} }`]);
  };
  const quads = (most) => random.list(1 + random.below(most), quad).join(' ');
  return random.pick([
    `INSERT DATA { ${quads(2)} }`,
    `INSERT DATA { ${quads(10)} }`,
    `INSERT DATA { ${quads(20)} }`,
    `DELETE DATA { ${quads(20)} }`,
    `DELETE { ${quads(20)} } INSERT { ${quads(8)} } WHERE {}`,
    `DELETE WHERE { ${random.pick(NODES)} ${random.pick([':kind', ':link'])} ?o } ; INSERT DATA { ${quads(2)} }`,
    `DELETE { ?s :kind :A } INSERT { GRAPH :h { ?s :kind :B } } WHERE { ?s :kind :A }`,
    `DROP SILENT ${random.pick(['GRAPH :g', 'DEFAULT', 'NAMED'])}`,
  ]);
}

async function expectRuleToHold(repository, indexes) {
  const all = await rowsOf(repository, 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }');
  for (const { id, turtle, holds } of indexes) {
    const expected = all.filter((quad) => holds(quad, all)).map((quad) => Object.values(quad).join(' '));
    expect(await recorded(repository, id), turtle).toEqual(expected.sort());
  }
}

test.for(REINDEX_QUERIES.map((query, seed) => ({ ...query, seed })))(
  'after random writes and rebuilds, indexes hold what the rule says: $text',
  async (query) => {
    const random = seededRandom(query.seed);
    const indexes = [
      indexOf(':byQuery', undefined, query),
      indexOf(':byFilter', randomFilter(random)),
      indexOf(':byBoth', randomFilter(random), query),
    ];
    const writesDuringBuild = [];
    const repository = await openRepository({
      store: random.pick([TEST_STORES[0], SMALL_STEPS]),
      kinds: [recordingKind({ onApply: () => writesDuringBuild.pop()?.() })],
      model: `mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node ${indexes.map(({ turtle }) => turtle).join(', ')} ] .`,
    });
    const write = () => update(repository, randomWrite(random));

    for (let round = 1; round <= 12; round++) {
      await write();
      await expectRuleToHold(repository, indexes);
      if (round % 6 !== 0) continue;
      writesDuringBuild.push(async () => [await write(), await write()]);
      await repository.reindex();
      writesDuringBuild.length = 0;
      await expectRuleToHold(repository, indexes);
    }
  },
);

const BOATS = `[ mdlc:type mdlc:typeFilter ; mdlc:typeFilterPredicate :kind ; mdlc:typeFilterObject :Boat ]`;

test.for([
  { name: 'a type filter', node: indexOf(':index', { turtle: BOATS }).turtle },
  { name: 'a query with a join', node: recorder(':index', 'SELECT * { ?s ?p ?o ; :kind :Boat }') },
  { name: 'a query with BIND', node: recorder(':index', 'SELECT ?s (:name AS ?p) ?o { ?s :name ?o ; :kind :Boat }') },
  {
    name: 'a query with GRAPH, UNION and FILTER',
    node: recorder(
      ':index',
      'SELECT * { { GRAPH ?c { ?s ?p ?o } } UNION { ?s ?p ?o } ?s :kind :Boat FILTER(isLiteral(?o)) }',
    ),
  },
])('under $name, a small write reads about as much of a large store as of a small one', async ({ node }) => {
  async function blocksReadWith(boats) {
    const backend = new MemoryBackend();
    const names = Array.from({ length: boats }, (_, number) => `:s${number} :kind :Boat ; :name "boat ${number}" .`);
    const repository = await openRepository({
      backend,
      limits: { ...TINY_LIMITS, children: 64 },
      cacheBytes: 0,
      kinds: [recordingKind()],
      model: `mdlc:main mdlc:node ${node} .`,
      data: `:late :name "late" . ${names.join('\n')} :g { ${names.join('\n')} }`,
    });
    const read = new Set();
    const readBlocks = backend.readBlocks.bind(backend);
    backend.readBlocks = (ids) => (ids.forEach((id) => read.add(id)), readBlocks(ids));
    await update(repository, 'INSERT DATA { :late :kind :Boat . :s7 :name "seventh" }');
    const count = read.size;
    expect(await recorded(repository)).toEqual(expect.arrayContaining([':late :name "late"', ':s7 :name "seventh"']));
    return count;
  }
  expect(await blocksReadWith(3200)).toBeLessThan(1.5 * (await blocksReadWith(800)));
});

test('a rebuild under a predicate filter looks at that predicate only', async () => {
  const filter = { turtle: '[ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate :name, :unused ]' };
  const repository = await openRepository({
    kinds: [recordingKind()],
    model: `mdlc:main mdlc:node ${indexOf(':index', filter).turtle} .`,
    data: ':a :name "a" ; :note "b", "c" . :b :name "d" .',
  });
  const reports = [];
  await repository.reindex({ onProgress: (progress) => reports.push(progress) });
  expect(reports).toMatchObject([{ done: 2, total: 2 }]);
});
