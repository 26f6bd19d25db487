import { expect, onTestFinished, test } from 'vitest';
// Worker threads run the built files.
import { SharedThreads } from '../../../src/host/threads/shared-threads.js';
import { CancelledError } from '../../../src/index.js';
import { numberedTriples } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';

const INSERT = { text: 'INSERT DATA { <urn:a> <urn:p> 1 }' };

function startThreads(options) {
  const threads = new SharedThreads({ queryThreads: 1, ...options });
  onTestFinished(() => threads.close());
  return async (location) => (await threads.open({ location })).endpoint;
}

test('a load that is under way keeps no write to another store waiting', async () => {
  const locations = [scratchDirectory(), scratchDirectory()];
  const [loading, other] = await Promise.all(locations.map(startThreads()));
  async function* content() {
    yield Buffer.from(numberedTriples(10_000));
    await other.update(INSERT);
  }
  await loading.load({ sources: [{ content: content() }] });
  expect([(await loading.status()).quads, (await other.status()).quads]).toEqual([10_000, 1]);
});

test("after the writer's death every store can be written, closed and opened again", async () => {
  const locations = [scratchDirectory(), scratchDirectory(), scratchDirectory()];
  const open = startThreads({ resourceLimits: { maxOldGenerationSizeMb: 64 } });
  const [greedy, written, closed] = await Promise.all(locations.map(open));
  await greedy.load({ sources: [{ content: numberedTriples(1000) }] });
  const manyTexts = `?a <urn:number> ?x . ?b <urn:number> ?y BIND(CONCAT(?x, "${'-'.repeat(500)}", ?y) AS ?text)`;
  await expect(greedy.update({ text: `INSERT { ?a <urn:text> ?text } WHERE { ${manyTexts} }` })).rejects.toThrow(
    'died',
  );

  await Promise.all([written.update(INSERT), closed.close()]);
  await expect(closed.status()).rejects.toBeInstanceOf(CancelledError);
  const reopened = await open(locations[2]);
  await reopened.update(INSERT);
  const statuses = await Promise.all([greedy, written, reopened].map((endpoint) => endpoint.status()));
  expect(statuses.map(({ quads }) => quads)).toEqual([1000, 1, 1]);
});
