import { describe, expect, onTestFinished, test } from 'vitest';
import { Deadline } from '../../../../src/base/deadline.js';
import { CancelledError } from '../../../../src/base/errors.js';
import { DEFAULT_GRAPH, literal, namedNode, quad } from '../../../../src/rdf/terms.js';
import { literalKey } from '../../../../src/search/text/analysis/keys.js';
import { QLEVER_RULE, recordKey } from '../../../../src/search/text/analysis/record-words.js';
import { standardAnalyzer } from '../../../../src/search/text/analysis/standard-analyzer.js';
import { builtinEngine } from '../../../../src/search/text/builtin/builtin-engine.js';
import { indexTrees } from '../../../../src/search/text/builtin/index-trees.js';
import { boundedPieces } from '../../../../src/search/text/builtin/write/bounded-pieces.js';
import { parseLucene } from '../../../../src/search/text/query/parse-lucene.js';
import { parseTypeahead } from '../../../../src/search/text/query/search-box.js';
import { soughtLeaves } from '../../../../src/search/text/query/text-query.js';
import { concatRows } from '../../../../src/storage/rows/rows.js';
import { NO_QUADS } from '../../../../src/store/quads/quad-orders.js';
import { Store } from '../../../../src/store/store.js';
import { TEST_STORES } from '../../../support/backends.js';
import { rounds, seededRandom } from '../../../support/random.js';
import { documentName, naiveSearch, statementName } from './naive-search.js';

const SETTINGS = {
  analyzer: standardAnalyzer,
  recordRule: QLEVER_RULE,
  geometryPredicates: [],
  fieldOfPredicate: new Map(),
  fuzzyPrefixLength: 0,
};
const WORDS = ['a', 'a', 'a', 'ab', 'ab', 'ba', 'abc', 'acb', 'bead', 'béa', "a'b", 'c'];
const FIELDS = ['p', 'q', 'r'];

const seeds = (first) => Array.from({ length: rounds(1) }, (_, round) => first + 10 * round);

function openStore({ backend, options }) {
  const follower = async (_, after, changes, deadline) => {
    const change = { ...changes, snapshot: after, deadline };
    return after.withSection('text', await builtinEngine.apply(SETTINGS, after.section('text'), change));
  };
  const store = new Store(backend(), { ...options, follower });
  onTestFinished(() => store.close());
  return store;
}

function searcherOf(snapshot, deadline = new Deadline()) {
  return builtinEngine.open(SETTINGS, snapshot.section('text'), { snapshot, deadline });
}

/** Calls `check` with the snapshot and its quads after each of a series of random writes. The last removes all. */
async function afterRandomWrites(storeKind, random, check) {
  const store = openStore(storeKind);
  const randomText = () => random.list(random.below(6), () => random.pick(WORDS)).join(' ');
  const texts = random.list(40, () => literal(randomText(), random.pick(['', 'en'])));
  const graphs = [DEFAULT_GRAPH, namedNode('g')];
  const randomQuad = () =>
    quad(namedNode(`s${random.below(10)}`), namedNode(random.pick(FIELDS)), random.pick(texts), random.pick(graphs));

  let quads = [];
  for (const removedShare of [0, 0.1, 0.5, 0.05, 0.9, 0, 0.3, 1]) {
    const removed = quads.filter(() => random.chance(removedShare));
    const added = random.list(removedShare === 1 ? 0 : 1 + random.below(40), randomQuad);
    await store.write(async (transaction) => {
      await transaction.removeQuads(removed);
      await transaction.insertQuads([added]);
    });
    quads = [...quads.filter((kept) => !removed.includes(kept)), ...added];
    quads = quads.filter((kept, position) => quads.findIndex((other) => other.equals(kept)) === position);
    await store.read((snapshot) => check(snapshot, quads));
  }
}

function randomQuery(random, depth = 2) {
  const word = () => random.pick(WORDS);
  const phrase = () => `"${random.list(2 + random.below(2), word).join(' ')}"`;
  const forms = [
    word,
    word,
    phrase,
    () => `${phrase()}~${random.below(4)}`,
    () => `${word()}${random.pick(['*', '?', '*b', '~1', '~', '^2.5'])}`,
    () => `${random.pick('[{')}${random.pick([word(), '*'])} TO ${word()}${random.pick(']}')}`,
    () => random.pick(['/ab?c?/', '/.a|c/', '/b[eé].*/']),
    () => (depth > 0 ? `(${randomQuery(random, depth - 1)})` : 'unknown'),
  ];
  const field = () => (random.chance(0.3) ? `${random.pick(FIELDS)}:` : '');
  const clause = () => (random.chance(0.05) ? '*:*' : field() + random.pick(forms)());
  const signed = () => random.pick(['', '', '', '+', '-']) + clause();
  return random.list(1 + random.below(3), signed).join(random.pick([' ', ' ', ' AND ']));
}

