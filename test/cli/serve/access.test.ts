import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { parseAccessFile, readAccessFlags } from '../../../src/cli/serve/access-flags.js';
import { startTestServer } from '../../server/support.js';
import { cli, cliProcess } from '../../support/cli.js';
import { accessTo, answering, mockHost, redirectingTo } from '../../support/mock-host.js';
import { HUGE_QUERY, numberedTriples, writeFile } from '../../support/product.js';
import { withPrefixes } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';
import { serveForTest } from '../support.js';

const INSERT = 'INSERT DATA { <urn:a> <urn:p> 1 }';

test('tokens come from flags, the environment and a file, and are never shown', async () => {
  const cwd = scratchDirectory();
  writeFile(cwd, 'access', '# staff\r\nadmin file-secret Ada King\r\n');
  const env = { TRIMARAN_WRITE_TOKEN: 'env-secret' };
  const server = await serveForTest(['--private', '--read-token', 'flag-secret', '--access-file', 'access'], {
    cwd,
    env,
  });
  const statuses = async (token) => {
    const headers = { authorization: `Bearer ${token}` };
    const answers = [
      server.query('ASK {}', headers),
      server.update(INSERT, headers),
      server.send('/admin/jobs', { headers }),
    ];
    return (await Promise.all(answers)).map(({ status }) => status);
  };
  expect(await statuses('wrong-secret')).toEqual([401, 401, 401]);
  expect(await statuses('flag-secret')).toEqual([200, 403, 403]);
  expect(await statuses('env-secret')).toEqual([200, 204, 403]);
  expect(await statuses('file-secret')).toEqual([200, 204, 200]);

  const [help, badToken] = await Promise.all([
    cli(['serve', '--help'], { env }),
    cli(['serve', '--write-token', 'é-secret'], { cwd }),
  ]);
  expect(badToken.status).toBe(2);
  await server.stop();
  expect(server.output() + help.stdout + badToken.stderr).not.toContain('secret');
});

test.each([
  ['admin a\nsecret admin', /^access:2: a line is ROLE TOKEN \[NAME\], and the role is read, write or admin$/],
  ['admin', /^access:1: a token of printable ASCII/],
  ['admin # to come', /^access:1: a token of printable ASCII/],
  ['# nobody\n', /^access: the file has no token$/],
])('the access file %j is refused', (content, message) => {
  expect(() => parseAccessFile(content, 'access')).toThrow(message);
});

test.each([
  [{ readToken: 'a' }, /add --private/],
  [{ token: 'a', writeToken: 'a' }, /given twice/],
])('the flags %j are refused', async (flags, message) => {
  await expect(readAccessFlags(flags)).rejects.toThrow(message);
});

const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

test.skipIf(!hasOpenssl)('HTTPS serves the command line and its own pages, and outlives a cut answer', async () => {
  const cwd = scratchDirectory();
  const certify =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  spawnSync('openssl', certify.split(' '), { cwd });
  const ca = readFileSync(join(cwd, 'cert'));
  const swapped = serveForTest(['--tls-cert', 'key', '--tls-key', 'cert'], { cwd });
  await expect(swapped).rejects.toThrow(/HTTPS needs a certificate and its own unencrypted key/);

  const server = await serveForTest(['--tls-cert', 'cert', '--tls-key', 'key'], { cwd });
  expect(server.url).toMatch(/^https:/);
  const headers = { origin: server.url, 'content-type': 'text/turtle' };
  const upload = request(`${server.url}/store`, { method: 'POST', ca, headers, agent: false });
  const [created] = await once(upload.end('<urn:a> <urn:p> 1 .'), 'response');
  expect(created.resume().headers.location).toContain(`${server.url}/store/`);

  const trusting = { env: { NODE_EXTRA_CA_CERTS: join(cwd, 'cert') } };
  const fill = `INSERT DATA { ${numberedTriples(1000)} }`;
  expect((await cliProcess(['update', '--endpoint', `${server.url}/sparql`, fill], trusting)).status).toBe(0);

  const socket = connect({ host: '127.0.0.1', port: Number(new URL(server.url).port), ca });
  socket.write(`GET /sparql?timeout=300ms&query=${encodeURIComponent(HUGE_QUERY)} HTTP/1.0\r\n\r\n`);
  expect((await text(socket)).slice(-300)).toContain('"ERROR: this answer is incomplete');
  expect(await server.stop()).toBe(0);
});

