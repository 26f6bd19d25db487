import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { decodeWarnings, encodeWarnings } from '../../../src/formats/warning-header.js';
import { ENDLESS_QUERY, HUGE_QUERY, numberedTriples } from '../../support/product.js';
import { startTestServer } from '../support.js';

const FORM = 'application/x-www-form-urlencoded';
const SEVEN = 'SELECT ?o { <urn:s7> ?p ?o }';
const INSERT = 'INSERT DATA { <urn:a> <urn:p> "é+%" }';
const form = (fields) => new URLSearchParams(fields).toString();

describe('/sparql', () => {
  test.each([
    { name: 'GET', send: (server) => server.send(`/sparql?${form({ query: SEVEN })}`) },
    { name: 'a long URL', send: (server) => server.send(`/sparql?${form({ query: SEVEN + ' '.repeat(100_000) })}`) },
    { name: 'a form', send: (server) => server.post('/sparql', FORM, form({ query: SEVEN, timeout: '' })) },
    { name: 'an unescaped form', send: (server) => server.post('/sparql', FORM, `query=${SEVEN} # 100% = all`) },
    { name: 'a direct POST', send: (server) => server.query(SEVEN) },
    { name: 'the root', send: (server) => server.send(`/?${form({ query: SEVEN })}`) },
  ])('takes a query by $name', async ({ send }) => {
    const response = await send(await startTestServer());
    expect(response.headers['content-type']).toBe('application/sparql-results+json; charset=utf-8');
    expect(response.json().results.bindings).toEqual([{ o: { type: 'literal', value: '7' } }]);
  });

  test.each([
    { name: 'a form', send: (server) => server.post('/', FORM, form({ update: INSERT })) },
    { name: 'a direct POST', send: (server) => server.update(INSERT) },
  ])('takes an update by $name', async ({ send }) => {
    const server = await startTestServer();
    expect((await send(server)).status).toBe(204);
    expect(await server.select('SELECT ?o { <urn:a> ?p ?o }')).toEqual([{ o: 'é+%' }]);
  });

  test.each([
    { accept: 'text/csv;q=0.5, text/tab-separated-values', expected: 'text/tab-separated-values' },
    { accept: 'application/sparql-results+xml; charset=UTF-8', expected: 'application/sparql-results+xml' },
    { accept: 'text/html, */*;q=0.1', expected: 'application/sparql-results+json' },
    { accept: 'image/png', expected: 'application/problem+json' },
  ])('answers Accept: $accept with $expected', async ({ accept, expected }) => {
    const response = await (await startTestServer()).query(SEVEN, { accept });
    expect(response.headers['content-type']).toBe(`${expected}; charset=utf-8`);
  });

  test('takes the dataset from the parameters', async () => {
    const server = await startTestServer();
    await server.post('/store?graph=urn:g', 'text/turtle', '<urn:a> <urn:p> "in g" .');
    const parameters = form({ query: 'SELECT ?o { ?s ?p ?o }', 'default-graph-uri': 'urn:g', format: 'csv' });
    expect((await server.send(`/sparql?${parameters}`)).text).toBe('o\r\nin g\r\n');
  });

  test('resolves relative IRIs only against a base that is given', async () => {
    const server = await startTestServer();
    await server.update('INSERT DATA { <urn:a> <urn:p> <kept> }');
    await server.post('/sparql?base=http://a.test/', FORM, form({ update: 'INSERT DATA { <urn:a> <urn:p> <b> }' }));
    await server.post('/store?default&base=http://a.test/', 'text/turtle', '<urn:a> <urn:p> <c> .');
    const rows = await server.select('SELECT ?o { <urn:a> ?p ?o } ORDER BY ?o');
    expect(rows.map(({ o }) => o)).toEqual(['http://a.test/b', 'http://a.test/c', 'kept']);
  });

  test('places a syntax error', async () => {
    const response = await (await startTestServer()).query('SELECT *\n{ ?s ?p }');
    expect(response.json()).toMatchObject({ status: 400, line: 2, column: 9 });
  });

  test('sends warnings in a header', async () => {
    const server = await startTestServer();
    await server.update('DROP ALL; INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:p> 1 } }');
    expect((await server.query('ASK { ?s ?p ?o }')).headers['trimaran-warning']).toMatch(/named graphs/);
  });

  test('sends a warning that arises late in a trailer', async () => {
    async function* rest() {
      yield { bytes: Buffer.from('end'), warnings: ['cut short'] };
    }
    const query = async () => ({
      mediaType: 'text/csv',
      first: { bytes: Buffer.from('a'), warnings: [] },
      rest: rest(),
    });
    const server = await startTestServer({ wrap: () => ({ query }) });
    expect((await server.query(SEVEN)).trailers).toEqual({ 'trimaran-warning': 'cut short' });
  });

  test('a timeout before the first part has a status, and one after it breaks the connection', async () => {
    const server = await startTestServer();
    const send = (query, timeout) => server.post('/sparql', FORM, form({ query, timeout, format: 'csv' }));
    expect((await send(ENDLESS_QUERY, '20ms')).json()).toMatchObject({
      status: 503,
      detail: expect.stringMatching(/time limit/),
    });

    const [response] = await once(
      server.start(`/sparql?${form({ query: HUGE_QUERY, timeout: '1' })}`).end(),
      'response',
    );
    expect(response.statusCode).toBe(200);
    await expect(once(response.resume(), 'end')).rejects.toThrow('aborted');
  });

  test("a caller who may not write cannot lift the model's time limit", async () => {
    const server = await startTestServer({
      token: 'secret',
      model: { text: `${DEFAULT_MODEL} mdlc:main mdlc:timeoutQuery 1 .` },
    });
    const response = await server.post('/sparql', FORM, form({ query: ENDLESS_QUERY, timeout: '0' }));
    expect(response.json().detail).toMatch(/time limit of 1 s/);
  });

  test("a client's disconnect cancels its query", async () => {
    let running;
    const server = await startTestServer({ wrap: ({ query }) => ({ query: (...args) => (running = query(...args)) }) });
    const request = server.start(`/sparql?${form({ query: ENDLESS_QUERY })}`).end();
    await vi.waitFor(() => expect(running).toBeDefined(), 10_000);
    request.on('error', () => {}).destroy();
    await expect(running).rejects.toThrow(/cancelled/);
  });

  test('a client that stops reading is dropped', async () => {
    let signal;
    const wrap = ({ query }) => ({ query: (request, given) => query(request, (signal = given)) });
    const server = await startTestServer({ limits: { stallTime: 200 }, wrap });
    const [response] = await once(server.start(`/sparql?${form({ query: HUGE_QUERY })}`).end(), 'response');
    await vi.waitFor(() => expect(signal.aborted).toBe(true), 30_000);
    response.destroy();
  });
});

