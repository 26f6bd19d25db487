import { expect, test } from 'vitest';
import { startTestServer } from '../support.js';

const INSERT = 'INSERT DATA { <urn:a> <urn:p> 1 }';
const form = (fields) => new URLSearchParams(fields).toString();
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
