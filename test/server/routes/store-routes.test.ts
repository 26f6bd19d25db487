import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { numberedTriples } from '../../support/product.js';
import { startTestServer } from '../support.js';

const DATASET = '<urn:a> <urn:p> <urn:d> . <urn:g> { <urn:a> <urn:p> <urn:1> } <urn:h> { <urn:a> <urn:p> <urn:2> }';
const IN_DEFAULT = '<urn:a> <urn:p> <urn:d> .';
const IN_G = '<urn:a> <urn:p> <urn:1> <urn:g> .';
const IN_H = '<urn:a> <urn:p> <urn:2> <urn:h> .';
const NEW = '<urn:a> <urn:p> <urn:new>';

async function startStore(options = {}) {
  const server = await startTestServer(options);
  const write = (method, path, body, type = 'text/turtle') =>
    server.send(path, { method, body, headers: { 'content-type': type, authorization: 'Bearer secret' } });
  const get = (path, accept = 'application/n-quads') => server.send(path, { headers: { accept } });
  await write('PUT', '/store', DATASET, 'application/trig');
  const lines = async (path = '/store') => (await get(path)).text.split('\n').filter(Boolean).sort();
  return { ...server, write, get, lines };
}

test.each([
  { request: 'PUT ?graph=urn:g', status: 200, after: [IN_DEFAULT, IN_H, `${NEW} <urn:g> .`] },
  { request: 'PUT ?graph=urn:i', status: 201, after: [IN_DEFAULT, IN_G, IN_H, `${NEW} <urn:i> .`] },
  { request: 'PUT ?default', status: 200, after: [IN_G, IN_H, `${NEW} .`] },
  { request: 'PUT ?', status: 200, after: [`${NEW} .`] },
  { request: 'PUT ?graph=urn:g', body: '', status: 200, after: [IN_DEFAULT, IN_H] },
  { request: 'POST ?graph=urn:g', status: 200, after: [IN_DEFAULT, IN_G, IN_H, `${NEW} <urn:g> .`] },
  { request: 'POST ?graph=urn:i', status: 201, after: [IN_DEFAULT, IN_G, IN_H, `${NEW} <urn:i> .`] },
  { request: 'POST ?default', status: 200, after: [IN_DEFAULT, IN_G, IN_H, `${NEW} .`] },
  { request: 'DELETE ?graph=urn:g', body: '', status: 204, after: [IN_DEFAULT, IN_H] },
  { request: 'DELETE ?default', body: '', status: 204, after: [IN_G, IN_H] },
  { request: 'DELETE ?', body: '', status: 204, after: [] },
])('$request answers $status and leaves $after', async ({ request, body = `${NEW} .`, status, after }) => {
  const server = await startStore();
  const [method, query] = request.split(' ');
  expect((await server.write(method, `/store${query}`, body)).status).toBe(status);
  expect(await server.lines()).toEqual(after.sort());
});

test.each([
  { name: 'a missing graph', request: 'DELETE ?graph=urn:none', status: 404 },
  { name: 'a missing graph', request: 'GET ?graph=urn:none', status: 404 },
  { name: 'a missing graph', request: 'HEAD /none', status: 404 },
  { name: 'a mistyped parameter', request: 'DELETE ?grpah=urn:g', status: 400 },
  { name: 'a mistyped parameter', request: 'POST ?replace&grpah=urn:g', body: `${NEW} .`, status: 400 },
  { name: 'a forgotten body', request: 'POST ?default&replace', type: '', status: 400 },
  { name: 'an empty name', request: 'DELETE ?graph=', status: 400 },
  { name: 'two targets', request: 'DELETE ?graph=urn:g&default', status: 400 },
  { name: 'a syntax error', request: 'PUT ?graph=urn:g', body: `${NEW} . <urn:a>`, status: 400 },
  { name: 'another graph in the body', request: 'PUT ?graph=urn:g', body: `<urn:h> { ${NEW} }`, status: 400 },
  { name: 'a forgotten body', request: 'PUT ?', type: '', status: 400 },
  { name: 'no boundary', request: 'PUT ?', body: NEW, type: 'multipart/form-data', status: 400 },
  {
    name: 'a cut form',
    request: 'PUT ?',
    body: `--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n${NEW} .\n`,
    type: 'multipart/form-data; boundary=b',
    status: 400,
  },
  { name: 'no such method', request: 'PATCH ?', status: 405 },
])('$request with $name is a $status, and changes nothing', async ({ request, body, type, status }) => {
  const server = await startStore();
  const [method, target] = request.split(' ');
  expect((await server.write(method, `/store${target}`, body, type)).status).toBe(status);
  expect(await server.lines()).toEqual([IN_G, IN_H, IN_DEFAULT]);
});

