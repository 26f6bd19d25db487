import { buffer, text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { namedNode } from '../../../src/rdf/terms.js';
import { hdtOf } from '../../formats/hdt/hdt-samples.js';
import { readLines, readQuads } from '../../formats/helpers.js';
import { accessTo, answering, mockHost } from '../../support/mock-host.js';
import { numberedTriples } from '../../support/product.js';
import { rounds, seededRandom } from '../../support/random.js';
import { openRepository, testOnEveryStore } from '../../support/repository.js';
import { NO_INDEXES } from '../support.js';

const exportHdt = async (repository, options) => buffer((await repository.dump(options)).write('hdt'));
const linesOf = async (content) =>
  (await readLines({ content })).map((line) => line.replace(/_:b\w{14}_/g, '_:')).sort();
const stored = async (repository, options) => linesOf(await text((await repository.dump(options)).write('nt')));

/** U+FFFD and U+1F600 sort one way in UTF-16 and the other way in UTF-8. */
function randomTriples(random, count) {
  const word = (letters) => random.list(random.below(6), () => random.pick(letters)).join('');
  const iri = () => `<http://example.org/${word([...'abé\uFFFD😀'])}>`;
  const resource = () => (random.chance(0.1) ? `_:n${random.below(40)}` : iri());
  const string = () => JSON.stringify(word([...'ab"\\\n@é😀', '^^', 'long'.repeat(50)]));
  const literal = () => string() + random.pick(['', '@en', '@de-at', '^^<x:a@b>']);
  const predicate = () => (random.chance(0.8) ? `<x:p${random.below(3)}>` : iri());
  return random.list(count, () => `${resource()} ${predicate()} ${random.pick([resource, literal])()} .\n`).join('');
}

test.each([0, 1, 17, 300, rounds(4000)])('%i random triples come back from HDT', async (count) => {
  const data = randomTriples(seededRandom(count), count);
  const expected = [...new Set(await linesOf(data))];
  const content = await hdtOf(data);
  expect(await linesOf(content)).toEqual(expected);

  // In several steps, each with a table of terms of its own.
  const repository = await openRepository({ quadsPerStep: 500, model: NO_INDEXES });
  const graph = namedNode('x:g');
  await repository.load({ content }, { graph });
  expect(await stored(repository, { graph })).toEqual(expected);
});

test('the dictionary is in the order of UTF-8', async () => {
  const random = seededRandom(1);
  const names = [
    ...new Set(
      random.list(2000, () => `x:${random.list(random.below(7), () => random.pick([...'aé\uFFFD😀'])).join('')}`),
    ),
  ];
  const content = await hdtOf(names.map((name) => `<${name}> <x:p> 1 .`).join('\n'));
  const subjects = (await readQuads({ content })).map(({ subject }) => subject.value);
  expect(subjects).toEqual(names.sort((left, right) => Buffer.compare(Buffer.from(left), Buffer.from(right))));
});

const graphs = ['', '<x:g>', '<x:h>'].map((name, index) => `${name} { ${numberedTriples(900 + index)} }`).join('\n');

testOnEveryStore('the union has each triple once', { data: graphs, model: NO_INDEXES }, async (repository) => {
  const expected = await linesOf(numberedTriples(902));
  expect(await stored(repository, { union: true })).toEqual(expected);
  expect(await linesOf(await exportHdt(repository, { union: true }))).toEqual(expected);
  expect(await linesOf(await exportHdt(repository, { graph: 'default' }))).toHaveLength(900);
  await expect(exportHdt(repository)).rejects.toThrow('named graphs, which HDT cannot hold');
  await expect(repository.dump({ union: true, graph: 'default' })).rejects.toThrow('not both');
});

test.each([
  ['"a\\u0000b"', 'U+0000'],
  ['<_:a>', 'it would not be read as an IRI'],
  ['"a"^^<x:\\u0022>', 'its datatype has a quote'],
])('HDT cannot hold %s, and says so before its first byte', async (object, reason) => {
  const repository = await openRepository();
  await repository.load({ content: `<x:s> <x:p> ${object} .`, syntax: 'nt' });
  await expect((await repository.dump()).write('hdt').next()).rejects.toThrow(reason);
});

test('a dump as HDT keeps to its version, its memory and its signal, and is read once', async () => {
  const repository = await openRepository({ data: numberedTriples(10), limits: { queryMemory: 20_000 } });
  const [earlier, begun] = [await repository.dump(), await repository.dump()];
  const signal = { aborted: false };
  const cancelled = await repository.dump({ signal });
  await repository.load({ content: numberedTriples(1000) });
  expect(await linesOf(await buffer(earlier.write('hdt')))).toHaveLength(10);
  await begun.write('hdt').next();
  await expect(begun.write('hdt').next()).rejects.toThrow('once');
  signal.aborted = true;
  await expect(buffer(cancelled.write('hdt'))).rejects.toThrow('cancelled');
  await expect(exportHdt(repository)).rejects.toThrow('--limit queryMemory=');
});

test('LOAD takes HDT', async () => {
  const host = await mockHost(answering('application/vnd.hdt', await hdtOf(numberedTriples(3))));
  const repository = await openRepository({ remote: accessTo(host) });
  await repository.update(`LOAD <${host.url}> INTO GRAPH <x:g> ; LOAD SILENT <${host.url}>`);
  expect((await repository.status()).quads).toBe(6);
});
