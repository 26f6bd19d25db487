import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { accessTo, answering, breakingOff, mockHost, redirectingTo } from '../../support/mock-host.js';
import { numberedTriples } from '../../support/product.js';
import { openRepository, sortedRowsOf, update } from '../../support/repository.js';

const ALL = 'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';
const TRIPLE = '<urn:s> <urn:p> "é" .\n';
const ROW = { s: '<urn:s>', p: '<urn:p>', o: '"é"' };

async function repositoryBeside(handle) {
  const mock = await mockHost(handle);
  // Small steps, so that a document is partly written out before its fault is met.
  return { url: mock.url, repository: await openRepository({ remote: accessTo(mock), quadsPerStep: 1000 }) };
}

describe.each(['LOAD', 'LOAD SILENT'])('%s', (load) => {
  test('adds a document that the next operation sees', async () => {
    const { url, repository } = await repositoryBeside(answering('text/turtle', TRIPLE));
    const result = await update(repository, `${load} <${url}> INTO GRAPH :g; ADD :g TO DEFAULT`);
    expect(result).toEqual({ added: 2, removed: 0, warnings: [] });
    expect(await sortedRowsOf(repository, ALL)).toEqual([ROW, { ...ROW, g: ':g' }]);
  });

  test('reads a gzipped file of unknown type, and keeps its graphs', async () => {
    const quads = gzipSync(`${TRIPLE}<urn:s> <urn:p> "é" <urn:own> .`);
    const { url, repository } = await repositoryBeside(answering('application/octet-stream', quads));
    await update(repository, `${load} <${url}/download> INTO GRAPH :g`);
    expect((await sortedRowsOf(repository, ALL)).map(({ g }) => g)).toEqual([':g', '<urn:own>']);
  });

  test('is taken back when a later operation fails', async () => {
    const { url, repository } = await repositoryBeside(answering('text/turtle', TRIPLE));
    await expect(update(repository, `${load} <${url}> INTO GRAPH :g; CREATE GRAPH :g`)).rejects.toThrow(/exists/);
    expect(await sortedRowsOf(repository, ALL)).toEqual([]);
  });
});

test('relative IRIs resolve against the last URL, and each LOAD has its own blank nodes', async () => {
  const { url, repository } = await repositoryBeside((response, request) =>
    (request.url === '/old' ? redirectingTo('/new/doc') : answering('text/turtle', '_:b <p> 1 .'))(response),
  );
  await update(repository, `LOAD <${url}/old>; LOAD <${url}/old>`);
  expect((await sortedRowsOf(repository, ALL)).map(({ p }) => p)).toEqual([`<${url}/new/p>`, `<${url}/new/p>`]);
});

describe.each([
  { name: 'is missing', handle: answering('text/html', '<html>', 404), cause: /answered 404 Not Found$/ },
  { name: 'is cut off', handle: breakingOff('text/turtle', numberedTriples(5000)), cause: /broke off its answer/ },
  {
    name: 'has a fault near its end',
    handle: answering('application/n-triples', `${numberedTriples(9000)}<urn:s> <urn:p> .`),
    cause: /\/doc:9001:\d+: /,
  },
])('a document that $name', ({ handle, cause }) => {
  const around = (load) => `INSERT DATA { :a :b 1 }; ${load}; INSERT DATA { :a :b 2 }`;

  test('fails the whole request', async () => {
    const { url, repository } = await repositoryBeside(handle);
    await expect(update(repository, around(`LOAD <${url}/doc>`))).rejects.toThrow(cause);
    expect(await sortedRowsOf(repository, ALL)).toEqual([]);
  });

  test('adds nothing under SILENT, and the rest goes on', async () => {
    const { url, repository } = await repositoryBeside(handle);
    const { warnings } = await update(repository, around(`LOAD SILENT <${url}/doc>`));
    expect(warnings).toEqual([expect.stringMatching(cause)]);
    expect((await sortedRowsOf(repository, ALL)).map(({ o }) => o)).toEqual(['1', '2']);
  });
});

describe('a JSON-LD context that is a page with a link to its JSON', () => {
  const page = (target) => (response) => {
    const link = `</a,b>; rel=next; title="x, y", <${target}>; rel="alternate"; type="application/ld+json"`;
    response.writeHead(200, { 'content-type': 'text/html', link }).end('<html>');
  };
  const site =
    (target) =>
    (response, { url }) => {
      if (url === '/') return page(target)(response);
      const document = url === '/doc' ? { '@context': '/', '@id': 'urn:s', p: 'é' } : { '@context': { p: 'urn:p' } };
      return answering('application/ld+json', JSON.stringify(document))(response);
    };

  test('is found', async () => {
    const { url, repository } = await repositoryBeside(site('docs/context.jsonld'));
    await update(repository, `LOAD <${url}/doc>`);
    expect(await sortedRowsOf(repository, ALL)).toEqual([ROW]);
  });

  test('leads to no host that is not allowed', async () => {
    const other = await mockHost(answering('application/ld+json', '{}'));
    const { url, repository } = await repositoryBeside(site(other.url));
    await expect(update(repository, `LOAD <${url}/doc>`)).rejects.toThrow(/is not allowed/);
    expect(other.requests).toEqual([]);
  });
});
