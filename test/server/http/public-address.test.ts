import { expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { client } from '../../support/client.js';
import { writeFile } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';
import { behindProxy } from './proxy.js';

const CREDENTIALS = ['write', 'admin'].map((role) => ({ role, token: `${role}-secret` }));
const headers = { authorization: 'Bearer admin-secret' };

test('every address that the server gives leads back through the proxy', async () => {
  const { url, send, post, direct } = await behindProxy({ credentials: CREDENTIALS });
  const follow = (location) => client(new URL(location, url).href).send('', { headers });

  const created = await post('/store', 'text/turtle', '<urn:a> <urn:p> "new" .', headers);
  expect(created.headers.location).toContain(`${url}/store/`);
  expect((await follow(created.headers.location)).text).toContain('"new"');

  const job = await send('/admin/reindex', { method: 'POST', headers: { ...headers, prefer: 'respond-async' } });
  expect((await follow(job.headers.location)).json().id).toBe(job.json().id);

  expect((await send('/sparql')).text).toContain(`<${url}/sparql>`);
  expect((await send('/admin/openapi.json', { headers })).json().servers).toEqual([{ url }]);
  expect((await send('/query')).json().detail).toContain('queries go to /rdf/sparql');
  expect((await direct.send('/rdf/sparql')).json().detail).toContain('the proxy must take /rdf off');
});

test('the command line works through the proxy, with a token from a file', async () => {
  const { url, send } = await behindProxy({ credentials: CREDENTIALS });
  const cwd = scratchDirectory();
  writeFile(cwd, 'token', 'write-secret\n');
  writeFile(cwd, 'a.ttl', '@prefix fruit: <urn:fruit:> . fruit:pear fruit:is "ripe" .');
  const load = await cli(['load', '--endpoint', url, '--token-file', 'token', 'a.ttl'], { cwd });
  expect(load).toMatchObject({ status: 0, stderr: '' });
  expect((await send('/prefixes')).json().fruit).toBe('urn:fruit:');

  const refused = await cli(['reindex', '--endpoint', `${url}/sparql`, '--token-file', 'token'], { cwd });
  expect(refused.stderr).toMatch(/403 Forbidden: this needs a token with the role admin/);
  expect(refused.stderr).not.toContain('secret');
});