/** A phrase, or words of which some are required, all in one field. */
function plainQuery(random) {
  const words = random.list(1 + random.below(4), () => random.pick(WORDS));
  const signs = random.pick([[''], ['+'], ['', '+']]);
  const text = random.chance(0.25) ? `"${words.join(' ')}"` : words.map((word) => random.pick(signs) + word).join(' ');
  return `${random.pick(['', 'p:', 'q:'])}(${text})`;
}

async function namedHits(snapshot, hits) {
  const subjects = await snapshot.dictionary.termsOf(hits.subjects);
  const graphs = await snapshot.dictionary.termsOf(hits.graphs);
  const nameAt = (row) => documentName({ subject: subjects[row], graph: graphs[row] ?? DEFAULT_GRAPH });
  return Array.from(hits.scores, (score, row) => [nameAt(row), score]);
}

async function namedStatements(snapshot, hits) {
  const columns = [hits.subjects, hits.predicates, hits.literals, hits.graphs];
  const [subjects, predicates, objects, graphs] = await Promise.all(
    columns.map((ids) => snapshot.dictionary.termsOf(ids)),
  );
  const nameAt = (row) =>
    statementName(quad(subjects[row], predicates[row], objects[row], graphs[row] ?? DEFAULT_GRAPH));
  return Array.from(hits.scores, (score, row) => [nameAt(row), score]);
}

/** Every row of every tree, with words in place of their ids. */
async function contentsOf(section) {
  const trees = {};
  for (const [name, tree] of Object.entries(indexTrees(section))) {
    trees[name] = [];
    for await (const { size, columns, texts } of tree.scan()) {
      for (let row = 0; row < size; row++) trees[name].push([...columns.map((column) => column[row]), texts?.[row]]);
    }
  }
  const words = new Map(trees.words.map((row) => [row[0], row.at(-1)]));
  for (const name of ['words', 'postings', 'frequencies', 'extraKeys']) {
    trees[name] = trees[name].map(([id, ...rest]) => [words.get(id), ...rest].join()).sort();
  }
  return trees;
}

