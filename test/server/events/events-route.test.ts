import { expect, onTestFinished, test } from 'vitest';
import { numberedTriples } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';
import { serve } from '../../support/server.js';
import { startTestServer } from '../support.js';
import { openEvents } from './support.js';

const uri = (value) => ({ type: 'uri', value });
const LABEL = 'http://www.w3.org/2000/01/rdf-schema#label';

test('a pattern gives the quads that come and go, with any text kept as text', async () => {
  const server = await startTestServer();
  const events = await openEvents(server, { predicate: 'rdfs:label', object: String.raw`"a\n\nevent: x"@en` });
  expect((await events.next()).event).toBe('ready');
  const data = String.raw`DATA { GRAPH <urn:g> { <urn:a> rdfs:label "a\n\nevent: x"@en, "other" } }`;
  const object = { type: 'literal', value: 'a\n\nevent: x', 'xml:lang': 'en' };
  const quad = { subject: uri('urn:a'), predicate: uri(LABEL), object, graph: uri('urn:g') };
  await server.update(`INSERT ${data}`);
  expect(await events.next()).toMatchObject({ event: 'change', data: { added: [quad], removed: [], isLast: true } });
  await server.update(`DELETE ${data}`);
  expect((await events.next()).data).toMatchObject({ added: [], removed: [quad] });
});

test('a node and a query give their present state, and each new one', async () => {
  const server = await startTestServer();
  const node = await openEvents(server, { node: '<urn:s1>', default: '' });
  const rows = await openEvents(server, { query: 'SELECT ?o { ?s <urn:p> ?o }', $s: 'urn:s1' });
  const ask = await openEvents(server, { query: 'ASK { <urn:s1> <urn:p> ?o }' });
  expect(await node.next()).toMatchObject({ event: 'node', data: { quads: { length: 1 } } });
  expect(await rows.next()).toMatchObject({
    event: 'answer',
    data: { head: { vars: ['o'] }, results: { bindings: [] } },
  });
  expect((await ask.next()).data.boolean).toBe(false);
  await server.update('INSERT DATA { <urn:s1> <urn:p> <urn:o> }');
  expect((await node.next()).data.quads).toHaveLength(2);
  expect((await rows.next()).data.results.bindings).toEqual([{ o: uri('urn:o') }]);
  expect((await ask.next()).data.boolean).toBe(true);
});

test('a client that comes back is told whether it has missed anything', async () => {
  const server = await startTestServer();
  const comeBack = async (id, to = server) =>
    (await (await openEvents(to, {}, { headers: { 'last-event-id': id } })).next()).event;
  const events = await openEvents(server);
  const start = await events.next();
  expect(await comeBack(start.id)).toBe('ready');
  expect(await comeBack(start.id, await startTestServer())).toBe('reset');
  await server.post('/store?default', 'application/n-triples', numberedTriples(1500, 'urn:p'));
  const [first, last] = [await events.next(), await events.next()];
  expect([first.id, first.data.isLast, last.data.isLast]).toEqual([undefined, false, true]);
  expect([await comeBack(start.id), await comeBack(last.id)]).toEqual(['reset', 'ready']);
});

test.each([
  ['subjcet=urn:a', 'no parameter "subjcet"'],
  ['node=urn:a&predicate=urn:p', 'no parameter "predicate"'],
  ['subject=a b', 'the subject is not an RDF term'],
  ['object=1 2', 'cannot be read as Turtle'],
  ['subject=nope:a', 'cannot be read as Turtle'],
  ['predicate="p"', 'cannot be a literal'],
  ['graph=urn:g&default', 'not both'],
  ['query=SELECT {', 'line 1'],
  ['query=CLEAR ALL', 'this is an update'],
])('?%s is refused', async (parameters, problem) => {
  const response = await (await startTestServer()).send(`/events?${encodeURI(parameters)}`);
  expect([response.status, response.json().detail]).toEqual([400, expect.stringContaining(problem)]);
});

test('streams have a limit of their own, and a place is free once its client has left', async () => {
  const server = await startTestServer({ limits: { eventStreams: 2, queuedQueries: 1 } });
  const [first] = [await openEvents(server), await openEvents(server, { query: 'ASK {}' })];
  expect((await server.query('ASK {}')).status).toBe(200);
  const refused = await server.send('/events');
  expect([refused.status, refused.json().detail]).toEqual([503, expect.stringContaining('eventStreams')]);
  first.close();
  await expect.poll(async () => (await server.send('/events', { method: 'HEAD' })).status).toBe(200);
});

test('a query that fails later ends its stream with the problem', async () => {
  const server = await startTestServer();
  const events = await openEvents(server, { query: 'ASK { ?s skos:broader ?o }' });
  await events.next();
  await server.send('/admin/prefixes', { method: 'PUT', headers: { 'content-type': 'application/json' }, body: '{}' });
  expect(await events.next()).toMatchObject({ event: 'problem', data: { status: 400 } });
  expect(await events.next()).toBeUndefined();
});

test.each(['event', 'heartbeat'])('a caller who has lost the right does not get the next %s', async (kind) => {
  const limits = kind === 'heartbeat' ? ['--limit', 'eventHeartbeat=20ms'] : [];
  const server = await serve([
    '--location',
    scratchDirectory(),
    '--token',
    'the-token-of-the-admin',
    '--private',
    ...limits,
  ]);
  onTestFinished(() => server.stop());
  const admin = { authorization: 'Bearer the-token-of-the-admin' };
  const asAdmin = async (method, path, body = undefined) => {
    const response = await server.send(path, { method, body, headers: admin });
    expect(response.status, response.text).toBeLessThan(300);
    return response;
  };
  expect((await server.send('/events')).status).toBe(401);
  await asAdmin('PUT', '/admin/users/ada');
  await asAdmin('PUT', '/admin/users/ada/grants/default', '{ "role": "read" }');
  const { token, id } = (await asAdmin('POST', '/admin/users/ada/tokens')).json();
  const events = await openEvents(server, {}, { headers: { authorization: `Bearer ${token}` } });
  await events.next();
  if (kind === 'heartbeat') expect((await events.next({ withHeartbeats: true })).event).toBe('heartbeat');

  await asAdmin('DELETE', `/admin/users/ada/tokens/${id}`);
  if (kind === 'event') await server.update('INSERT DATA { <urn:a> <urn:p> "secret" }', admin);
  expect(await events.next()).toMatchObject({ event: 'problem', data: { status: 401 } });
  expect(await events.next()).toBeUndefined();
});
