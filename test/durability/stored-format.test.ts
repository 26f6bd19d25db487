import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { Repository } from '../../src/host/repository.js';
import { unicodeVersion } from '../../src/search/text/analysis/unicode-version.js';
import { ROOT_KEY, stagedKey, VERSION_KEY } from '../../src/storage/backends/lmdb/keys.js';
import { STORE_FILE } from '../../src/storage/backends/lmdb/store-file.js';
import { withChecksum } from '../../src/storage/blocks/checksum.js';
import { FORMAT_VERSION } from '../../src/storage/root-record.js';
import { cli } from '../support/cli.js';
import { ADD_A_TOWN, ANSWERS, answersOf } from './every-index.js';
import { editRecords, FIXTURES, locationWith } from './helpers.js';
import { OTHER_SECTIONS, otherSectionsOf } from './other-sections.js';

const fixtures = readdirSync(FIXTURES);
const copyOf = (name) => locationWith(gunzipSync(readFileSync(join(FIXTURES, name))));

test('the current format has a fixture', () => {
  expect(fixtures.filter((name) => name.startsWith(`format-${FORMAT_VERSION}-`))).not.toEqual([]);
});

test.for(fixtures)('%s is read, verified and written to', async (name) => {
  const location = copyOf(name);
  const built = new Set();
  const repository = await Repository.open({ location, onProgress: ({ index }) => built.add(index) });
  onTestFinished(() => repository.close());
  // Under another version of Unicode, the three text indexes are built anew. Otherwise all are read as stored.
  expect(built.size).toBe(name.includes(`-unicode-${unicodeVersion()}.`) ? 0 : 3);
  expect(await answersOf(repository)).toEqual(ANSWERS);
  expect(await otherSectionsOf(repository)).toEqual(OTHER_SECTIONS);
  expect((await repository.verify()).problems).toEqual([]);

  await repository.update(`${ADD_A_TOWN} ; DELETE WHERE { ex:olten rdfs:label ?label }`);
  expect(await answersOf(repository)).toEqual({
    ...ANSWERS,
    words: ['davos'],
    stems: ['davos'],
    infixes: ['chur', 'davos'],
    shapes: ['chur', 'davos'],
    roads: ['chur', 'davos', 'olten'],
    legs: ['132', '472', '590'],
  });
  expect((await repository.verify()).problems).toEqual([]);
});

test.for([
  { command: 'query', args: ['ASK {}'] },
  { command: 'update', args: ['CLEAR ALL'] },
])('$command refuses a newer format by name, and leaves the file as it is', async ({ command, args }) => {
  const location = copyOf(fixtures[0]);
  await editRecords(location, (database) => {
    database.putSync(ROOT_KEY, withChecksum(Buffer.from(JSON.stringify({ format: FORMAT_VERSION + 1 }))));
    for (const key of [VERSION_KEY, stagedKey('draft', 1)]) database.putSync(key, Buffer.from('means something else'));
  });
  const before = readFileSync(join(location, STORE_FILE));

  expect(await cli([command, '--location', location, ...args])).toMatchObject({
    status: 1,
    stderr: `the store has format ${FORMAT_VERSION + 1}, but this version of Trimaran reads format ${FORMAT_VERSION}; upgrade Trimaran\n`,
  });
  expect(readFileSync(join(location, STORE_FILE)).equals(before)).toBe(true);
});
