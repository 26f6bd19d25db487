import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { startTestServer } from '../support.js';

const QUERY = `query=${encodeURIComponent('SELECT ?o { <urn:s7> ?p ?o }')}`;

test('explain= gives the plan as JSON, or as text on request', async () => {
  const server = await startTestServer();
  const [scan] = (await server.send(`/sparql?${QUERY}&explain=analyze`)).json().plans[0].steps;
  expect(scan).toMatchObject({ operator: 'scan', estimatedRows: 1, measured: { rows: 1 } });
  const text = await server.send(`/sparql?${QUERY}&explain=plan&format=text`);
  expect(text.headers['content-type']).toBe('text/plain; charset=utf-8');
  expect((await server.send(`/sparql?${QUERY}&explain=perhaps`)).status).toBe(400);
});

test.each(['explain', 'explain=analyze'])(
  'an update with %s changes nothing, and needs no token',
  async (parameter) => {
    const server = await startTestServer({ token: 'secret' });
    const response = await server.post(
      `/sparql?${parameter}`,
      'application/sparql-update',
      'DELETE WHERE { ?s ?p ?o }',
    );
    expect(response.json().plans).toMatchObject([{ role: 'WHERE', steps: [{ estimatedRows: 1000 }] }]);
    expect(await server.quads()).toBe(1000);
  },
);

test('the command explains through a server', async () => {
  const { url } = await startTestServer();
  const { stdout } = await cli(['explain', '--endpoint', `${url}/sparql`, '--analyze', 'DELETE WHERE { ?s ?p ?o }']);
  expect(stdout).toMatch(/1,000 +1,000 +[\d.]+ +└─ scan \?s \?p \?o/);
});

test('the command does not pass off the answer of another store as a plan', async () => {
  const other = createServer((_request, response) => response.end('true')).listen(0, '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  const result = await cli(['explain', '--endpoint', `http://127.0.0.1:${other.address().port}/sparql`, 'ASK {}']);
  expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('sent no plan') });
});
