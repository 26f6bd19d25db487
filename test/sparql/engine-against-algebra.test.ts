import { describe, expect, test } from 'vitest';
import { QueryError } from '../../src/base/errors.js';
import { quad } from '../../src/rdf/terms.js';
import { evaluateQuery } from '../../src/sparql/evaluate-query.js';
import { parseSparql } from '../../src/sparql/parse-sparql.js';
import { executeUpdate } from '../../src/sparql/update/execute-update.js';
import { Store } from '../../src/store/store.js';
import { TEST_STORES } from '../support/backends.js';
import { evaluateNaively, solutionText } from '../support/naive-evaluator.js';
import { instantiate, quadText, updateNaively } from '../support/naive-update.js';
import { randomQuads, randomSparql } from '../support/random-sparql.js';
import { rounds, seededRandom } from '../support/random.js';

const DATASETS = rounds(4);
const TIME_LIMIT_MS = 3_600_000;
/** Operators alone, short runs that often give up, and those that seldom do on data this small. */
const SHORT_RUN_ROWS = [0, 6, undefined];
const ALL_QUADS = parseSparql('SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }');

/** The generator does not track scope, so some of its BINDs are illegal. */
function legalRequest(makeText) {
  for (;;) {
    const text = makeText();
    try {
      return { text, request: parseSparql(text) };
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
    }
  }
}

async function engineSolutions(query, snapshot, options) {
  const { variables, batches } = await evaluateQuery(query, snapshot, options);
  const solutions = [];
  for await (const { size, columns } of batches) {
    for (let row = 0; row < size; row++) {
      const entries = variables.map((name, index) => [name, columns[index][row]]);
      solutions.push(new Map(entries.filter(([, term]) => term)));
    }
  }
  return solutions;
}

async function engineTriples(query, snapshot, options) {
  const triples = [];
  for await (const batch of (await evaluateQuery(query, snapshot, options)).batches) triples.push(...batch);
  return triples;
}

async function contentsOf(store) {
  const solutions = await store.read((snapshot) => engineSolutions(ALL_QUADS, snapshot));
  return solutions.map((solution) => quad(...['s', 'p', 'o', 'g'].map((name) => solution.get(name))));
}

const sortedTexts = (quads) => quads.map(quadText).sort();

/** Each check gives what the engine and the naive model make of a request, and whether that shows anything. */
const CHECKS = [
  {
    form: 'select',
    perDataset: 40,
    leastTelling: 0.25,
    async check(query, store, quads, settings) {
      const comparable = (solutions) =>
        query.pattern.kind === 'slice' ? solutions.map(solutionText) : solutions.map(solutionText).sort();
      const actual = comparable(await store.read((snapshot) => engineSolutions(query, snapshot, settings)));
      const expected = comparable(evaluateNaively(query, quads, settings));
      return { actual, expected, isTelling: expected.length > 0 };
    },
  },
  {
    form: 'construct',
    perDataset: 10,
    leastTelling: 0.05,
    async check(query, store, quads, settings) {
      const actual = sortedTexts(await store.read((snapshot) => engineTriples(query, snapshot, settings)));
      const expected = sortedTexts(instantiate(query.template, evaluateNaively(query, quads, settings)));
      return { actual, expected, isTelling: expected.length > 0 };
    },
  },
  {
    form: 'update',
    perDataset: 5,
    leastTelling: 0.25,
    async check(update, store, _, settings) {
      const before = await contentsOf(store);
      await store.write((transaction) => executeUpdate(update, transaction, settings));
      const actual = sortedTexts(await contentsOf(store));
      const expected = sortedTexts(updateNaively(update, before, settings));
      return { actual, expected, isTelling: String(expected) !== String(sortedTexts(before)) };
    },
  },
];

describe.each(TEST_STORES)('on $name', ({ name, backend, options }) => {
  test.each(CHECKS)(
    'a random $form does what the algebra defines',
    async ({ form, perDataset, leastTelling, check }) => {
      let telling = 0;
      for (let round = 0; round < DATASETS; round++) {
        const random = seededRandom(1000 * round + name.length);
        const quads = randomQuads(random);
        const store = new Store(backend(), options);
        await store.write((transaction) => transaction.insertQuads([quads]));

        for (let count = 0; count < perDataset; count++) {
          const { text, request } = legalRequest(randomSparql(random)[form]);
          const settings = { unionDefaultGraph: random.chance(0.3), shortRunRows: SHORT_RUN_ROWS[count % 3] };
          const { actual, expected, isTelling } = await check(request, store, quads, settings);
          expect(actual, `dataset ${round}, ${JSON.stringify(settings)}: ${text}`).toEqual(expected);
          telling += Number(isTelling);
        }
      }
      expect(telling).toBeGreaterThan(DATASETS * perDataset * leastTelling);
    },
    TIME_LIMIT_MS,
  );
});
