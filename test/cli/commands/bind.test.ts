import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { scratchDirectory } from '../../support/scratch.js';
import { serveForTest } from '../support.js';

const INSERT = 'INSERT DATA { ?s rdfs:label ?label }';
const SEARCH = 'SELECT ?s { ?s search:matches [ search:query ?text ] }';

test('--bind and $name give values to variables, on a location and on a server', async () => {
  const location = scratchDirectory();
  const written = await cli([
    'update',
    '--location',
    location,
    '--bind',
    's=_:ada',
    '--bind',
    'label="Ada = 1"@en',
    INSERT,
  ]);
  expect(written).toMatchObject({ status: 0, stderr: '' });

  const server = await serveForTest(['--location', location]);
  const send = (path, fields) =>
    server.post(path, 'application/x-www-form-urlencoded', `${new URLSearchParams(fields)}`);
  expect((await send('/sparql', { update: INSERT, $s: '<urn:bea>', $label: '"Bea"' })).status).toBe(204);
  const found = await cli([
    'query',
    '--endpoint',
    `${server.url}/sparql`,
    '--format',
    'tsv',
    '--bind',
    'text="bea"',
    SEARCH,
  ]);
  expect(found.stdout).toBe('?s\n<urn:bea>\n');

  const removal = ['--bind', 's=<urn:bea>', 'DELETE WHERE { ?s ?p ?o }'];
  expect(await cli(['update', '--endpoint', `${server.url}/sparql`, ...removal])).toMatchObject({ status: 0 });
  const left = await send('/sparql', { query: 'SELECT ?o { ?s ?p ?o }' });
  expect(left.json().results.bindings).toHaveLength(1);

  for (const path of ['/sparql', '/api/endpoint/sparql']) {
    const answer = await send(path, { query: 'SELECT ?o { ?s ?p ?o }', $s: '_:ada', $p: 'rdfs:label' });
    expect(answer.json().results.bindings.map(({ o }) => o.value)).toEqual(['Ada = 1']);
  }
  for (const [fields, problem] of [
    [{ $text: 'bea' }, /write a text in quotes/],
    [{ $text: '"a", "b"' }, /must be just one/],
    [{ $txet: '"bea"' }, /no variable of that name/],
  ]) {
    const refusal = await send('/sparql', { query: SEARCH, ...fields });
    expect([refusal.status, refusal.json().detail]).toEqual([400, expect.stringMatching(problem)]);
  }
});

test('an update with --bind is not sent to another kind of server, which might run it unbound', async () => {
  const received = [];
  const foreign = createServer((request, response) => {
    received.push(request.headers['content-type']);
    response.setHeader('Content-Type', 'application/sparql-results+json').end('{"head":{},"boolean":true}');
  });
  await once(foreign.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => foreign.close());

  const endpoint = `http://127.0.0.1:${foreign.address().port}/sparql`;
  const refused = await cli(['update', '--endpoint', endpoint, '--bind', 's=<urn:a>', 'DELETE WHERE { ?s ?p ?o }']);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('the update was not sent') });
  expect(received).toEqual(['application/sparql-query']);
});
