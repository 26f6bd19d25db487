import { once } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { ENDLESS_QUERY, HUGE_QUERY } from '../../support/product.js';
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
