import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'lmdb';
import { STORE_FILE } from '../../src/storage/backends/lmdb/store-file.js';
import { scratchDirectory } from '../support/scratch.js';

export const FIXTURES = join(import.meta.dirname, 'fixtures');

/** A new location whose store has these bytes. */
export function locationWith(bytes) {
  const location = scratchDirectory();
  writeFileSync(join(location, STORE_FILE), bytes);
  return location;
}

export async function editRecords(location, edit) {
  const database = open({ path: join(location, STORE_FILE), encoding: 'binary', keyEncoding: 'binary' });
  database.transactionSync(() => void edit(database));
  await database.close();
}
