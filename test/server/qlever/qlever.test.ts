import { expect, test } from 'vitest';
import { ENDLESS_QUERY } from '../../support/product.js';
import { startTestServer } from '../support.js';

const QLEVER = { accept: 'application/qlever-results+json' };
const NUMBERS = 'SELECT ?s { ?s <urn:number> ?n FILTER(STRLEN(?n) = 2) } ORDER BY ?n LIMIT 50';
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const url = (parameters, path = '/') => `${path}?${new URLSearchParams(parameters)}`;

function uploadFiles(address, method, files) {
  const body = new FormData();
  for (const [field, name, content] of files) body.append(field, new Blob([content]), name);
  return fetch(address, { method, body });
}

test("QLever's JSON has the first rows, the totals and the execution tree", async () => {
  const server = await startTestServer();
  const answer = await server.send(url({ query: NUMBERS, send: 2 }), { headers: QLEVER });
  expect(answer.headers['content-type']).toBe(QLEVER.accept);
  expect(answer.json()).toMatchObject({
    query: NUMBERS,
    status: 'OK',
    warnings: [],
    selected: ['?s'],
    res: [['<urn:s10>'], ['<urn:s11>']],
    resultSizeExported: 2,
    resultSizeTotal: 50,
    resultsize: 50,
    time: { total: expect.stringMatching(/^\d+ms$/), computeResult: expect.stringMatching(/^\d+ms$/) },
  });
  const root = answer.json().runtimeInformation.query_execution_tree;
  expect(root).toMatchObject({ result_rows: 50, result_cols: 1, column_names: ['?s'], cache_status: 'computed' });
  const leafOf = (node) => (node.children.length === 0 ? node : leafOf(node.children[0]));
  expect(leafOf(root)).toMatchObject({ description: expect.stringContaining('scan'), result_rows: 1000 });
});

test.each([
  {
    query: 'SELECT ?v { VALUES ?v { "a\\"b" "c"@en 1 UNDEF } }',
    selected: ['?v'],
    res: [['"a"b"'], ['"c"@en'], [`"1"^^<${XSD}integer>`], [null]],
  },
  { query: 'ASK { ?s ?p "7" }', selected: ['?result'], res: [[`"true"^^<${XSD}boolean>`]] },
  {
    query: 'CONSTRUCT WHERE { ?s ?p "7" }',
    selected: ['?subject', '?predicate', '?object'],
    res: [['<urn:s7>', '<urn:number>', '"7"']],
  },
  { query: 'SELECT * { ?s ?p "none" }', selected: ['?s', '?p'], res: [] },
  {
    query:
      'SELECT ?t ?ql_matchingword_t_99 ?n { ?t ql:contains-word "99*" ; ql:contains-entity ?n FILTER(?n = "991") }',
    selected: ['?t', '?ql_matchingword_t_99', '?n'],
    res: [['991', '991', '"991"']],
  },
])("$query in QLever's JSON", async ({ query, selected, res }) => {
  const server = await startTestServer();
  const answer = await server.send(url({ query, action: 'qlever_json_export' }, '/sparql'));
  expect(answer.json()).toMatchObject({ selected, res, resultsize: res.length });
});

test("`send` cuts SPARQL JSON but no other format, and only QLever's requests get `meta`", async () => {
  const server = await startTestServer();
  for (const send of [0, 3]) {
    const { results, meta } = (await server.send(url({ query: NUMBERS, send }))).json();
    expect([results.bindings.length, meta]).toEqual([
      send,
      { 'query-time-ms': expect.any(Number), 'result-size-total': 50 },
    ]);
  }
  const csv = await server.send(url({ query: NUMBERS, send: 3, action: 'csv_export' }), { headers: QLEVER });
  expect(csv.text.trim().split('\r\n')).toHaveLength(51);
  expect((await server.query(NUMBERS)).json()).not.toHaveProperty('meta');
});

test.each([
  {
    parameters: { query: 'SELECT * {\r\n "😀" ?p ?o oops }' },
    status: 400,
    body: { metadata: { startIndex: 23, stopIndex: 26, line: 2, positionInLine: 11 } },
  },
  {
    parameters: { query: ENDLESS_QUERY, timeout: '4100us' },
    status: 429,
    body: { exception: 'the time limit of 0.0041 s has passed' },
  },
  { parameters: { query: NUMBERS, send: '-1' }, status: 400 },
  { parameters: { query: NUMBERS, action: 'binary_export' }, status: 400 },
  { parameters: { cmd: 'dance' }, status: 400 },
])("$parameters gives $status in QLever's form", async ({ parameters, status, body }) => {
  const answer = await (await startTestServer()).send(url(parameters), { headers: QLEVER });
  expect(answer.status).toBe(status);
  expect(answer.json()).toMatchObject({
    query: parameters.query ?? '',
    status: 'ERROR',
    exception: expect.any(String),
    resultsize: 0,
    time: { total: expect.any(Number) },
    ...body,
  });
});

