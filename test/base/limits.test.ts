import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LIMITS_FILE, withLimitTable } from '../../scripts/limit-table.js';
import { Repository, UsageError } from '../../src/index.js';
import { inChunks, readLines } from '../formats/helpers.js';
import { startTestServer } from '../server/support.js';
import { accessTo, answering, mockHost } from '../support/mock-host.js';
import { openRepository, withPrefixes } from '../support/repository.js';
import { scratchDirectory } from '../support/scratch.js';
import { serveProcess } from '../support/server.js';
import { workspace } from '../support/workspace.js';

const text = (length) => 'a'.repeat(length);
const nested = (open, inside, close, depth) => open.repeat(depth) + inside + close.repeat(depth);
const rdfXml = (body, doctype = '') =>
  `${doctype}<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="x:">${body}</r:RDF>`;
const load = (syntax, write) => (repository, size) => repository.load({ content: write(size), syntax, name: 'f' });
const query = (write) => async (repository, size) => (await repository.query(write(size))).toArray();
const words = (count) => Array.from({ length: count }, (_, number) => `w${number}`);
const search = (pattern) => async (repository, size) => {
  await repository.update(`INSERT DATA { <x:s> <x:p> "${words(size).join(' ')}" }`);
  return query(() => `SELECT * { ${pattern} }`)(repository);
};

/** Each makes something of the given size. */
const cases = [
  ['termLength', 'N-Triples', load('nt', (size) => `\n<x:s> <x:p> "${text(size)}" .\n`)],
  ['termLength', 'an IRI in N-Quads', load('nq', (size) => `\n<x:s> <x:p> <x:o> <x:${text(size - 2)}> .\n`)],
  ['termLength', 'Turtle', load('ttl', (size) => `\n<x:s> <x:p> "${text(size)}" .\n`)],
  ['termLength', 'RDF/XML', load('rdfxml', (size) => rdfXml(`<T><p>${text(size)}</p></T>`))],
  ['termLength', 'JSON-LD', load('jsonld', (size) => `{"x:p": "${text(size)}"}`)],
  ['termLength', 'a query', query((size) => `SELECT * { ?s ?p "${text(size)}" }`)],
  ['termLength', 'an update', (repository, size) => repository.update(`INSERT DATA { <x:s> <x:p> "${text(size)}" }`)],
  [
    'termLength',
    'a corpus',
    (repository, size) =>
      repository.loadCorpus({ words: { content: 'a\t0\t1\t1' }, docs: { content: `1\t${text(size - 2)}\n` } }),
  ],
  ['jsonLdLength', 'JSON-LD', load('jsonld', (size) => '{"x:p": 1}'.padEnd(size))],
  ['queryLength', 'a query', query((size) => 'SELECT * {}'.padEnd(size))],
  ['queryLength', 'an explained update', (repository, size) => repository.explain('CLEAR ALL'.padEnd(size))],
  ['queryNesting', 'a query', query((size) => `SELECT * ${nested('{', '', '}', size)}`)],
  ['turtleNesting', 'Turtle', load('ttl', (size) => `\n<x:s> <x:p> ${nested('[ <x:p> ', '1', ']', size)} .\n`)],
  ['jsonNesting', 'JSON-LD', load('jsonld', (size) => nested('{"x:p":', '"\\"[{"', '}', size))],
  [
    'xmlNesting',
    'RDF/XML',
    load('rdfxml', (size) =>
      rdfXml(nested('<p r:parseType="Resource">', '', '</p>', size - 2).replace(/.+/, '<T>$&</T>')),
    ),
  ],
  ['wildcardWords', 'a prefix', search('?s search:matches [ search:query "w*" ]')],
  ['wildcardWords', 'a regular expression', search('?s search:matches [ search:query "/w.+/" ]')],
  ['wildcardWords', "QLever's prefix", search('?t ql:contains-word "w*"')],
];

test.each(cases)('%s lets %s reach it, and refuses one more by name', async (name, _what, make) => {
  const repository = await openRepository({ limits: { [name]: 100 } });
  await make(repository, 100);
  await expect(make(repository, 101)).rejects.toThrow(new RegExp(`the limit ${name} is 100.*--limit ${name}=`));
});

