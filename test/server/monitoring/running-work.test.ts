import { once } from 'node:events';
import { Agent, request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ENDLESS_QUERY, HUGE_QUERY } from '../../support/product.js';
import { startTestServer } from '../support.js';

const ENDLESS_UPDATE = `INSERT { <urn:a> <urn:count> ?n } WHERE { ${ENDLESS_QUERY} }`;
const INSERT = 'INSERT DATA { <urn:a> <urn:p> 1 }';
const pathOf = (query) => `/sparql?${new URLSearchParams({ query })}`;
const cancel = (server, { id }) => server.send(`/admin/queries/${id}`, { method: 'DELETE' });

function untilRunning(server, count) {
  return vi.waitFor(async () => {
    const running = (await server.send('/admin/queries')).json();
    expect(running).toHaveLength(count);
    return running;
  }, 20_000);
}

describe('work in progress', () => {
  test.each([
    { operation: 'query', text: ENDLESS_QUERY },
    { operation: 'update', text: ENDLESS_UPDATE },
  ])('an endless $operation is listed, and can be cancelled', async ({ operation, text }) => {
    const server = await startTestServer();
    const answer = server[operation](text);
    const [work] = await untilRunning(server, 1);
    expect(work).toMatchObject({ operation, text, state: 'running', client: '127.0.0.1' });
    expect((await server.send('/admin/status')).json().queries).toMatchObject([{ id: work.id }]);

    expect((await cancel(server, work)).json().state).toBe('cancelling');
    const detail = 'an administrator has cancelled the request';
    expect((await answer).json()).toMatchObject({ status: 503, detail, requestId: work.id });
    expect((await cancel(server, work)).status).toBe(404);
    expect(await server.quads()).toBe(1000);
  });

  test('a connection serves on after one of its requests was cancelled', async () => {
    const server = await startTestServer();
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const statuses = ['ASK {}', ENDLESS_QUERY, 'ASK {}'].map(async (query) => {
      const [response] = await once(httpRequest(server.url + pathOf(query), { agent }).end(), 'response');
      return response.resume().statusCode;
    });
    await statuses[0];
    await cancel(server, (await untilRunning(server, 1))[0]);
    expect(await Promise.all(statuses)).toEqual([200, 503, 200]);
  });

  test('pipelined queries are cancelled one by one, and all end with their connection', async () => {
    const server = await startTestServer();
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
    socket.write(`GET ${pathOf(ENDLESS_QUERY)} HTTP/1.1\r\nHost: localhost\r\n\r\n`.repeat(3));
    await cancel(server, (await untilRunning(server, 3))[1]);
    expect(await untilRunning(server, 2)).toMatchObject([{ state: 'running' }, { state: 'running' }]);
    socket.destroy();
    await untilRunning(server, 0);
  });
});

test.each([
  { limits: { queuedQueries: 1 }, full: ['query', ENDLESS_QUERY, 'ASK {}'], other: ['update', INSERT] },
  { limits: { queuedWrites: 1 }, full: ['update', ENDLESS_UPDATE, INSERT], other: ['query', 'ASK {}'] },
])('a full queue ($limits) says when to come back, and holds up nothing else', async ({ limits, full, other }) => {
  const [operation, endless, small] = full;
  const server = await startTestServer({ limits });
  const first = server[operation](endless);
  const [work] = await untilRunning(server, 1);

  expect(await server[operation](small)).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
  expect((await server[other[0]](other[1])).status).toBeLessThan(300);
  expect((await server.send('/health')).status).toBe(200);
  await Promise.all([cancel(server, work), first]);
  expect((await server[operation](small)).status).toBeLessThan(300);
});

describe('large bodies', () => {
  const limits = { bodyMemory: 1_000_000 };
  const large = (text) => text.padEnd(800_000);

  test('in progress keep out the next large one, but no small one and no upload', async () => {
    const server = await startTestServer({ limits });
    const first = server.query(large(ENDLESS_QUERY));
    const [work] = await untilRunning(server, 1);

    const refused = await server.update(INSERT.padEnd(250_000));
    expect(refused).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
    expect(refused.json().detail).toContain('--limit bodyMemory=');
    expect((await server.update(INSERT)).status).toBe(204);
    const upload = await server.post('/store?default', 'text/turtle', `${large('<urn:b>')} <urn:p> 1 .`);
    expect(upload.json()).toMatchObject({ added: 1 });

    await Promise.all([cancel(server, work), first]);
    expect((await server.query('ASK {}'.padEnd(2_000_000))).status).toBe(200);
  });

  test('of those who may only read keep out no write', async () => {
    const server = await startTestServer({ limits });
    const first = server.query(large(ENDLESS_QUERY), { 'x-forwarded-for': '192.0.2.1' });
    const [work] = await untilRunning(server, 1);
    expect((await server.update(large(INSERT))).status).toBe(204);
    await Promise.all([cancel(server, work), first]);
  });

  test('count while they arrive, and no longer once their sender has left', async () => {
    const server = await startTestServer({ limits });
    const headers = { 'content-type': 'application/sparql-query' };
    const unfinished = server.start('/sparql', { method: 'POST', headers }).on('error', () => {});
    await new Promise((resolve) => unfinished.write(large(''), resolve));
    // The server reads a little of each connection in each turn, so it has then read all of the first.
    for (let turn = 0; turn < 20; turn++) await server.send('/health');
    const untilStatus = (status) =>
      vi.waitFor(async () => expect((await server.query('ASK {}'.padEnd(250_000))).status).toBe(status), 20_000);
    await untilStatus(503);
    unfinished.destroy();
    await untilStatus(200);
  });
});

describe('a slow client', () => {
  test('that is still reading at the limit loses its answer and its place', async () => {
    const server = await startTestServer({ limits: { sendTime: 300 } });
    const [response] = await once(server.start(pathOf(HUGE_QUERY)).end(), 'response');
    await untilRunning(server, 0);
    let tail = '';
    response.on('data', (chunk) => (tail = (tail + chunk).slice(-300)));
    await expect(once(response, 'end')).rejects.toThrow('aborted');
    expect(tail).toContain('incomplete: the answer was not read in time (the limit sendTime is 0.3 s');
  });

  test('that stops in the middle of an upload holds up no write, and is dropped', async () => {
    const server = await startTestServer({ limits: { stallTime: 300 } });
    const upload = server.start('/store?default', { method: 'POST' });
    const dropped = once(upload, 'error');
    upload.write('<urn:half> <urn:p> 1 .\n');
    expect((await server.update(INSERT)).status).toBe(204);
    await dropped;
    expect(await server.quads()).toBe(1001);
  });
});

test('closing cancels what outlasts the wait, and tells its client', async () => {
  const server = await startTestServer({ limits: { drainTime: 50 } });
  const answer = server.update(ENDLESS_UPDATE, { connection: 'keep-alive' });
  await untilRunning(server, 1);
  await server.close();
  const { status, headers, json } = await answer;
  expect([status, headers.connection, json().detail]).toEqual([503, 'close', 'the server is shutting down']);
});