test('a model that is sent writes nothing outside the location, loads no code and calls no host', async () => {
  const cwd = scratchDirectory();
  const other = await mockHost(answering('text/turtle', ''));
  const code = writeFile(cwd, 'code.mjs', `(await import('node:fs')).writeFileSync('loaded', ''); export default {};`);
  const [outside, module] = [JSON.stringify(join(cwd, 'outside')), pathToFileURL(code)];
  const server = await serveForTest(['--location', 'store'], { cwd });
  await server.update('INSERT DATA { <urn:a> <urn:p> "pear", <urn:b> }');
  const service = `SERVICE <${other.url}> { ?s ?p ?o }`;
  const text = 'mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode';
  const models = {
    [`${text} ; mdlc:dirLocation ${outside} ] ; mdlc:dumpLocation ${outside} .`]: 200,
    [`${text} ; mdlc:dirLocation "../outside" ; mdlc:engineUrl "${other.url}" ] .`]: 200,
    [`${text} ] . <urn:model> <http://www.w3.org/2002/07/owl#imports> <${other.url}>, <${module}> .`]: 200,
    [`${text} ; mdlc:engine mdlc:openSearchEngine ; mdlc:engineUrl "${other.url}" ] .`]: 400,
    [`${text} ; mdlc:luceneReindexQuery "SELECT ?s ?p ?o { ${service} }" ] .`]: 400,
    [`${text} ; mdlc:analyzer "${code}" ] .`]: 400,
    [`${text} ; mdlc:engine <${module}> ] .`]: 400,
    [`mdlc:main mdlc:node [ mdlc:type <${module}> ] .`]: 400,
    [`mdlc:main mdlc:node [ mdlc:type mdlc:pathSearchNode ; mdlc:edgeQuery "SELECT ?start ?end { ?start ?p ?end FILTER EXISTS { ${service} } }" ] .`]: 400,
  };
  for (const [model, status] of Object.entries(models)) {
    const body = withPrefixes(model);
    await server.send('/admin/model/trace?triple=<urn:a>+<urn:p>+1', { method: 'POST', body });
    await server.send('/admin/model?dry-run', { method: 'PUT', body });
    expect([model, (await server.send('/admin/model', { method: 'PUT', body })).status]).toEqual([model, status]);
  }
  expect(other.requests).toEqual([]);
  expect(readdirSync(cwd).sort()).toEqual(['code.mjs', 'store']);
});

test('no way of reaching a host follows a redirect to one that is not allowed', async () => {
  const other = await mockHost(answering('text/turtle', ''));
  const allowed = await mockHost(redirectingTo(other.url, 307));
  const server = await startTestServer({ remote: accessTo(allowed) });
  const answers = [
    await server.query(`ASK { SERVICE <${allowed.url}> { ?s ?p ?o } }`),
    await server.update(`LOAD <${allowed.url}>`),
    await server.post('/store', 'application/ld+json', JSON.stringify({ '@context': allowed.url, '@id': 'urn:a' })),
  ];
  for (const answer of answers) expect(answer.json().detail).toMatch(/redirects to .* not allowed/);
  // Anyone who may read may have an update explained.
  await server.post('/sparql?explain=analyze', 'application/sparql-update', `LOAD <${allowed.url}>`);
  expect([allowed.requests.length, other.requests.length]).toEqual([3, 0]);
});
