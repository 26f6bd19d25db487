import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unmergedChanges } from '../../../src/cli/load/qendpoint/unmerged-changes.js';
import { hdtOf } from '../../formats/hdt/hdt-samples.js';
import { cli } from '../../support/cli.js';
import { withPrefixes } from '../../support/repository.js';
import { workspace } from '../../support/workspace.js';

const HDT = await hdtOf('<http://q.org/a> <http://q.org/name> "Ada Lovelace" .');
const MODEL = withPrefixes(`mdlc:main mdlc:node [ mdlc:type mdlc:luceneNode ; search:indexid :names ;
  mdlc:dirLocation "\${locationNative}lucene"^^mdlc:parsedString ] .`);

/** The header of one of RDF4J's B-trees. */
const tree = (root) => Buffer.from([...Buffer.from('btf'), 1, 0, 0, 8, 0, 0, 0, 0, 17, 0, 0, 0, root]);
const deletions = (word) => Buffer.from([0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, word]);

function nativeStore(name) {
  const others = 'values.dat values.id values.hash namespaces.dat contexts.dat nativerdf.ver triples.prop txn-status';
  return Object.fromEntries([
    ...['spoc', 'posc', 'cosp'].map((order) => [`native-store/${name}/triples-${order}.dat`, tree(0)]),
    ...[...others.split(' '), 'triples-spoc.alloc', 'lock/process'].map((file) => [
      `native-store/${name}/${file}`,
      'x',
    ]),
  ]);
}

/** As it is after a merge, in the folder `q`. */
function withDirectory(changes = {}, others = {}) {
  const files = {
    'repo_model.ttl': MODEL,
    'prefixes.sparql': '# Prefixes\r\nPREFIX q: <http://q.org/>\r\nPREFIX schema: <http://q.org/schema/>\r\n',
    'logs/logs.output': 'started',
    'hdt-store/index_dev.hdt': HDT,
    'hdt-store/index_dev.hdt.index.v1-1': 'x',
    'hdt-store/bitX': deletions(1),
    'hdt-store/triples-delete.arr': deletions(0),
    'native-store/which_store.check': 'true',
    'native-store/lucene/segments_2': 'x',
    'native-store/lucene/_0_Lucene84_0.doc': 'x',
    ...nativeStore('A'),
    ...nativeStore('B'),
    ...changes,
  };
  const present = Object.entries(files).filter(([, content]) => content !== undefined);
  return workspace({ ...Object.fromEntries(present.map(([name, content]) => [`q/${name}`, content])), ...others });
}

test.each([
  ['native-store/B/triples-spoc.dat', tree(1), 'holds triples'],
  ['native-store/A/triples-posc.dat', 'cut', 'may hold triples'],
  ['native-store/nativeglobal/values.dat', 'x', 'may hold triples'],
  ['native-store/A/_added.nt', 'x', 'may hold triples'],
  ['native-store/lmdb/triples/data.mdb', 'x', 'may hold triples'],
  ['hdt-store/triples-delete.arr', deletions(4), 'marks triples as deleted'],
  ['hdt-store/triples-delete-cpy.arr', deletions(1), 'marks triples as deleted'],
  ['hdt-store/previous_merge', '2', 'shows that a merge is not finished'],
])('%s is a sign of unmerged changes', async (file, content, finding) => {
  const directory = join(withDirectory({ [file]: content }).cwd, 'q');
  expect(await unmergedChanges(directory)).toEqual([`${join(directory, file)} ${finding}`]);
});

test('serve prints the command that imports the data, the model and the prefixes, and neither writes there', async () => {
  const { cwd } = withDirectory();
  const listing = () => readdirSync(join(cwd, 'q'), { recursive: true }).sort();
  const before = listing();
  const refusal = await cli(['serve', '--location', 'q', '--port', '0'], { cwd });
  expect(refusal.status).toBe(1);
  const loaded = await cli(/trimaran (load .*)/.exec(refusal.stderr)[1].split(' '), { cwd });
  expect(loaded).toMatchObject({ status: 0, stdout: expect.stringContaining('repo_model.ttl and prefixes.sparql') });
  expect(listing()).toEqual(before);

  const search = `SELECT ?s (schema: AS ?schema) { ?s q:name [] ;
    search:matches [ search:query "ada" ; search:indexid <http://example.org/names> ] }`;
  const { stdout } = await cli(['query', '--location', 'q-trimaran', '--format', 'csv', search], { cwd });
  expect(stdout).toBe('s,schema\r\nhttp://q.org/a,http://q.org/schema/\r\n');
  expect(readFileSync(join(cwd, 'q-trimaran/repo_model.ttl'), 'utf8')).toBe(MODEL);
});

test('unmerged changes stop the load before a store is made, unless they are ignored', async () => {
  const { cwd, run } = withDirectory({ 'native-store/A/triples-spoc.dat': tree(1) });
  expect(await run('load', ['q'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/left behind[^]*--ignore-unmerged/),
  });
  expect(existsSync(join(cwd, 'store'))).toBe(false);
  expect(await run('load', ['--ignore-unmerged', 'q'])).toMatchObject({
    stdout: expect.stringContaining('loaded 1 statement'),
    stderr: expect.stringContaining('warning: unmerged changes are left behind'),
  });
});

test.each([
  ['hdt-store/index_dev.hdt', undefined, 'no other storage mode can be read'],
  ['repo_model.ttl', 'at fault', 'repo_model.ttl:1:1'],
  ['prefixes.sparql', '\nPREFIX q <x:>', 'prefixes.sparql:2:'],
])('a missing or bad %s makes no store', async (file, content, problem) => {
  const { cwd, run } = withDirectory({ [file]: content });
  expect(await run('load', ['--ignore-unmerged', 'q'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(problem),
  });
  expect(existsSync(join(cwd, 'store'))).toBe(false);
});

test('a store keeps its model if the HDT file is damaged, and a directory within a folder is passed over', async () => {
  const { cwd, run } = withDirectory(
    { 'hdt-store/index_dev.hdt': HDT.subarray(0, -1) },
    { 'a.nt': '<x:s> <x:p> <x:o> .' },
  );
  expect((await run('load', ['.'])).stderr).toContain('passed over q: it is a qEndpoint data directory');
  const model = readFileSync(join(cwd, 'store/repo_model.ttl'), 'utf8');
  expect((await run('load', ['q'])).stderr).toContain('cut short');
  expect(readFileSync(join(cwd, 'store/repo_model.ttl'), 'utf8')).toBe(model);
});

test('a model and an HDT file are enough in their places, and elsewhere the model is not left out in silence', async () => {
  const { run } = workspace({
    'q/repo_model.ttl': MODEL,
    'q/hdt-store/index_dev.hdt': HDT,
    'flat/repo_model.ttl': MODEL,
    'flat/data.hdt': HDT,
  });
  expect((await run('load', ['q'])).stdout).toContain('took over repo_model.ttl');
  expect((await run('load', ['flat'])).stderr).toContain(
    'repo_model.ttl: it is a model; to use it, give it with --model',
  );
});
