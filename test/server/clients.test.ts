/** Clients that know nothing of Trimaran. */
import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { SparqlEndpointFetcher } from 'fetch-sparql-endpoint';
import { expect, onTestFinished, test } from 'vitest';
import { writeFile } from '../support/product.js';
import { scratchDirectory } from '../support/scratch.js';
import { serve } from '../support/server.js';

const HAS_CURL = spawnSync('curl', ['--version']).status === 0;

const MODEL = `@prefix mdlc: <http://the-qa-company.com/modelcompiler/> .
  mdlc:main mdlc:dumpLocation "\${locationHDT}dump"^^mdlc:parsedString ; mdlc:node [ mdlc:type mdlc:luceneNode ] .`;

async function startServer() {
  const directory = scratchDirectory();
  mkdirSync(join(directory, 'data'));
  writeFile(directory, 'data/repo_model.ttl', MODEL);
  const server = await serve(['--location', 'data', '--name', 'Fruit'], { cwd: directory });
  onTestFinished(() => server.stop());
  return { server, directory };
}

test('fetch-sparql-endpoint updates, selects, asks and constructs, by each of its methods', async () => {
  const { server } = await startServer();
  const styles = [{}, { method: 'GET' }, { directPost: true }];
  for (const [path, options] of ['/api/endpoint/sparql', '/sparql', '/'].flatMap((path) =>
    styles.map((style) => [path, style]),
  )) {
    const [client, url] = [new SparqlEndpointFetcher(options), server.url + path];
    const label = `Poire “${path} ${Object.keys(options)}”`;
    await client.fetchUpdate(url, `CLEAR ALL ; INSERT DATA { <urn:pear> rdfs:label "${label}"@fr }`);
    const rows = await (await client.fetchBindings(url, 'SELECT ?o { ?s ?p ?o }')).toArray();
    expect(rows.map(({ o }) => [o.value, o.language])).toEqual([[label, 'fr']]);
    expect(await client.fetchAsk(url, 'ASK { ?s search:matches [ search:query "poire" ] }')).toBe(true);
    const triples = await (await client.fetchTriples(url, 'CONSTRUCT WHERE { ?s ?p ?o }')).toArray();
    expect(triples.map(({ object }) => object.value)).toEqual([label]);
  }
  expect((await server.send('/?cmd=stats')).json()['name-index']).toBe('Fruit');
});

test.skipIf(!HAS_CURL)("curl calls each of qEndpoint's routes", async () => {
  const { server, directory } = await startServer();
  const curl = async (route, ...args) => {
    const command = ['--silent', '--fail', '--noproxy', '*', `${server.url}/api/endpoint/${route}`, ...args];
    return (await promisify(execFile)('curl', command)).stdout;
  };
  const json = async (...args) => JSON.parse(await curl(...args));
  const names = () =>
    curl('sparql', '-H', 'Accept: text/csv', '--data-urlencode', 'query=SELECT ?o { ?s ex:name ?o } ORDER BY ?o');
  const prefixes = { a: 'urn:a:', ex: 'http://example.org/' };
  const file = writeFile(directory, 'fruit.trig', '<urn:g> { <urn:pear> <http://example.org/name> "pear" }');

  expect(await curl('')).toBe('ok');
  expect(await json('setprefixes', '-H', 'Content-Type: application/json', '-d', JSON.stringify(prefixes))).toEqual(
    prefixes,
  );
  expect(await curl('prefixes')).toBe(JSON.stringify(prefixes));
  expect(await json('load', '-F', `file=@${file}`)).toEqual({ loaded: true });
  expect(await json('sparql', '-d', 'INSERT DATA { <urn:fig> ex:name "fig" }')).toEqual({ ok: true });
  expect(await json('update', '-G', '--data-urlencode', 'query=INSERT DATA { <urn:yam> ex:name "yam" }')).toEqual({
    ok: true,
  });
  expect(await names()).toBe('o\r\nfig\r\npear\r\nyam\r\n');
  expect(await json('format', '-d', 'ask{?s ex:name ?o}')).toEqual({ query: 'ASK {\n  ?s ex:name ?o\n}\n' });
  expect(await json('reindex')).toEqual({ completed: true });
  expect(await json('lucenes')).toEqual({ indexes: [null] });
  expect(await json('has_index')).toEqual({ hasLuceneIndex: true });
  expect(await json('merge')).toEqual({ completed: true });
  expect(await json('is_merging')).toEqual({ merging: false });

  expect(await json('dump')).toEqual({ completed: true });
  await expect.poll(() => json('is_dumping'), { timeout: 20_000 }).toEqual({ dumping: false });
  const dumps = join(directory, 'data/hdt-store/dump');
  const [folder] = readdirSync(dumps);
  expect(folder).toMatch(/^\d{4}-\d\d-\d\d \d{6}$/);
  await curl('sparql', '-d', 'CLEAR ALL');
  expect(await json('load', '-F', `file=@${join(dumps, folder, 'store.hdt')}`)).toEqual({ loaded: true });
  expect(await names()).toBe('o\r\nfig\r\npear\r\nyam\r\n');
});
