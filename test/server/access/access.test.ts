import { expect, test } from 'vitest';
import { Access } from '../../../src/server/access/access.js';
import { startTestServer } from '../support.js';

const INSERT = 'INSERT DATA { <urn:a> <urn:p> 1 }';
const OTHER_ORIGIN = 'https://app.example';
const token = 'secret';
const publicUrl = new URL('https://data.example/rdf');

const cases = [
  { name: 'a local request', read: 200, write: 200 },
  { name: 'its own page', headers: { host: 'localhost:9', origin: 'http://localhost:9' }, read: 200, write: 200 },
  { name: "another origin's page", headers: { origin: OTHER_ORIGIN }, read: 200, write: 403 },
  { name: "another port's page", headers: { origin: 'http://127.0.0.1:9' }, read: 200, write: 403 },
  { name: 'a page without an origin', headers: { origin: 'null' }, read: 200, write: 403 },
  { name: "another site's link", headers: { 'sec-fetch-site': 'cross-site' }, read: 200, write: 403 },
  {
    name: 'an origin that may read',
    options: { cors: ['*'] },
    headers: { origin: OTHER_ORIGIN },
    read: 200,
    write: 403,
  },
  { name: 'Forwarded', headers: { forwarded: 'for=192.0.2.1' }, read: 200, write: 403 },
  { name: 'X-Forwarded-*', headers: { 'x-forwarded-proto': 'https' }, read: 200, write: 403 },
  { name: 'a foreign Host', headers: { host: '127.0.0.1.example' }, read: 403, write: 403 },
  { name: 'the public Host', options: { publicUrl }, headers: { host: 'data.example' }, read: 200, write: 403 },
  { name: 'a missing token', options: { token }, read: 200, write: 401 },
  { name: 'a wrong token', options: { token }, headers: { authorization: 'Bearer secre' }, read: 200, write: 401 },
  {
    name: 'the token, through a proxy',
    options: { token, publicUrl },
    headers: { authorization: `bearer ${token}`, host: 'data.example', 'x-forwarded-for': '192.0.2.1' },
    read: 200,
    write: 200,
  },
];

test.each(cases)('$name: reads get $read, writes $write', async ({ options, headers, read, write }) => {
  const server = await startTestServer(options);
  expect((await server.query('ASK {}', headers)).status).toBe(read);
  const writes = [
    await server.update(INSERT, headers),
    await server.post('/', 'application/x-www-form-urlencoded', `update=${INSERT}`, headers),
    await server.post('/store?default', 'text/turtle', '<urn:a> <urn:p> 1 .', headers),
    await server.send('/admin/reindex', { method: 'POST', headers }),
    await server.send('/admin/status', { headers }),
  ];
  expect(writes.map(({ status }) => (status === 204 ? 200 : status))).toEqual(Array(5).fill(write));
  expect(await server.quads()).toBe(write === 200 ? 1001 : 1000);
});

test.each([
  { remoteAddress: '192.0.2.1', isLocal: false },
  { remoteAddress: '::ffff:192.0.2.1', isLocal: false },
  { remoteAddress: '::ffff:127.0.0.1', isLocal: true },
  { remoteAddress: '::1', isLocal: true },
])('a request from $remoteAddress may write: $isLocal', ({ remoteAddress, isLocal }) => {
  const request = { socket: { remoteAddress }, headers: { host: 'localhost' } };
  expect(new Access({ host: '::' }, false).mayWrite(request)).toBe(isLocal);
});

test.each([
  { name: 'no origin by default', cors: undefined, expected: undefined },
  { name: 'no origin that is not named', cors: ['https://other.example'], expected: undefined },
  { name: 'a named origin', cors: [OTHER_ORIGIN], expected: OTHER_ORIGIN },
])('CORS admits $name', async ({ cors, expected }) => {
  const server = await startTestServer({ cors });
  const headers = { origin: OTHER_ORIGIN };
  const responses = [
    await server.send('/sparql', { method: 'OPTIONS', headers }),
    await server.query('ASK {}', headers),
  ];
  expect(responses.map((response) => response.headers['access-control-allow-origin'])).toEqual([expected, expected]);
});
