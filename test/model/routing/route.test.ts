import { expect, test } from 'vitest';
import { TEST_STORES } from '../../support/backends.js';
import { rounds, seededRandom } from '../../support/random.js';
import { loadTrig, openRepository, rowsOf, update } from '../../support/repository.js';
import { EDGE_QUERIES, expectEdgesToBeSolutions } from './edge-queries.js';
import {
  below,
  edgeQueryNode,
  filtered,
  randomFilter,
  randomNode,
  randomQuads,
  randomUpdate,
  recorderNode,
  sideBySide,
  textNode,
} from './random-models.js';
import { recorded, recorder, recordingKind } from './recording-kind.js';
import { REINDEX_QUERIES } from './reindex-queries.js';
import { expectShapesToBeIndexed } from './shapes.js';

const SMALL_STEPS = { backend: TEST_STORES[1].backend, options: { ...TEST_STORES[1].options, quadsPerStep: 5 } };

const distinct = (lines) => [...new Set(lines)].sort();
const linesOf = (rows) => rows.map((row) => Object.values(row).join(' '));

/** For each kind of index: what it shows to a query, and what it should show of the quads that it holds. */
const VIEWS = {
  recorder: { read: recorded, of: (quads) => linesOf(quads).sort() },
  text: {
    async read(repository, id) {
      const search = `search:query ?word ; search:indexid ${id} ; search:property ?p`;
      const branches = ['x', 'y', 'z', 'c'].map(
        (word) => `{ ?s search:matches [ ${search.replace('?word', `"${word}"`)} ] BIND(:${word} AS ?word) }`,
      );
      return distinct(linesOf(await rowsOf(repository, `SELECT ?s ?p ?word { ${branches.join(' UNION ')} }`)));
    },
    of: (quads) =>
      distinct(quads.filter(({ p }) => p !== ':shape').map(({ s, p, o }) => `${s} ${p} :${o[1].toLowerCase()}`)),
  },
  path: {
    async read(repository, id) {
      const search = `[] pathSearch:algorithm pathSearch:allPaths ; pathSearch:indexid ${id} ; pathSearch:maxDepth 1 ;
        pathSearch:source :a, :b, :c, :d ; pathSearch:start ?s ; pathSearch:end ?o ; pathSearch:edgeProperty ?predicate ;
        pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?edge`;
      return linesOf(await rowsOf(repository, `SELECT ?s ?predicate ?o { SERVICE pathSearch: { ${search} } }`)).sort();
    },
    // No path visits a node twice, so a loop cannot be seen.
    of: (quads) => distinct(quads.filter(({ s, o }) => s !== o).map(({ s, p, o }) => `${s} ${p} ${o}`)),
  },
};

async function expectRuleToHold(repository, { turtle, indexes }) {
  const all = await rowsOf(repository, 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }');
  for (const { id, kind, holds, edgeQuery } of indexes) {
    if (edgeQuery) {
      await expectEdgesToBeSolutions(repository, id, edgeQuery);
      continue;
    }
    const held = all.filter((quad) => holds(quad, all));
    if (kind === 'text') await expectShapesToBeIndexed(repository, id, held, all);
    const expected = VIEWS[kind].of(held);
    expect(await VIEWS[kind].read(repository, id), `${id} of ${turtle}`).toEqual(expected);
  }
}

async function checkUnderRandomWrites(random, node) {
  const writesDuringBuild = [];
  const repository = await openRepository({
    store: random.chance(0.3) ? SMALL_STEPS : TEST_STORES[0],
    kinds: [recordingKind({ onApply: () => writesDuringBuild.pop()?.() })],
    model: `mdlc:main mdlc:node ${node.turtle} .`,
  });
  const write = () =>
    random.chance(0.2)
      ? loadTrig(repository, randomQuads(random, 25), { replace: random.pick([false, true, 'all']) })
      : update(repository, randomUpdate(random));

  await loadTrig(repository, randomQuads(random, 25));
  for (let round = 1; round <= 1 + rounds(2); round++) {
    await write();
    await expectRuleToHold(repository, node);
    if (round !== 2) continue;
    writesDuringBuild.push(async () => [await write(), await write()]);
    await repository.reindex();
    writesDuringBuild.length = 0;
    await expectRuleToHold(repository, node);
  }
}

/** A few queries share a model, and so the writes. Each round has seeds of its own. */
function inGroups(queries, size = 3) {
  const count = Math.ceil(queries.length / size);
  return Array.from({ length: rounds(count) }, (_, seed) => {
    const start = (seed % count) * size;
    return { seed, group: queries.slice(start, start + size) };
  });
}

test.for(inGroups(REINDEX_QUERIES))(
  'after random writes and a rebuild, an index holds what its query returns (seed $seed)',
  ({ seed, group }) => {
    const random = seededRandom(seed);
    const nodes = group.flatMap((query, position) => [
      recorderNode(`:byQuery${position}`, query),
      below(randomFilter(random), recorderNode(`:byBoth${position}`, query)),
    ]);
    return checkUnderRandomWrites(random, sideBySide(nodes));
  },
);

test.for(inGroups(EDGE_QUERIES))(
  'after random writes and a rebuild, a path index holds the solutions of its edge query (seed $seed)',
  ({ seed, group }) => {
    // The recorder lets writes in while the edges wait to be swapped in.
    const nodes = [...group.map((text, position) => edgeQueryNode(`:edges${position}`, text)), recorderNode(':all')];
    return checkUnderRandomWrites(seededRandom(seed), sideBySide(nodes));
  },
);

test.for(Array.from({ length: rounds(4) }, (_, seed) => seed))(
  'after random writes and a rebuild, every index of random model %i holds what the rule says',
  (seed) => {
    const random = seededRandom(seed);
    return checkUnderRandomWrites(random, randomNode(random));
  },
);

test.for(Array.from({ length: rounds(1) }, (_, seed) => seed))(
  'after random writes and a rebuild, whole and filtered spatial indexes hold what the rule says (seed %i)',
  (seed) => {
    const random = seededRandom(seed);
    return checkUnderRandomWrites(
      random,
      sideBySide([below(randomFilter(random), textNode(':some')), textNode(':all')]),
    );
  },
);

test('a rebuild under a predicate filter looks at that predicate only', async () => {
  const filter = '[ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate :name, :unused ]';
  const repository = await openRepository({
    kinds: [recordingKind()],
    model: `mdlc:main mdlc:node ${filtered(filter, recorder())} .`,
    data: ':a :name "a" ; :note "b", "c" . :b :name "d" .',
  });
  const reports = [];
  await repository.reindex({ onProgress: (progress) => reports.push(progress) });
  expect(reports).toMatchObject([
    { done: 0, total: 2 },
    { done: 2, total: 2 },
  ]);
});
