import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { rdfFilesIn } from '../../../src/cli/load/folder-files.js';
import { workspace } from '../../support/workspace.js';

const DUMP = 'store/hdt-store/dump/2026-01-31 120000';
const TRIPLE = '_:b <urn:p> "x" .\n';

test('a folder gives its RDF files once each, and reports the others', async () => {
  const { cwd } = workspace({
    'a.TTL': 'at fault',
    'deep/b.nt.gz': gzipSync(TRIPLE),
    'deep/c.json': '{"@context": "http://127.0.0.1:1/context", "name": "x"}',
    'deep/export': TRIPLE,
    'deep/turtle.txt': '# at fault too\r\n@prefix ex: <urn:ex:> . ex:a .',
    '.git/c.nt': TRIPLE,
    'logo.png': Buffer.from([0x89, 0x50, 0x4e, 0x47, 0xff]),
    'notes.txt': 'Some notes.',
    'package.json': '{"name": "x"}',
    'pom.xml': '<project xmlns="urn:maven"/>',
    'model.ttl': TRIPLE,
    'store/store.mdb': '',
    'store/store.mdb-lock': '',
    'store/repo_model.ttl': TRIPLE,
    [`${DUMP}/store.hdt`]: '',
  });
  symlinkSync(cwd, join(cwd, 'deep/loop'));
  const passedOver = [];
  const files = await rdfFilesIn(cwd, {
    model: join(cwd, 'model.ttl'),
    parsers: [],
    onPassedOver: (file) => passedOver.push(file),
  });
  const paths = (...names) => names.map((name) => join(cwd, name));
  expect(files).toEqual(paths('a.TTL', 'deep/b.nt.gz', 'deep/c.json', 'deep/export', 'deep/turtle.txt'));
  expect(passedOver).toEqual(paths('.git', 'logo.png', 'notes.txt', 'package.json', 'pom.xml', DUMP));
  expect(await rdfFilesIn(join(cwd, DUMP), { parsers: [] })).toEqual(paths(`${DUMP}/store.hdt`));
});

test('a folder, a URL and standard input are one load, each with blank nodes of its own', async () => {
  const server = createServer((request, response) => {
    if (request.url === '/moved') response.writeHead(303, { Location: '/docs/here' }).end();
    else response.writeHead(200, { 'Content-Type': 'text/turtle' }).end(`${TRIPLE} <#it> <urn:from> "web" .`);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;

  const { run, csv } = workspace({ 'a.nt': TRIPLE, 'more/b.nt': TRIPLE, 'README.md': '# Data' });
  expect(await run('load', ['.', `${origin}/moved`, '-'], TRIPLE)).toEqual({
    status: 0,
    stdout: expect.stringContaining('loaded 5 statements (5 new) from 4 files (1 passed over)'),
    stderr: 'warning: passed over README.md: it is not RDF\n',
  });
  expect(await csv('SELECT ?s { ?s <urn:from> "web" }')).toBe(`s\r\n${origin}/docs/here#it\r\n`);
});
