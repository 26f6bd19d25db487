import { expect, onTestFinished, test } from 'vitest';
import { CancelledError } from '../../../dist/index.js';
import { SharedThreads } from '../../../dist/internals.js';
import { scratchDirectory } from '../../support/scratch.js';
import { INSERT, openOn, select } from './support.js';

test('a thread that runs out of memory fails its request, and its successor serves every store', async () => {
  const small = new SharedThreads({ queryThreads: 1, resourceLimits: { maxOldGenerationSizeMb: 64 } });
  onTestFinished(() => small.close());
  const location = scratchDirectory();
  const [greedy, written, closed] = await Promise.all([openOn(small), openOn(small), openOn(small, { location })]);
  const manyTexts = `?a <urn:number> ?x . ?b <urn:number> ?y BIND(CONCAT(?x, "${'-'.repeat(500)}", ?y) AS ?text)`;
  const update = greedy.update({ text: `INSERT { ?a <urn:text> ?text } WHERE { ${manyTexts} }` });
  await expect(update).rejects.toThrow('a worker thread has died');

  const inserts = [1, 2].map((number) => greedy.update({ text: `INSERT DATA { <urn:a> <urn:p> ${number} }` }));
  await Promise.all([...inserts, written.update(INSERT), closed.close()]);
  await expect(closed.status()).rejects.toBeInstanceOf(CancelledError);
  const reopened = await openOn(small, { location });
  await reopened.update(INSERT);

  await expect(select(greedy, `SELECT * { ${manyTexts} } ORDER BY ?text`)).rejects.toThrow('has died');
  const statuses = await Promise.all([greedy, written, reopened].map((endpoint) => endpoint.status()));
  expect(statuses.map(({ quads }) => quads)).toEqual([1002, 1001, 1001]);
});