test.each([
  {
    name: 'contextLength',
    answer: ['application/ld+json', '{"@context": {"p": "x:p"}}'],
    use: (repository, url) => repository.load({ content: `{"@context": "${url}", "p": 1}`, syntax: 'jsonld' }),
  },
  {
    name: 'serviceAnswerLength',
    answer: ['application/sparql-results+json', '{"head": {"vars": []}, "results": {"bindings": [{}]}}'],
    use: async (repository, url) => (await repository.query(`SELECT * { SERVICE <${url}> {} }`)).toArray(),
  },
  {
    name: 'silentLoadBytes',
    answer: ['text/turtle', '<x:s> <x:p> 1 .'],
    async use(repository, url) {
      const { warnings } = await repository.update(`LOAD SILENT <${url}>`);
      if (warnings.length > 0) throw new Error(warnings[0]);
    },
  },
])('$name lets a remote answer reach it, and refuses one more by name', async ({ name, answer: [type, body], use }) => {
  const [fitting, larger] = await Promise.all([100, 101].map((size) => mockHost(answering(type, body.padEnd(size)))));
  const repository = await openRepository({ limits: { [name]: 100 }, remote: accessTo(fitting, larger) });
  await use(repository, fitting.url);
  await expect(use(repository, larger.url)).rejects.toThrow(`the limit ${name} is 100`);
});

describe('over HTTP', () => {
  const model = withPrefixes('mdlc:main mdlc:timeoutQuery 10 .');
  const refusal = (name) => ({ status: 413, text: expect.stringContaining(`--limit ${name}=`) });

  test('headerBytes bounds the URL and the headers', async () => {
    const server = await startTestServer({ limits: { headerBytes: 2000 } });
    expect((await server.send(`/health?${text(1800)}`)).status).toBe(200);
    expect((await server.send(`/health?${text(2000)}`)).status).toBe(431);
    expect((await server.send('/health', { headers: { 'x-long': text(2000) } })).status).toBe(431);
  });

  test.each([
    ['PUT', '/admin/model', model],
    ['POST', '/admin/model/trace?triple=<urn:a>+<urn:p>+1', model],
    ['PATCH', '/admin/prefixes', '{}'],
  ])('modelBytes bounds %s %s', async (method, path, body) => {
    const server = await startTestServer({ limits: { modelBytes: 5000 } });
    const headers = { 'content-type': body === model ? 'text/turtle' : 'application/json' };
    const send = (size) => server.send(path, { method, headers, body: body.padEnd(size) });
    expect((await send(5000)).status).toBeLessThan(300);
    expect(await send(5001)).toMatchObject(refusal('modelBytes'));
  });

  test('readerBytes bounds only those who may not write', async () => {
    const server = await startTestServer({
      credentials: [{ role: 'write', token: 'secret' }],
      limits: { readerBytes: 100 },
    });
    expect((await server.query('ASK {}'.padEnd(100))).status).toBe(200);
    expect(await server.query('ASK {}'.padEnd(101))).toMatchObject(refusal('readerBytes'));
    expect((await server.query('ASK {}'.padEnd(101), { authorization: 'Bearer secret' })).status).toBe(200);
  });

  test('parameters counts those of the URL and the form together', async () => {
    const server = await startTestServer({ limits: { parameters: 3 } });
    const send = (path) => server.post(path, 'application/x-www-form-urlencoded', 'a&query=ASK{}');
    expect((await send('/sparql?b')).status).toBe(200);
    expect(await send('/sparql?b&c')).toMatchObject({ ...refusal('parameters'), status: 400 });
  });

  test('uploadFiles bounds the files of a form, and none of them is loaded', async () => {
    const server = await startTestServer({ limits: { uploadFiles: 3 } });
    const part = (word) => `--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n<x:s> <x:p> "${word}" .\r\n`;
    const send = (count) =>
      server.post('/store?default', 'multipart/form-data; boundary=b', `${words(count).map(part).join('')}--b--`);
    expect(await send(4)).toMatchObject(refusal('uploadFiles'));
    expect((await send(3)).json()).toMatchObject({ added: 3 });
  });
});

test.each([
  ['nt', '<x:s> <x:p> "'],
  ['ttl', '<x:s> <x:p> """'],
  ['rdfxml', rdfXml('<T><p>').replace('</r:RDF>', '')],
])('a literal that never ends is refused in %s', async (syntax, start) => {
  async function* content() {
    yield Buffer.from(start);
    for (;;) yield Buffer.from(text(65_536));
  }
  const repository = await openRepository({ limits: { termLength: 100 } });
  await expect(repository.load({ content: content(), syntax, name: 'f' })).rejects.toThrow(/^f:1.*termLength/);
});

