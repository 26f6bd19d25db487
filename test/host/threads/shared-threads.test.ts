/** These run the built code, which a new thread loads many times faster than the source's many files. */
import { afterAll, expect, test } from 'vitest';
import { CancelledError, ModelError, TimeoutError } from '../../../dist/index.js';
import { SharedThreads } from '../../../dist/internals.js';
import { ENDLESS_QUERY, numberedTriples } from '../../support/product.js';
import { INSERT, linesOf, openOn, select, start } from './support.js';

/** With one query thread, so that all calls meet in it. */
const threads = new SharedThreads({ queryThreads: 1 });
afterAll(() => threads.close());

const open = (options) => openOn(threads, options);

test('an answer that is being read keeps its snapshot while the data is replaced', async () => {
  const endpoint = await open();
  await endpoint.load({ sources: [{ content: numberedTriples(10_000) }] });
  const response = await start(endpoint, 'SELECT * { ?s ?p ?o }');
  expect(response.rest).toBeDefined();
  for (const text of ['DROP ALL', 'INSERT DATA { <urn:a> <urn:p> 1 }', 'DROP ALL']) await endpoint.update({ text });
  expect(await linesOf(response)).toHaveLength(10_000);
});

test('an endless query blocks neither reads nor writes, and stops when it is cancelled', async () => {
  const endpoint = await open();
  const controller = new AbortController();
  const endless = endpoint.query({ text: ENDLESS_QUERY }, controller.signal);
  await endpoint.update({ text: 'INSERT DATA { <urn:a> <urn:p> 1 }' });
  expect(await select(endpoint, 'SELECT ?o { <urn:a> ?p ?o }')).toEqual(['1']);
  controller.abort();
  await expect(endless).rejects.toBeInstanceOf(CancelledError);
  await expect(endpoint.query({ text: ENDLESS_QUERY, timeoutMs: 20 })).rejects.toBeInstanceOf(TimeoutError);
});

test('a source that fails half-way loads nothing', async () => {
  const endpoint = await open();
  async function* content() {
    yield Buffer.from(numberedTriples(10_000, 'urn:other'));
    throw new Error('the disk is gone');
  }
  await expect(endpoint.load({ sources: [{ content: content() }] })).rejects.toThrow('the disk is gone');
  expect((await endpoint.status()).quads).toBe(1000);
});

test('a bad model is reported with its diagnostics', async () => {
  const opening = open({ model: { text: '\nnot turtle', file: 'model.ttl' } });
  await expect(opening).rejects.toBeInstanceOf(ModelError);
  await expect(opening).rejects.toMatchObject({ diagnostics: [{ file: 'model.ttl', line: 2 }] });
});

test('a load that is under way keeps no write to another store waiting', async () => {
  const [loading, other] = await Promise.all([open(), open()]);
  async function* content() {
    yield Buffer.from(numberedTriples(10_000));
    await other.update(INSERT);
  }
  await loading.load({ sources: [{ content: content() }] });
  expect([(await loading.status()).quads, (await other.status()).quads]).toEqual([10_000, 1001]);
});