describe.each(TEST_STORES)('the built-in engine $name', (storeKind) => {
  test.each(seeds(1))('holds what a rebuild would after every write (seed %i)', async (seed) => {
    await afterRandomWrites(storeKind, seededRandom(seed), async (snapshot, quads) => {
      const parts = [NO_QUADS];
      for await (const part of snapshot.quads.match()) parts.push(part);
      const change = { removed: NO_QUADS, added: concatRows(parts), snapshot, deadline: new Deadline() };
      const rebuilt = await builtinEngine.apply(SETTINGS, snapshot.emptySection(), change);
      expect(await contentsOf(snapshot.section('text'))).toEqual(await contentsOf(rebuilt));
      expect(builtinEngine.countStatements(snapshot.section('text'))).toBe(quads.length);
    });
  });

  test.each(seeds(4))('finds and scores documents as a naive search does (seed %i)', async (seed) => {
    const random = seededRandom(seed);
    await afterRandomWrites(storeKind, random, async (snapshot, quads) => {
      for (const text of random.list(6, () => randomQuery(random))) {
        const query = parseLucene(text, standardAnalyzer);
        const search = async (options) => namedHits(snapshot, await searcherOf(snapshot).search(query, options));
        const [hits, expected] = [await search({ limit: Infinity }), naiveSearch(quads, query)];
        expect(hits.map(([name]) => name).sort(), text).toEqual([...expected.keys()].sort());
        expect(await searcherOf(snapshot).estimate(query), text).toBeGreaterThanOrEqual(hits.length);
        // How often a phrase with slop counts is a matter of choice, so only its matches are compared.
        if (!/"~[1-9]/.test(text))
          for (const [name, score] of hits) expect(score, text).toBeCloseTo(expected.get(name), 5);

        const scores = hits.map(([, score]) => Math.fround(score));
        expect(scores, text).toEqual(scores.toSorted((left, right) => right - left));
        expect(await search({ limit: 4 }), text).toEqual(hits.slice(0, 4));
        const subjects = (await snapshot.idsOf(['s1', 's4', 's7'].map((iri) => namedNode(iri)))).sort();
        const bestOfThose = hits.filter(([name]) => /^s[147]/.test(name)).slice(0, 3);
        expect(await search({ subjects, limit: 3 }), text).toEqual(bestOfThose);
      }
    });
  });

  test.each(seeds(7))('finds and scores statements as a naive search does (seed %i)', async (seed) => {
    const random = seededRandom(seed);
    await afterRandomWrites(storeKind, random, async (snapshot, quads) => {
      for (const text of random.list(4, () => randomQuery(random))) {
        const query = parseLucene(text, standardAnalyzer);
        const search = async (options) =>
          namedStatements(snapshot, await searcherOf(snapshot).searchStatements(query, options));
        const hits = await search({ limit: Infinity });
        const expected = naiveSearch(quads, query, statementName);
        expect(hits.map(([name]) => name).sort(), text).toEqual([...expected.keys()].sort());
        if (!/"~[1-9]/.test(text))
          for (const [name, score] of hits) expect(score, text).toBeCloseTo(expected.get(name), 5);

        const [wanted] = await snapshot.idsOf([namedNode('p')]);
        const best = await search({ limit: 2, accepts: (_, predicate) => predicate === wanted });
        expect(best, text).toEqual(hits.filter(([name]) => name.includes(' p ')).slice(0, 2));
      }
    });
  });

  test('gives as its top k the first hits of a full search', async () => {
    const random = seededRandom(9);
    const store = openStore(storeKind);
    // Enough postings for blocks and windows, and long texts that straddle leaves. Only the field p has one literal each.
    const randomText = () => random.list(1 + random.below(random.pick([3, 8, 20])), () => random.pick(WORDS)).join(' ');
    const graphs = [DEFAULT_GRAPH, DEFAULT_GRAPH, namedNode('g')];
    const quads = Array.from({ length: 400 }, (_, number) =>
      ['p', ...random.list(random.below(2) * random.below(3), () => 'q')].map((field) =>
        quad(namedNode(`s${number}`), namedNode(field), literal(randomText()), random.pick(graphs)),
      ),
    );
    await store.write((transaction) => transaction.insertQuads(quads));
    await store.read(async (snapshot) => {
      for (const text of [
        ...random.list(rounds(12), () => randomQuery(random)),
        ...random.list(rounds(16), () => plainQuery(random)),
      ]) {
        const query = parseLucene(text, standardAnalyzer);
        const [method, named] = random.pick([
          ['search', namedHits],
          ['searchStatements', namedStatements],
        ]);
        const search = async (limit) => named(snapshot, await searcherOf(snapshot)[method](query, { limit }));
        const limit = random.pick([1, 3, 10]);
        expect(await search(limit), text).toEqual((await search(Infinity)).slice(0, limit));
      }
    });
  });

  test('finds the literals that equal a text or begin with it, as their keys would', async () => {
    const random = seededRandom(10);
    const store = openStore(storeKind);
    // Few pieces make texts that part before, at and after the end of a sketch's head, and within a character.
    const pieces = ['a', 'A', 'abcdefg', 'é', 'è', '語', '誤', '😀', ' ', '(', 'x'.repeat(47)];
    const randomText = () => random.list(1 + random.below(4), () => random.pick(pieces)).join('');
    const quads = Array.from({ length: 500 }, (_, number) =>
      quad(namedNode(`s${number}`), namedNode(random.pick(FIELDS)), literal(randomText())),
    );
    await store.write((transaction) => transaction.insertQuads([quads]));
    const queries = random
      .list(60, () => parseTypeahead(randomText(), standardAnalyzer, random.pick([undefined, 'p'])))
      .flatMap(soughtLeaves)
      .filter((query) => query.literal);
    expect(queries.length).toBeGreaterThan(100);
    await store.read(async (snapshot) => {
      for (const query of queries) {
        const hits = await namedHits(snapshot, await searcherOf(snapshot).search(query, { limit: Infinity }));
        const expected = quads
          .filter(({ predicate }) => (query.field ?? predicate.value) === predicate.value)
          .filter(({ object }) => literalKey(object.value, standardAnalyzer).startsWith(query.prefix));
        expect(hits.map(([name]) => name).sort(), query.prefix).toEqual(expected.map(documentName).sort());
      }
    });
  });

  test('cuts a change where its text is long, and loses no quad', async () => {
    const store = openStore(storeKind);
    const texts = [literal('x'), literal('x'.repeat(100))];
    const quads = Array.from({ length: 2100 }, (_, number) =>
      quad(namedNode(`s${number}`), namedNode('p'), texts[Number(number > 1000)]),
    );
    await store.write((transaction) => transaction.insertQuads([quads]));
    await store.read(async (snapshot) => {
      const [parts, pieces] = [[], []];
      for await (const part of snapshot.quads.match()) parts.push(part);
      const context = { snapshot, deadline: new Deadline() };
      for await (const piece of boundedPieces(concatRows(parts), context, 50_000)) pieces.push(piece);
      expect(pieces.map(({ size }) => size)).toEqual([1527, 509, 64]);
      expect(concatRows(pieces)).toEqual(concatRows(parts));
    });
  });

  test('offers every literal that has a record key', async () => {
    await afterRandomWrites(storeKind, seededRandom(6), async (snapshot, quads) => {
      for (const key of ['a', 'b', 'bea']) {
        const hasKey = ({ value }) => QLEVER_RULE.words(value).map(recordKey).includes(key);
        const expected = await snapshot.idsOf(quads.map(({ object }) => object).filter(hasKey));
        expect(new Set(await searcherOf(snapshot).recordCandidates(key, false))).toEqual(new Set(expected));
      }
    });
  });

  test('stops a search that has been cancelled', async () => {
    const cancelled = new Deadline({ signal: { aborted: true } });
    const query = parseLucene('a*', standardAnalyzer);
    const search = openStore(storeKind).read((snapshot) => searcherOf(snapshot, cancelled).search(query, { limit: 1 }));
    await expect(search).rejects.toThrow(CancelledError);
  });
});