test('anyone may read, but PUT and DELETE need the token', async () => {
  const server = await startStore({ token: 'secret' });
  for (const method of ['PUT', 'DELETE']) expect((await server.send('/store', { method })).status).toBe(401);
  expect(await server.lines()).toHaveLength(3);
});

test('PUT counts only what differs between the editions', async () => {
  const server = await startStore();
  const response = await server.write('PUT', '/store', `${IN_G}\n${NEW} .`, 'application/n-quads');
  expect(response.json()).toEqual({ read: 2, added: 1, removed: 2, skipped: 0 });
});

test('a URL below the store names a graph, under the public URL', async () => {
  const server = await startStore({ publicUrl: new URL('https://example.org/data/') });
  await server.write('PUT', '/store/people/1%zz', `${NEW} .`);
  expect(await server.lines()).toContain(`${NEW} <https://example.org/data/store/people/1%zz> .`);
  expect(await server.lines('/store/people/1%zz')).toEqual([`${NEW} .`]);
});

test('triples that are posted to the store itself make a graph at the Location', async () => {
  const server = await startStore();
  const { status, headers } = await server.write('POST', '/store', `${NEW} .`);
  expect([status, headers['trimaran-warning']]).toEqual([201, expect.stringContaining('?default')]);
  expect(await server.lines(new URL(headers.location).pathname)).toEqual([`${NEW} .`]);
});

describe('a form', () => {
  function upload(server, files) {
    const body = new FormData();
    for (const [name, content] of Object.entries(files)) body.append('file', new Blob([content]), name);
    return fetch(`${server.url}/store?graph=urn:form`, { method: 'POST', body });
  }

  test('loads files of any size and syntax, with blank nodes of their own', async () => {
    const server = await startStore();
    const padding = `#${'-'.repeat(999)}\n`.repeat(5000);
    const response = await upload(server, {
      'a.ttl': '_:x <urn:p> 1 .',
      'b.ttl': `${padding}_:x <urn:p> 1 .`,
      'empty.nt': '',
      'c.nt.gz': gzipSync(numberedTriples(3)),
      'd.ttl': `_:x <urn:p> 1 .\n${padding}`,
    });
    expect(await response.json()).toMatchObject({ added: 6 });
  });

  test('names the file at fault, and loads none', async () => {
    const server = await startStore();
    const response = await upload(server, { 'good.ttl': `${NEW} .`, 'bad.ttl': '\n<urn:a> <urn:p> .' });
    expect((await response.json()).detail).toMatch(/^bad\.ttl:2:/);
    expect(await server.quads()).toBe(3);
  });

  test('past the limit is refused', async () => {
    const server = await startStore({ limits: { requestBytes: 100, uploadBytes: 200 } });
    const body = `--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n${numberedTriples(50)}\r\n--b--`;
    const headers = { 'transfer-encoding': 'chunked' };
    expect((await server.post('/store', 'multipart/form-data; boundary=b', body, headers)).status).toBe(413);
  });
});

test('the dataset needs a syntax with graphs only while it has named ones', async () => {
  const server = await startStore();
  expect((await server.get('/store', '*/*')).headers['content-type']).toContain('application/trig');
  expect((await server.get('/store', 'text/turtle')).json()).toMatchObject({
    status: 406,
    detail: expect.stringContaining('named graphs'),
  });
  await server.update('DROP NAMED');
  expect((await server.get('/store', 'text/turtle')).text).toBe(`${IN_DEFAULT}\n`);
});

test('HEAD has the headers of GET, also for a long answer', async () => {
  const server = await startStore();
  await server.write('PUT', '/store?graph=urn:long', numberedTriples(10_000));
  const { status, headers, text } = await server.send('/store?graph=urn:long', { method: 'HEAD' });
  expect([status, headers['content-type'], text]).toEqual([200, 'text/turtle; charset=utf-8', '']);
  expect(await server.lines('/store?graph=urn:long')).toHaveLength(10_000);
});

test.each(['POST', 'PUT'])('%s with ?skip-invalid names more bad lines than headers hold', async (method) => {
  const store = await startStore();
  const send = (path) => store.write(method, path, `${'bad\n'.repeat(7)}${NEW} .`, 'application/n-quads');
  expect((await send('/store')).status).toBe(400);
  const { warnings, ...counts } = (await send('/store?skip-invalid')).json();
  expect(counts).toMatchObject({ read: 1, added: 1, skipped: 7 });
  expect(warnings).toHaveLength(7);
  expect(warnings[6]).toMatch(/^line 7, column 1: /);
});

describe('an upload', () => {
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
    expect((await server.update(`INSERT DATA { ${NEW} }`)).status).toBe(204);
    upload.destroy();
    await server.update(`INSERT DATA { ${NEW} }`);
    expect(await server.quads()).toBe(1001);
  });
});
