/** Which dependencies the built product loads. Each one more delays a start by up to a tenth of a second. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { BIN, cli } from '../support/cli.js';
import { scratchDirectory } from '../support/scratch.js';

const REPORTER = new URL('report-packages.js', import.meta.url).href;
const DEPENDENCIES = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

const OF_ENGINE = ['@noble/hashes', 'fastest-levenshtein', 'n3', 're2js', 'sparqljs', 'tinyqueue'];
const DATA = 'INSERT DATA { <urn:a> rdfs:label "pear" ; geo:asWKT "POINT(1 2)"^^geo:wktLiteral }';

async function dependenciesLoadedBy(args, watch = (child) => child.stdout.resume()) {
  const child = spawn(process.execPath, ['--import', REPORTER, ...args], { stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  watch(child);
  const [[status], stderr, report] = await Promise.all([once(child, 'exit'), text(child.stderr), text(child.stdio[3])]);
  expect(status, stderr).toBe(0);
  return new Set(JSON.parse(report).filter((name) => DEPENDENCIES.includes(name)));
}

function dependenciesOfLibrary(statements) {
  const script = `import { Repository } from 'trimaran';
    const repository = await Repository.open();
    await repository.update('${DATA}');
    ${statements};
    await repository.close();`;
  return dependenciesLoadedBy(['--input-type=module', '--eval', script]);
}

test('--help loads only the parser of arguments', async () => {
  expect(await dependenciesLoadedBy([BIN, '--help'])).toEqual(new Set(['commander']));
});

test('a small query loads only what the engine and a folder need', async () => {
  const location = scratchDirectory();
  await cli(['update', '--location', location, DATA]);
  const loaded = await dependenciesLoadedBy([BIN, 'query', '--location', location, 'SELECT * { ?s ?p ?o }']);
  expect(loaded).toEqual(new Set([...OF_ENGINE, 'commander', 'lmdb', 'negotiator']));
});

test("a server's main thread leaves the engine to the others", async () => {
  const loaded = await dependenciesLoadedBy([BIN, 'serve', '--location', scratchDirectory(), '--port', '0'], (child) =>
    child.stdout.on('data', (chunk) => String(chunk).includes('listening on') && child.kill()),
  );
  expect(loaded).toEqual(new Set(['@noble/hashes', 'commander', 'express', 'negotiator', 'prom-client']));
});

test('a store in memory loads only the engine', async () => {
  const loaded = await dependenciesOfLibrary('await repository.match().toArray()');
  expect(loaded).toEqual(new Set(OF_ENGINE));
});

test('the first geof: call loads the geometry libraries', async () => {
  const loaded = await dependenciesOfLibrary(
    "await repository.query('ASK { ?s geo:asWKT ?shape FILTER(geof:isSimple(?shape)) }')",
  );
  expect(loaded).toEqual(new Set([...OF_ENGINE, 'geographiclib-geodesic', 'jsts']));
});

test('a new model loads ajv, and the stemmers if it names a language', async () => {
  const model = 'mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode ; mdlc:analyzer "en" ] .';
  const loaded = await dependenciesOfLibrary(`await repository.setModel({ text: '${model}' })`);
  expect(loaded).toEqual(new Set([...OF_ENGINE, 'ajv', 'snowball-stemmers', 'stopword']));
});
