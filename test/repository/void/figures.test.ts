import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TEST_STORES } from '../../support/backends.js';
import { rounds, seededRandom } from '../../support/random.js';
import { openRepository, update } from '../../support/repository.js';
import { NO_INDEXES } from '../support.js';
import { figuresBothWays } from './figures.js';

const DATA = process.env.TRIMARAN_DATA;

/** Gives how many figures there are of each sort. */
async function expectTrueFigures(repository, unionDefaultGraph) {
  const { described, counted } = await figuresBothWays(repository, { unionDefaultGraph });
  expect(described).toEqual(counted);
  return Object.values(counted).map((figures) => figures.length);
}

test.skipIf(!DATA).for([
  { name: 'real/tutorial.trig.gz', unions: [false, true] },
  { name: 'cocktails.nt', unions: [false] },
])('every figure of $name is its count', async ({ name, unions }) => {
  const repository = await openRepository({ model: NO_INDEXES });
  await repository.load({ content: createReadStream(join(DATA, name)), name });
  for (const isUnion of unions) {
    expect((await expectTrueFigures(repository, isUnion)).filter(Boolean).length).toBeGreaterThan(15);
  }
});

const SEEDS = Array.from({ length: rounds(2) }, (_, index) => index + 1);

function randomData(random) {
  const resource = () => random.pick([':a', ':b', ':c', ':d', ':g1', '_:x', '_:y']);
  const value = () => random.pick(['1', '2', '"a"', '"a"@en', '"b"@fr', '"1"^^:unit', '"1"^^xsd:long', '"_"']);
  const type = () => random.pick([':A', ':B', '<http://other.example/A>', ':a', '_:x', '"A"']);
  const link = () => `${random.pick([':p', ':q', ':A'])} ${random.chance(0.6) ? resource() : value()}`;
  const triple = () => `${resource()} ${random.chance(0.35) ? `a ${type()}` : link()}`;
  return random.list(90, () => `${random.pick(['', ':g1', ':g2', '_:y'])} { ${triple()} }`).join('\n');
}

test.for(SEEDS)('every figure of random dataset %i is its count, also after a change', async (seed) => {
  const random = seededRandom(seed);
  const repository = await openRepository({ data: randomData(random), store: TEST_STORES[seed % TEST_STORES.length] });
  const isUnion = seed % 4 >= 2;
  expect(await expectTrueFigures(repository, isUnion)).not.toContain(0);
  await update(repository, 'DELETE WHERE { GRAPH ?g { :a ?p ?o } } ; INSERT DATA { :new a :B ; :p :b, 3.5 }');
  await expectTrueFigures(repository, isUnion);
});
