import type { RangeOptions, Transaction } from 'lmdb';
import { addressOf, bindToAddress, verifiedContent, withChecksum } from '../../blocks/checksum.js';
import type { BlockId } from '../../blocks/node.js';
import { damagedStore } from '../../damage.js';
import type { Block, StoredRoot } from '../backend.js';
import * as keys from './keys.js';
import type { Database } from './open-database.js';

const VERSION_RECORD = 'its version record';
const NEXT_ID_RECORD = 'its record of the next block id';
const LIST_RECORD = 'a list of blocks to be freed';

/** What the database holds: blocks, the root, the next id, and lists of ids. Whoever writes has begun a transaction. */
export class Records {
  constructor(private readonly database: Database) {}

  version(transaction?: Transaction): number | undefined {
    return this.#number(keys.VERSION_KEY, VERSION_RECORD, transaction);
  }

  /** A store that has lost one of the two records must not pass for a new one. */
  root(transaction: Transaction): StoredRoot {
    const version = this.version(transaction);
    const bytes = this.database.get(keys.ROOT_KEY, { transaction });
    if (version === undefined && bytes) throw damagedStore(`${VERSION_RECORD} is missing`);
    if (version !== undefined && !bytes) throw damagedStore('its root record is missing');
    return { version: version ?? 0, bytes };
  }

  putRoot(version: number, bytes: Uint8Array): void {
    this.database.putSync(keys.ROOT_KEY, bytes);
    this.putNumbers(keys.VERSION_KEY, [version]);
  }

  nextId(): BlockId {
    const next = this.#number(keys.NEXT_ID_KEY, NEXT_ID_RECORD);
    if (next === undefined && this.countBlocks() > 0) throw damagedStore(`${NEXT_ID_RECORD} is missing`);
    return next ?? 1;
  }

  countBlocks(): number {
    return this.database.getKeysCount({ ...keys.BLOCK_KEYS });
  }

  blockIds(transaction: Transaction): BlockId[] {
    return Array.from(this.database.getKeys({ ...keys.BLOCK_KEYS, transaction }), keys.idInBlockKey);
  }

  putBlocks(blocks: readonly Block[]): void {
    for (const { id, bytes } of blocks) this.database.putSync(keys.blockKey(id), bytes);
  }

  deleteBlocks(ids: readonly BlockId[]): void {
    for (const id of ids) this.database.removeSync(keys.blockKey(id));
  }

  /** The blocks that are staged, or replaced but not yet freed. */
  listedIds(transaction?: Transaction): BlockId[] {
    const lists = [keys.REPLACED_KEYS, keys.STAGED_KEYS].flatMap((range) => this.#lists({ ...range, transaction }));
    return lists.flatMap(({ ids }) => ids);
  }

  /** Removes the lists in a range of keys, and returns their ids. */
  takeLists(range: RangeOptions): BlockId[] {
    const lists = this.#lists(range);
    for (const { key } of lists) this.database.removeSync(key);
    return lists.flatMap(({ ids }) => ids);
  }

  /** Removes the lists in a range of keys, and the blocks that they name. */
  deleteListed(range: RangeOptions): void {
    this.deleteBlocks(this.takeLists(range));
  }

  putNumbers(key: Buffer, numbers: readonly number[]): void {
    this.database.putSync(key, encodeNumbers(key, numbers));
  }

  #number(key: Buffer, description: string, transaction?: Transaction): number | undefined {
    const bytes = this.database.get(key, { transaction });
    return bytes && decodeNumbers(key, bytes, description)[0];
  }

  #lists(range: RangeOptions): { key: Buffer; ids: BlockId[] }[] {
    const records = Array.from(this.database.getRange({ ...range }), ({ key, value }) => ({
      key: Buffer.from(key),
      value,
    }));
    return records.map(({ key, value }) => ({ key, ids: decodeNumbers(key, value, LIST_RECORD) }));
  }
}

/** The value to store under `key`. A wrong number there could delete or overwrite a block, so it has a checksum. */
export function encodeNumbers(key: Uint8Array, numbers: readonly number[]): Uint8Array {
  const bytes = Buffer.allocUnsafe(8 * numbers.length);
  numbers.forEach((number, index) => bytes.writeDoubleLE(number, 8 * index));
  return bindToAddress(withChecksum(bytes), addressOf(key));
}

function decodeNumbers(key: Uint8Array, value: Uint8Array, description: string): number[] {
  const bytes = verifiedContent(value, description, addressOf(key));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length / 8 }, (_, index) => view.getFloat64(8 * index, true));
}