test('`access-token` counts in a URL or a form, must be right, and must agree with the header', async () => {
  const entries = [];
  const server = await startTestServer({ token: 'secret', logRequests: true, log: (entry) => entries.push(entry) });
  const post = async (fields, headers) =>
    (await server.post('/', 'application/x-www-form-urlencoded', String(new URLSearchParams(fields)), headers)).status;
  const update = 'INSERT DATA { <urn:a> <urn:b> <urn:c> }';
  expect(await post({ update }, QLEVER)).toBe(403);
  expect(await post({ query: 'ASK {}', 'access-token': 'wrong' })).toBe(403);
  expect(await post({ query: 'ASK {}' }, { ...QLEVER, authorization: 'Bearer wrong' })).toBe(403);
  expect(await post({ update, 'access-token': 'secret' }, { authorization: 'Bearer other' })).toBe(400);
  expect(await post({ cmd: 'clear-cache-complete' })).toBe(403);
  expect(await post({ query: 'ASK {}', timeout: '1h' }, QLEVER)).toBe(403);
  expect((await server.send('/admin/status?access-token=secret')).status).toBe(401);
  expect(await server.quads()).toBe(1000);

  expect(await post({ query: 'ASK {}', timeout: '1h', 'access-token': 'secret' })).toBe(200);
  expect(await post({ cmd: 'clear-cache-complete', 'access-token': 'secret' })).toBe(200);
  expect(await post({ update, 'access-token': 'secret' })).toBe(204);
  expect(await server.quads()).toBe(1001);
  expect((await server.post('/?access-token=secret', 'application/sparql-update', 'CLEAR NAMED')).status).toBe(204);
  expect((await server.send('/store?access-token=secret', { method: 'DELETE' })).status).toBe(204);
  expect(await server.quads()).toBe(0);
  expect(JSON.stringify(entries)).not.toContain('secret');
});

test('cmd=stats counts the data, and names it by the files that it came from', async () => {
  const server = await startTestServer();
  const stats = async () => (await server.send('/?cmd=stats')).json();
  await uploadFiles(`${server.url}/store`, 'POST', [['file', 'old.nt', '<urn:x> <urn:y> <urn:z> .']]);
  await uploadFiles(`${server.url}/store`, 'PUT', [
    ['file', 'a.nt', '<urn:a> <urn:p> "one" .\n<urn:a> <urn:q> "two" .'],
    ['file', 'b.nq', '<urn:a> <urn:p> "one" <urn:g> .\n<urn:b> <urn:p> "one" <urn:g> .'],
  ]);
  await uploadFiles(`${server.url}/admin/corpus`, 'PUT', [
    ['words', 'words.tsv', 'pear\t0\t1\t1\n<urn:a>\t1\t1\t1\ntree\t0\t1\t1\n'],
    ['docs', 'docs.tsv', '1\tpear tree\n'],
  ]);
  expect(await stats()).toMatchObject({
    'name-index': 'a.nt, b.nq',
    'name-text-index': 'words.tsv',
    'num-triples-normal': 3,
    'num-subjects-normal': 2,
    'num-predicates-normal': 2,
    'num-objects-normal': 2,
    'num-text-records': 1,
    'num-word-occurrences': 2,
    'num-entity-occurrences': 1,
  });
  await server.update('CLEAR ALL');
  expect(await stats()).toMatchObject({ 'name-index': '', 'num-triples-normal': 0 });
});

test('a name that is given counts for more, and the cache is always empty', async () => {
  const server = await startTestServer({ name: 'Numbers' });
  expect((await server.send('/sparql?cmd=stats')).json()).toMatchObject({
    'name-index': 'Numbers',
    'num-text-records': 1000,
  });
  expect((await server.send('/?cmd=get-settings')).json()).toEqual({
    'cache-max-size': '0 GB',
    'default-query-timeout': '300s',
  });
  for (const cmd of ['cache-stats', 'clear-cache']) {
    expect((await server.send(url({ cmd }))).json()).toMatchObject({
      'num-results-unpinned': 0,
      'cache-size-pinned': 0,
    });
  }
});

test("QLever's web page may send its headers, reads what an update did, and downloads a graph as a table", async () => {
  const server = await startTestServer({ cors: ['*'] });
  const preflight = await server.send('/', { method: 'OPTIONS', headers: { origin: 'https://ui.example' } });
  expect(preflight.headers['access-control-allow-headers'].split(', ')).toContain('Query-Id');

  const update = 'DELETE WHERE { ?s ?p "7" } ; INSERT DATA { <urn:a> <urn:b> "x", "y" }';
  expect((await server.post('/', 'application/sparql-update', update, QLEVER)).json()).toMatchObject({
    update,
    status: 'OK',
    warnings: [],
    'delta-triples': { operation: { inserted: 2, deleted: 1 } },
  });

  const table = await server.send(url({ query: 'CONSTRUCT WHERE { ?s ?p "x" }', action: 'tsv_export' }));
  expect(table.text).toBe('?subject\t?predicate\t?object\n<urn:a>\t<urn:b>\t"x"\n');
});
