import { expect, onTestFinished, test } from 'vitest';
import { CancelledError, Repository } from '../../../src/index.js';

async function open() {
  const repository = await Repository.open();
  onTestFinished(() => repository.close());
  return repository;
}

test('counts each distinct thing once over all graphs, and follows the data', async () => {
  const repository = await open();
  expect(await repository.counts()).toEqual({ triples: 0, subjects: 0, predicates: 0, objects: 0 });
  await repository.update('INSERT DATA { <a> <p> 1, 2 . GRAPH <g> { <a> <p> 1 . <b> <q> <a> } }');
  expect(await repository.counts()).toEqual({ triples: 3, subjects: 2, predicates: 2, objects: 3 });
  await repository.update('DROP GRAPH <g>');
  expect(await repository.counts()).toEqual({ triples: 2, subjects: 1, predicates: 1, objects: 2 });
});

test('callers share one count, and one who gives up does not fail the others', async () => {
  const repository = await open();
  await repository.update('INSERT DATA { <a> <p> 1 }');
  const [cancelled, second, third] = await Promise.allSettled([
    repository.counts({ signal: AbortSignal.abort() }),
    repository.counts(),
    repository.counts(),
  ]);
  expect(cancelled.reason).toBeInstanceOf(CancelledError);
  expect(second.value.triples).toBe(1);
  expect(third.value).toBe(second.value);
});