test('entities expand as far as entityExpansion says', async () => {
  const content = rdfXml(`<T><p>${'&e;'.repeat(1000)}</p></T>`, `<!DOCTYPE r [<!ENTITY e "${text(5000)}">]>`);
  await expect((await openRepository()).load({ content })).rejects.toThrow('the limit entityExpansion');
  const raised = await openRepository({ limits: { entityExpansion: 5_000_000 } });
  expect(await raised.load({ content })).toMatchObject({ added: 2 });
});

test('a regular expression that is nested too deeply is an error, not a pattern that matches nothing', async () => {
  const ask = query((size) => `SELECT * { FILTER REGEX("a", "${nested('(', 'a', ')', size)}") }`);
  const repository = await openRepository();
  expect(await ask(repository, 250)).toHaveLength(1);
  await expect(ask(repository, 251)).rejects.toThrow('the limit regexNesting is 250; it is fixed');
});

test('long arrays of JSON-LD keep their items, their order and their lists', async () => {
  const items = words(600).map((word) => [word]);
  const content = JSON.stringify({ '@id': 'x:s', 'x:set': items, 'x:list': { '@list': items } });
  const lines = await readLines({ content, syntax: 'jsonld' });
  const valuesOf = (part) => lines.filter((line) => line.includes(part)).map((line) => line.split('"')[1]);
  expect(valuesOf('<x:set>')).toEqual(words(600));
  expect(valuesOf('#first> "')).toEqual(words(600));
  expect(valuesOf('#first> _:')).toHaveLength(600);
});

describe('compressed data', () => {
  const once = gzipSync(`#${text(1000)}\n`.repeat(17_000) + '<x:s> <x:p> <x:o> .\n', { level: 9 });
  const twice = gzipSync(once);

  test('loads however repetitive it is', async () => {
    expect(await (await openRepository()).load({ content: inChunks(once, 100) })).toMatchObject({ added: 1 });
  });

  test('is refused when its layers together grow too much, unless the limit is raised', async () => {
    await expect((await openRepository()).load({ content: twice })).rejects.toThrow('the limit decompressionRatio');
    const raised = await openRepository({ limits: { decompressionRatio: 1_000_000 } });
    expect(await raised.load({ content: twice })).toMatchObject({ added: 1 });
  });
});

test.each([
  [{ termSize: 1 }, 'there is no limit "termSize"; choose from'],
  [{ regexNesting: 1 }, 'the limit regexNesting is fixed'],
  [{ termLength: 0 }, 'a whole number from 1 up'],
  [{ termLength: '1M' }, 'a whole number from 1 up'],
  [{ queryNesting: 1001 }, 'can be 1,000 at most'],
])('the limits %j are refused', async (limits, message) => {
  await expect(Repository.open({ limits })).rejects.toThrow(UsageError);
  await expect(Repository.open({ limits })).rejects.toThrow(message);
});

test('a command takes --limit, and a bad one is a wrong call', async () => {
  const { run } = workspace({ 'a.nt': `<x:s> <x:p> "${text(1001)}" .` });
  const [refused, wrong] = await Promise.all(
    ['termLength=1k', 'termLength=big'].map((limit) => run('load', ['--limit', limit, 'a.nt'])),
  );
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/^a.nt:1: .*is 1,000 characters/) });
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining('Write a number') });
});

test('a server holds its limits in every thread, and answers 413 to what is too large', async () => {
  const limits = ['requestBytes=1KiB', 'termLength=100', 'queryNesting=2'].flatMap((limit) => ['--limit', limit]);
  const server = await serveProcess(['--location', scratchDirectory(), ...limits]);
  onTestFinished(() => server.stop());
  const refusal = (status, name) => ({ status, text: expect.stringContaining(`--limit ${name}=`) });
  expect(await server.query('ASK {}'.padEnd(1024))).toMatchObject({ status: 200 });
  expect(await server.query('ASK {}'.padEnd(1025))).toMatchObject(refusal(413, 'requestBytes'));
  expect(await server.query('ASK {{{}}}')).toMatchObject(refusal(400, 'queryNesting'));
  const upload = (type, body) => server.post('/store?default', type, body);
  expect(await upload('text/turtle', `<x:s> <x:p> "${text(101)}" .`)).toMatchObject(refusal(413, 'termLength'));
  expect(await upload('application/ld+json', `{"x:p": "${text(101)}"}`)).toMatchObject(refusal(413, 'termLength'));
});

test("the manual's table is that of the code", async () => {
  const page = readFileSync(LIMITS_FILE, 'utf8');
  expect(page).toBe(await withLimitTable(page));
});