describe('/store', () => {
  test('keeps the graphs of a dataset, and says what it added', async () => {
    const server = await startTestServer();
    const response = await server.post(
      '/store',
      'application/trig',
      '<urn:g> { <urn:a> <urn:p> 1 } <urn:s7> <urn:number> "7" .',
    );
    expect(response.json()).toEqual({ read: 2, added: 1, skipped: 0 });
    expect(await server.select('SELECT ?g { GRAPH ?g { ?s ?p ?o } }')).toEqual([{ g: 'urn:g' }]);
  });

  test.each([
    { name: 'gzip', body: gzipSync('<urn:a> <urn:p> 1 .'), headers: { 'content-encoding': 'gzip' } },
    { name: 'a body too large for memory', body: `${`#${'-'.repeat(999)}\n`.repeat(9000)}<urn:a> <urn:p> 1 .` },
  ])('takes $name', async ({ body, headers }) => {
    const server = await startTestServer();
    expect((await server.post('/store?default', 'text/turtle', body, headers)).json().added).toBe(1);
  });

  test('places a syntax error and loads nothing', async () => {
    const server = await startTestServer();
    const response = await server.post('/store', 'text/turtle', `${numberedTriples(2, 'urn:p')}<urn:a> <urn:p> .`);
    expect(response.json()).toMatchObject({ status: 400, line: 3 });
    expect(await server.quads()).toBe(1000);
  });

  test('an unfinished upload holds up no write, and adds nothing when it is broken off', async () => {
    const server = await startTestServer();
    const upload = server.start('/store', { method: 'POST' }).on('error', () => {});
    await new Promise((resolve) => upload.write(numberedTriples(5, 'urn:p'), resolve));
    expect((await server.update(INSERT)).status).toBe(204);
    upload.destroy();
    await server.update(INSERT);
    expect(await server.quads()).toBe(1001);
  });
});

test('reindex, status, health and the root answer', async () => {
  const server = await startTestServer();
  const { quads, indexes } = (await server.send('/admin/status')).json();
  expect([quads, indexes.length]).toEqual([1000, 2]);
  expect((await server.send('/admin/reindex', { method: 'POST' })).json().indexes).toEqual(['my:text']);
  expect((await server.send('/health')).json()).toEqual({ status: 'ok' });
  expect((await server.send('/indexes')).json().map(({ name }) => name)).toEqual(['my:text', 'my:paths']);
});

const post = (type, body, headers = {}) => ({ method: 'POST', body, headers: { 'content-type': type, ...headers } });

test.each([
  { name: 'no operation', path: '/sparql?timeout=1', status: 400 },
  { name: 'two queries', path: '/sparql?query=ASK{}&query=ASK{}', status: 400 },
  { name: 'an update sent as a query', path: `/sparql?${form({ query: INSERT })}`, status: 400 },
  { name: 'an update by GET', path: `/sparql?${form({ update: INSERT })}`, status: 405, allow: 'POST' },
  {
    name: 'a dataset in both the update and the request',
    path: '/sparql?using-graph-uri=urn:g',
    ...post('application/sparql-update', 'CLEAR ALL; WITH <urn:h> DELETE { ?s ?p ?o } WHERE {}'),
    status: 400,
  },
  { name: 'a relative base', path: '/sparql?query=ASK{}&base=here', status: 400 },
  { name: 'a bad timeout', path: '/sparql?query=ASK{}&timeout=soon', status: 400 },
  { name: 'escapes that are not UTF-8', path: '/sparql?query=ASK{}%23%E9', status: 400 },
  { name: 'a body that is not UTF-8', ...post('application/sparql-query', Buffer.of(0x23, 0xe9)), status: 400 },
  { name: 'another charset', ...post('application/sparql-query; charset=UTF-16', 'ASK {}'), status: 415 },
  { name: 'another media type', ...post('text/plain', 'ASK {}'), status: 415 },
  { name: 'a text past the limit', ...post('application/sparql-query', ' '.repeat(101)), status: 413 },
  {
    name: 'an upload past the limit',
    path: '/store',
    ...post('text/turtle', ' '.repeat(201), { 'transfer-encoding': 'chunked' }),
    status: 413,
  },
  { name: 'an upload that is not RDF', path: '/store', ...post('image/png', ''), status: 415 },
  { name: 'a graph that is no IRI', path: '/store?graph=a+b', ...post('text/turtle', '<a> <b> <c> .'), status: 400 },
  { name: 'an unknown index', path: '/admin/reindex?index=none', method: 'POST', status: 400 },
  { name: 'a reindex by GET', path: '/admin/reindex', status: 405, allow: 'POST' },
  { name: 'PUT', method: 'PUT', status: 405, allow: 'GET, HEAD, POST' },
  { name: 'an unknown path', path: '/nothing%zz', status: 404 },
])('$name is a problem with the status $status', async ({ path = '/sparql', status, allow, ...request }) => {
  const server = await startTestServer({ limits: { requestBytes: 100, uploadBytes: 200 } });
  const response = await server.send(path, request);
  expect([response.status, response.json().status, response.headers.allow]).toEqual([status, status, allow]);
  expect(response.headers['content-type']).toContain('application/problem+json');
  expect(await server.quads()).toBe(1000);
});

test('a warning stays one printable header value, and is read back whole', () => {
  const warning = 'line\r\nbreak, 100%41 東京 😀';
  const [value] = encodeWarnings([warning]);
  expect(value).toMatch(/^[ -~]+$/);
  expect(decodeWarnings(`${value}, another`)).toEqual([warning, 'another']);
  expect(encodeWarnings(Array(500).fill('東'.repeat(5000))).join('').length).toBeLessThan(3500);
});
