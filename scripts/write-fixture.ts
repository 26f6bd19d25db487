/** Stores a small repository of the current format for the tests: `npm run fixture`. Once released, a fixture stays. */
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { open } from 'lmdb';
import { Repository } from '../src/host/repository.js';
import { unicodeVersion } from '../src/search/text/analysis/unicode-version.js';
import { STORE_FILE } from '../src/storage/backends/lmdb/store-file.js';
import { FORMAT_VERSION } from '../src/storage/root-record.js';
import { fill, modelWith } from '../test/durability/every-index.js';
import { fillOtherSections } from '../test/durability/other-sections.js';

const name = `format-${FORMAT_VERSION}-unicode-${unicodeVersion()}.mdb.gz`;
const fixture = join(import.meta.dirname, '../test/durability/fixtures', name);
if (existsSync(fixture)) throw new Error(`${name} exists. Stores like it must stay readable: raise FORMAT_VERSION`);

const location = mkdtempSync(join(tmpdir(), 'trimaran-fixture-'));
try {
  // Small leaves give so little data trees with branches.
  const nodeLimits = { leafBytes: 128, leafRows: 8, children: 4, heldLeaves: 32 };
  const repository = await Repository.open({ location, nodeLimits, model: { text: modelWith() } });
  await fill(repository);
  await fillOtherSections(repository);
  await repository.close();

  // A copy without the free pages, which still hold the writer's claim and so the name of this machine.
  const database = open({ path: join(location, STORE_FILE), readOnly: true });
  await database.backup(join(location, 'copy.mdb'), true);
  await database.close();
  writeFileSync(fixture, gzipSync(readFileSync(join(location, 'copy.mdb')), { level: 9 }));
  console.log(`wrote ${name}`);
} finally {
  rmSync(location, { recursive: true, force: true });
}
