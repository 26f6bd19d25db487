/**
 * Checks our HDT against the C++ library: it exports an RDF file, and has that library list and look up every triple.
 * The npm package `hdt` takes minutes to compile, so it is no dependency. Install it in any folder, and name that:
 *
 *     npm install --prefix /tmp/peer hdt
 *     node --import tsx scripts/check-hdt.ts /tmp/peer thesaurus.ttl.gz
 */
import { deepStrictEqual, equal } from 'node:assert/strict';
import { createReadStream } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Repository } from '../dist/index.js';

const [peerFolder, file] = process.argv.slice(2);
const hdt = createRequire(resolve(peerFolder, 'package.json'))('hdt');

const textOf = ({ termType, value, language, datatype }) => [termType, value, language, datatype?.value].join(' ');
const lineOf = ({ subject, predicate, object }) => [subject, predicate, object].map(textOf).join('\n');

const repository = await Repository.open();
const folder = await mkdtemp(join(tmpdir(), 'check-hdt-'));
try {
  await repository.load({ name: file, content: createReadStream(file) });
  const expected = [];
  for await (const quad of (await repository.dump({ union: true })).quads()) expected.push(quad);
  const exported = join(folder, 'export.hdt');
  await writeFile(exported, (await repository.dump({ union: true })).write('hdt'));

  const document = await hdt.fromFile(exported);
  const { triples } = await document.searchTriples(null, null, null);
  deepStrictEqual(triples.map(lineOf).sort(), expected.map(lineOf).sort());
  // A look-up is a binary search, so it fails where the dictionary is out of order.
  for (const triple of triples) {
    const found = await document.searchTriples(triple.subject, triple.predicate, triple.object);
    equal(found.triples.length, 1, lineOf(triple));
  }
  await document.close();
  console.log(`the C++ library lists and finds all ${triples.length} triples`);
} finally {
  await repository.close();
  await rm(folder, { recursive: true });
}
