import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { StorageError } from '../../src/base/errors.js';
import { Repository } from '../../src/host/repository.js';
import { PAGE_BYTES } from '../../src/storage/backends/lmdb/check-file.js';
import * as keys from '../../src/storage/backends/lmdb/keys.js';
import { encodeNumbers } from '../../src/storage/backends/lmdb/records.js';
import { STORE_FILE } from '../../src/storage/backends/lmdb/store-file.js';
import { cli } from '../support/cli.js';
import { rounds, seededRandom } from '../support/random.js';
import { ADD_A_TOWN, ANSWERS, answersOf, fill, modelWith } from './every-index.js';
import { editRecords, locationWith } from './helpers.js';

const FLIPS = rounds(10);
const NAMED = /^the store is damaged: |^cannot open the store in /;

let whole;

beforeAll(async () => {
  const location = mkdtempSync(join(tmpdir(), 'trimaran-test-'));
  const repository = await Repository.open({ location, model: { text: modelWith() } });
  await fill(repository);
  await repository.close();
  whole = readFileSync(join(location, STORE_FILE));
  rmSync(location, { recursive: true });
});

async function using(options, work) {
  const repository = await Repository.open(options);
  try {
    return await work(repository);
  } finally {
    await repository.close();
  }
}

/** Either every answer is right, or the error names the damage. Gives that error's message. */
async function readOrRefuse(location, what) {
  const outcome = await using({ location, readOnly: true }, answersOf).catch((error) => error);
  if (!(outcome instanceof Error)) return void expect(outcome, what).toEqual(ANSWERS);
  expect(outcome, what).toBeInstanceOf(StorageError);
  expect(outcome.message, what).toMatch(NAMED);
  return outcome.message;
}

async function problemsIn(location) {
  const verify = async (repository) => JSON.stringify((await repository.verify()).problems);
  return using({ location, readOnly: true }, verify).catch((error) => error.message);
}

async function editedCopy(edit) {
  const location = locationWith(whole);
  await editRecords(location, edit);
  return location;
}

function flipped(bytes, offset, bit = 0) {
  const copy = Buffer.from(bytes);
  copy[offset] ^= 1 << bit;
  return copy;
}

const blocksOf = (database) => [...database.getRange({ ...keys.BLOCK_KEYS })];

test('a flipped bit in any block is never read as data, and verify names the block', async () => {
  const random = seededRandom(1);
  for (let position = 0, count = 1; position < count; position++) {
    let id;
    const location = await editedCopy((database) => {
      const blocks = blocksOf(database);
      const { key, value } = blocks[position];
      [count, id] = [blocks.length, key.readUInt32BE(4)];
      database.putSync(key, flipped(value, random.below(value.length), random.below(8)));
    });
    await readOrRefuse(location, `block ${id}`);
    expect(await problemsIn(location)).toContain(`block ${id} fails its checksum`);
  }
});

test('whole blocks under the wrong ids are damage', async () => {
  const location = await editedCopy((database) => {
    blocksOf(database).forEach(({ key }, position, blocks) => database.putSync(key, blocks.at(position - 1).value));
  });
  expect(await readOrRefuse(location, 'moved blocks')).toMatch(/block \d+ fails its checksum/);
});

const RECORDS = [
  { name: 'its root record', key: keys.ROOT_KEY },
  { name: 'its version record', key: keys.VERSION_KEY },
  { name: 'its record of the next block id', key: keys.NEXT_ID_KEY },
];
const HARMS = [
  { problem: 'fails its checksum', harm: (database, key) => database.putSync(key, flipped(database.get(key), 6)) },
  { problem: 'is missing', harm: (database, key) => database.removeSync(key) },
];

test.for(RECORDS.flatMap((record) => HARMS.map((harm) => ({ ...record, ...harm }))))(
  'a store is not written to if $name $problem',
  async ({ name, key, problem, harm }) => {
    const location = await editedCopy((database) => harm(database, key));
    const writing = using({ location }, (repository) => repository.update(ADD_A_TOWN));
    await expect(writing).rejects.toThrow(`the store is damaged: ${name} ${problem}`);
    await readOrRefuse(location, name);
    expect(await problemsIn(location)).toContain(`${name} ${problem}`);
  },
);

test.for([
  { name: 'replaced', key: keys.replacedKey(1) },
  { name: 'staged', key: keys.stagedKey('draft', 1) },
])('a damaged list of $name blocks deletes none that is in use', async ({ key }) => {
  const location = await editedCopy((database) => {
    const inUse = blocksOf(database).map((block) => block.key.readUInt32BE(4));
    const checksum = encodeNumbers(key, inUse.toReversed()).subarray(-4);
    database.putSync(key, Buffer.concat([encodeNumbers(key, inUse).subarray(0, -4), checksum]));
  });
  const problem = 'a list of blocks to be freed fails its checksum';
  await expect(using({ location }, (repository) => repository.update(ADD_A_TOWN))).rejects.toThrow(problem);
  expect(await using({ location, readOnly: true }, answersOf)).toEqual(ANSWERS);
  expect(await problemsIn(location)).toContain(problem);
});

test('a damaged claim of a dead writer keeps no one out', async () => {
  const location = await editedCopy((database) => database.putSync(keys.WRITER_KEY, Buffer.from('{"pid":1\0')));
  const repository = await Repository.open({ location });
  onTestFinished(() => repository.close());
  expect(await repository.update(ADD_A_TOWN)).toMatchObject({ added: 6 });
});

test('a flipped bit anywhere in the file is named or harmless', { timeout: rounds(60_000) }, async () => {
  const random = seededRandom(2);
  let named = 0;
  for (let flip = 0; flip < FLIPS; flip++) {
    // Half of them hit the start of a page, where LMDB keeps its offsets.
    const page = random.below(whole.length / PAGE_BYTES);
    const offset = page * PAGE_BYTES + random.below(random.pick([160, PAGE_BYTES]));
    const location = locationWith(flipped(whole, offset, random.below(8)));
    if (await readOrRefuse(location, `byte ${offset}`)) named++;
    rmSync(location, { recursive: true });
  }
  expect(named).toBeGreaterThan(0);
});

test('a wrong number in a header page does not bring back the commit before', async () => {
  for (const offset of [152, PAGE_BYTES + 152]) {
    expect(await readOrRefuse(locationWith(flipped(whole, offset, 6)), 'header')).toMatch('has a damaged header');
  }
});

test('a file that is cut anywhere is refused, unless only free pages are gone', async () => {
  for (let length = 1; length < whole.length; length += PAGE_BYTES - 1) {
    const message = await readOrRefuse(locationWith(whole.subarray(0, length)), `${length} bytes`);
    if (message) expect(message).toMatch(`has been cut short, to ${length.toLocaleString('en')} of`);
  }
});

test.for([
  { command: ['query', 'ASK { ?s ?p ?o }'], length: 3 * PAGE_BYTES, problem: 'has been cut short' },
  { command: ['update', 'CLEAR ALL'], length: 0, problem: 'is empty' },
])('$command.0 names a file that $problem', async ({ command, length, problem }) => {
  const location = locationWith(whole.subarray(0, length));
  const { status, stderr } = await cli([...command, '--location', location]);
  expect(stderr).toMatch(`the store is damaged: ${join(location, STORE_FILE)} ${problem}`);
  expect(status).toBe(1);
});
