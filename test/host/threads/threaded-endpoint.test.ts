import { expect, onTestFinished, test } from 'vitest';
// Worker threads run the built files.
import { openThreadedEndpoint } from '../../../src/host/threads/threaded-endpoint.js';
import { CancelledError, ModelError, TimeoutError } from '../../../src/index.js';
import { ENDLESS_QUERY, numberedTriples } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';

async function open(options) {
  const { endpoint } = await openThreadedEndpoint({ location: scratchDirectory(), ...options });
  onTestFinished(() => endpoint.close());
  await endpoint.load({ sources: [{ content: numberedTriples(1000) }] });
  return endpoint;
}

async function linesOf({ first, rest = [] }) {
  const parts = [first.bytes];
  for await (const { bytes } of rest) parts.push(bytes);
  return Buffer.concat(parts).toString().trim().split('\r\n').slice(1);
}

const start = (endpoint, text) => endpoint.query({ text, accept: 'text/csv' });
const select = async (endpoint, text) => linesOf(await start(endpoint, text));

test('every query that starts after a write sees it, in whichever thread', async () => {
  const endpoint = await open({ queryThreads: 2 });
  for (let round = 0; round < 40; round++) {
    await endpoint.update({ text: `DELETE WHERE { <urn:a> ?p ?o }; INSERT DATA { <urn:a> <urn:round> ${round} }` });
    const answers = await Promise.all([1, 2, 3].map(() => select(endpoint, 'SELECT ?o { <urn:a> ?p ?o }')));
    expect(answers.flat()).toEqual(Array(3).fill(String(round)));
  }
});

test('an answer that is being read keeps its snapshot while the data is replaced', async () => {
  const endpoint = await open({ queryThreads: 1 });
  await endpoint.load({ sources: [{ content: numberedTriples(30_000) }] });
  const response = await start(endpoint, 'SELECT * { ?s ?p ?o }');
  expect(response.rest).toBeDefined();
  for (const text of ['DROP ALL', 'INSERT DATA { <urn:a> <urn:p> 1 }', 'DROP ALL']) await endpoint.update({ text });
  expect(await linesOf(response)).toHaveLength(30_000);
});

test('an endless query blocks neither reads nor writes, and stops when it is cancelled', async () => {
  const endpoint = await open({ queryThreads: 1 });
  const controller = new AbortController();
  const endless = endpoint.query({ text: ENDLESS_QUERY }, controller.signal);
  await endpoint.update({ text: 'INSERT DATA { <urn:a> <urn:p> 1 }' });
  expect(await select(endpoint, 'SELECT ?o { <urn:a> ?p ?o }')).toEqual(['1']);
  controller.abort();
  await expect(endless).rejects.toBeInstanceOf(CancelledError);
  await expect(endpoint.query({ text: ENDLESS_QUERY, timeoutMs: 20 })).rejects.toBeInstanceOf(TimeoutError);
});

test('a thread that runs out of memory fails its request, and another takes its place', async () => {
  const endpoint = await open({ queryThreads: 1, resourceLimits: { maxOldGenerationSizeMb: 64 } });
  const manyTexts = `?a <urn:number> ?x . ?b <urn:number> ?y BIND(CONCAT(?x, "${'-'.repeat(500)}", ?y) AS ?text)`;
  const update = endpoint.update({ text: `INSERT { ?a <urn:text> ?text } WHERE { ${manyTexts} }` });
  await expect(update).rejects.toThrow('a worker thread has died');
  await Promise.all([1, 2].map((number) => endpoint.update({ text: `INSERT DATA { <urn:a> <urn:p> ${number} }` })));

  await expect(select(endpoint, `SELECT * { ${manyTexts} } ORDER BY ?text`)).rejects.toThrow('has died');
  expect((await endpoint.status()).quads).toBe(1002);
});

test('a source that fails half-way loads nothing', async () => {
  const endpoint = await open({});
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
