import { expect, test } from 'vitest';
import { QueryError } from '../../src/rdf/errors.js';
import { evaluateQuery } from '../../src/sparql/evaluate-query.js';
import { parseSparql } from '../../src/sparql/parse-sparql.js';
import { Store } from '../../src/store/store.js';
import { TEST_STORES } from '../support/backends.js';
import { evaluateNaively, solutionText } from '../support/naive-evaluator.js';
import { seededRandom } from '../support/random.js';
import { randomQuads, randomQuery } from '../support/random-sparql.js';

const DATASETS = Number(process.env.TRIMARAN_PROPERTY_ROUNDS ?? 30);
const QUERIES_PER_DATASET = 40;

/** The generator does not track scope, so some of its BINDs are illegal. */
function legalQuery(random) {
  for (;;) {
    const text = randomQuery(random);
    try {
      return { text, query: parseSparql(text) };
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

test.each(TEST_STORES)(
  'random queries give what the algebra defines, $name',
  async ({ name, backend, options }) => {
    let answered = 0;
    for (let round = 0; round < DATASETS; round++) {
      const random = seededRandom(1000 * round + name.length);
      const quads = randomQuads(random);
      const store = new Store(backend(), options);
      await store.write((transaction) => transaction.insertQuads([quads]));

      for (let count = 0; count < QUERIES_PER_DATASET; count++) {
        const { text, query } = legalQuery(random);
        const settings = { unionDefaultGraph: random.chance(0.3) };
        const actual = await store.read((snapshot) => engineSolutions(query, snapshot, settings));
        const expected = evaluateNaively(query, quads, settings);
        const comparable = (solutions) =>
          query.pattern.kind === 'slice' ? solutions.map(solutionText) : solutions.map(solutionText).sort();
        expect(comparable(actual), `dataset ${round}, ${JSON.stringify(settings)}: ${text}`).toEqual(
          comparable(expected),
        );
        answered += Number(expected.length > 0);
      }
    }
    expect(answered).toBeGreaterThan((DATASETS * QUERIES_PER_DATASET) / 4);
  },
  600_000,
);
