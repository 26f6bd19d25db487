import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { readResults } from '../../../src/formats/results/read-results.js';
import { Repository, TimeoutError } from '../../../src/index.js';
import { HUGE_QUERY } from '../../support/product.js';
import { startTestServer } from '../support.js';

const PAIRS = '{ ?a ?p ?x . ?b ?p ?y } LIMIT 50000';
const pathOf = (query, format) => `/sparql?${new URLSearchParams({ query, format })}`;

/** Real answers that fail after their first part. */
function startFailingServer() {
  async function* fail(rest) {
    await rest.return();
    yield await Promise.reject(new TimeoutError('the "time limit" has passed'));
  }
  const wrap = (endpoint) => ({
    async query(...args) {
      const answer = await endpoint.query(...args);
      return { ...answer, rest: fail(answer.rest) };
    },
  });
  return startTestServer({ wrap });
}

/** What a client keeps if it passes over the broken connection. */
async function readBroken(server, path) {
  const [response] = await once(server.start(path).end(), 'response');
  let text = '';
  response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
  await expect(once(response, 'end')).rejects.toThrow('aborted');
  return { text, mediaType: response.headers['content-type'] };
}

test.each(['json', 'xml'])('solutions as %s that broke off do not parse', async (format) => {
  const { text, mediaType } = await readBroken(await startFailingServer(), pathOf(`SELECT * ${PAIRS}`, format));
  await expect(readResults(text, mediaType)).rejects.toMatchObject({ name: 'DataError' });
});

test.each(['csv', 'tsv', 'table'])('solutions as %s that broke off end in an open quotation', async (format) => {
  const { text } = await readBroken(await startFailingServer(), pathOf(`SELECT * ${PAIRS}`, format));
  expect(text.slice(-100)).toMatch(/\n"ERROR: this answer is incomplete: the 'time limit' has passed\n$/);
});

test.each(['ttl', 'nt', 'trig', 'nq', 'jsonld', 'rdfxml'])(
  'a graph as %s that broke off does not load',
  async (format) => {
    const path = pathOf(`CONSTRUCT { ?a ?p ?b } ${PAIRS}`, format);
    const { text, mediaType } = await readBroken(await startFailingServer(), path);
    const repository = await Repository.open();
    await expect(repository.load({ content: text, mediaType })).rejects.toMatchObject({ name: 'DataError' });
    await repository.close();
  },
);

test('over HTTP/1.0, where a close ends the answer, a failure resets the connection', async () => {
  let resolve;
  const hasFirstPart = new Promise((given) => (resolve = given));
  async function* rest() {
    await hasFirstPart;
    yield await Promise.reject(new TimeoutError('too late'));
  }
  const first = { bytes: Buffer.from('a\r\n'), warnings: [] };
  const server = await startTestServer({
    wrap: () => ({ query: () => ({ mediaType: 'text/csv', first, rest: rest() }) }),
  });
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  socket.write('GET /sparql?query=ASK{} HTTP/1.0\r\n\r\n');
  socket.once('data', resolve);
  // Node may take a reset that comes with data for an end. Writing then shows it; after a close, one write succeeds.
  socket.allowHalfOpen = true;
  socket.once('end', () => socket.end('\r\n'));
  await expect(once(socket, 'close')).rejects.toThrow(/ECONNRESET|EPIPE/);
});

test('an answer is computed no further than the client reads', async () => {
  let parts = 0;
  async function* count(rest) {
    for await (const part of rest) {
      parts++;
      yield part;
    }
  }
  const wrap = (endpoint) => ({
    async query(...args) {
      const answer = await endpoint.query(...args);
      return { ...answer, rest: count(answer.rest) };
    },
  });
  const server = await startTestServer({ wrap });
  const [response] = await once(server.start(pathOf(HUGE_QUERY, 'json')).end(), 'response');
  await vi.waitFor(async () => {
    const before = parts;
    await sleep(200);
    expect(parts).toBe(before);
  }, 20_000);
  const stalledAt = parts;
  response.on('error', () => {}).resume();
  await vi.waitFor(() => expect(parts).toBeGreaterThan(stalledAt), 20_000);
  response.destroy();
});
