import { createHash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { compact, namedNode, Repository, restore, UsageError } from '../../../src/index.js';
import { CHUNK_BYTES } from '../../../src/repository/files/file-section.js';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { asynchronousBackend } from '../../support/backends.js';
import { rounds, seededRandom } from '../../support/random.js';
import { openRepository } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';

/** More than one step of chunks. */
const LARGE = randomBytes(70 * CHUNK_BYTES + 5);

const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');
const bytesOf = async (repository, iri, range?) => buffer((await repository.getFile(iri, range)).content);

async function valuesOf(repository, query) {
  const rows = await (await repository.query(query)).toArray();
  return rows.map((row) => row.values().map(({ value }) => value));
}

test('files agree with a plain map on random puts, deletions and ranges', async () => {
  const random = seededRandom(3);
  const repository = await openRepository({ backend: asynchronousBackend(), cacheBytes: 0 });
  const expected = new Map();
  for (let round = 0; round < rounds(20); round++) {
    const iri = `urn:file:${random.below(6)}`;
    if (random.chance(0.3)) {
      expect(await repository.deleteFile(iri)).toBe(expected.delete(iri));
    } else {
      const size = Math.max(0, random.below(3) * CHUNK_BYTES + random.below(17) - 8);
      const content = LARGE.subarray(round, round + size);
      const stored = await repository.putFile({ iri, content });
      expect(stored).toMatchObject({ size, sha256: hashOf(content), isNew: !expected.has(iri) });
      expected.set(iri, content);
    }
    expect((await repository.listFiles()).map((file) => file.iri)).toEqual([...expected.keys()].sort());
    for (const [iri, content] of expected) {
      const [start, end] = random.list(2, () => random.below(4 * CHUNK_BYTES) - CHUNK_BYTES);
      expect(hashOf(await bytesOf(repository, iri))).toBe(hashOf(content));
      expect(hashOf(await bytesOf(repository, iri, { start, end }))).toBe(hashOf(content.subarray(start, end)));
    }
  }
  expect(await repository.verify()).toMatchObject({ problems: [], quads: 4 * expected.size });
});

test('a File brings its name and type, which can be queried and searched', async () => {
  const repository = await openRepository();
  const { iri } = await repository.putFile({ content: new File(['héllo'], 'harbour map', { type: 'text/plain' }) });
  const query = `SELECT ?file ?type ?size {
    ?file search:matches [ search:query "harbour" ] ; schema:encodingFormat ?type ; schema:contentSize ?size
  }`;
  expect(await valuesOf(repository, query)).toEqual([[iri, 'text/plain', '6']]);
  expect(String(await bytesOf(repository, namedNode(iri)))).toBe('héllo');
});

test('files and the names of loaded files leave each other alone', async () => {
  const repository = await openRepository();
  await repository.putFile({ iri: 'urn:a', content: 'kept' });
  await repository.load({ name: 'data.ttl', content: '<urn:s> <urn:p> 1 .' });
  await repository.loadCorpus({
    words: { name: 'words.tsv', content: 'Bees\t0\t1\t1\n' },
    docs: { content: '1\tBees\n' },
  });
  await repository.putFile({ iri: 'urn:b', content: 'new' });
  expect(await repository.listFiles()).toMatchObject([{ iri: 'urn:a' }, { iri: 'urn:b' }]);
  expect(String(await bytesOf(repository, 'urn:a'))).toBe('kept');
  expect((await repository.status()).files).toEqual({ statements: ['data.ttl'], corpus: ['words.tsv'] });
});

test('a file outlives its triples, and takes only its own with it', async () => {
  const repository = await openRepository();
  await repository.putFile({ iri: 'urn:a', content: 'a', name: 'a.txt' });
  await repository.update('CLEAR ALL');
  expect(await repository.listFiles()).toMatchObject([{ iri: 'urn:a', name: 'a.txt' }]);
  await repository.putFile({ iri: 'urn:a', content: 'b', graph: 'urn:graph' });
  await repository.update('INSERT DATA { GRAPH <urn:graph> { <urn:a> schema:name "mine" } }');
  await repository.deleteFile('urn:a');
  expect(await valuesOf(repository, 'SELECT ?o { GRAPH ?g { ?s ?p ?o } }')).toEqual([['mine']]);
  expect(await repository.getFile('urn:a')).toBeUndefined();
});

test('a large file leaves memory as it comes, and one that breaks off leaves nothing', async () => {
  const backend = new MemoryBackend();
  const repository = await openRepository({ backend });
  await repository.putFile({ iri: 'urn:a', content: 'first' });
  const blocksBefore = backend.countBlocks();
  async function* content() {
    yield LARGE;
    expect(backend.countBlocks()).toBeGreaterThan(blocksBefore + 60);
    throw new Error('broken off');
  }
  await expect(repository.putFile({ iri: 'urn:a', content: content() })).rejects.toThrow('broken off');
  expect(String(await bytesOf(repository, 'urn:a'))).toBe('first');
  expect(backend.countBlocks()).toBe(blocksBefore);
});

test('a file that is being read survives its replacement', async () => {
  const repository = await openRepository();
  await repository.putFile({ iri: 'urn:a', content: LARGE });
  const file = await repository.getFile('urn:a');
  for (const content of ['second', 'third', 'fourth']) await repository.putFile({ iri: 'urn:a', content });
  expect(hashOf(await buffer(file.content))).toBe(hashOf(LARGE));
  expect((await repository.verify()).problems).toEqual([]);
});

test('files come through a backup and a compaction', async () => {
  const original = await openRepository();
  await original.putFile({ iri: 'urn:a', content: LARGE });
  const location = join(scratchDirectory(), 'copy');
  await restore({ location, backup: { content: await original.backup() } });
  await compact({ location });
  const copy = await Repository.open({ location });
  onTestFinished(() => copy.close());
  expect(hashOf(await bytesOf(copy, 'urn:a'))).toBe(hashOf(LARGE));
  expect((await copy.verify()).problems).toEqual([]);
});

test.for([
  [{ iri: 'no scheme' }, 'cannot name a file'],
  [{ graph: '<urn:g>' }, 'cannot name a graph'],
  [{ type: 'text/plain\r\nSet-Cookie: a' }, 'is not a media type'],
  [{ type: 'text/plain; a=b, text/html' }, 'is not a media type'],
  [{ name: '\ud800' }, 'well-formed'],
  [{ name: 'x'.repeat(256) }, 'at most 255'],
  [{ content: 7 }, 'the content must be'],
])('%j is refused', async ([fields, message]) => {
  const repository = await openRepository();
  const error = await repository.putFile({ content: 'a', ...fields }).catch((error) => error);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toContain(message);
  expect(await repository.listFiles()).toEqual([]);
});
