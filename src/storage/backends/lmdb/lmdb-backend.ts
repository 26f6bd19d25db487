import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { RangeOptions, Transaction } from 'lmdb';
import { StorageError } from '../../../base/errors.js';
import type { BlockId } from '../../blocks/node.js';
import { checkedRoot } from '../../root-record.js';
import type { Backend, Block, Commit, Inventory, StoredRoot } from '../backend.js';
import { checkFile, HEADER_PAGES, PAGE_BYTES } from './check-file.js';
import { asStorageError, asWriteError } from './failures.js';
import * as keys from './keys.js';
import { flushDirectory } from './flush-directory.js';
import { removeEarlierStores, removeUnfinishedStores, STORE_FILE, storeFileIn } from './store-file.js';
import { claimWriter, type Database, giveUpClaim } from './writer-claim.js';

/** Shared by all processes. One with `read` access takes a place for each version that it holds. */
const MOST_READ_TRANSACTIONS = 4096;
const VERSION_RECORD = 'its version record';
const NEXT_ID_RECORD = 'its record of the next block id';
const LIST_RECORD = 'a list of blocks to be freed';

/**
 * - `write`: the directory's one writer. It creates the store if need be.
 * - `resume`: the writer, in place of a thread of this process that has died with the store open.
 * - `follow`: a reading thread in the writer's process, which shares its leases with the writer.
 * - `read`: a reader in any other process. Each snapshot holds an LMDB read transaction, so the file grows while it lasts.
 */
export type LmdbAccess = 'write' | 'resume' | 'follow' | 'read';

/** Keeps a store in one memory-mapped file. */
export class LmdbBackend implements Backend {
  readonly #pins = new Set<{ transaction: Transaction }>();
  #claim: Buffer | undefined;

  private constructor(
    private readonly database: Database,
    private readonly directory: string,
    private readonly file: string,
    private readonly access: LmdbAccess,
  ) {}

  static async open(directory: string, access: LmdbAccess = 'write'): Promise<LmdbBackend> {
    const file = storeFileIn(directory) ?? resolve(directory, STORE_FILE);
    const backend = new LmdbBackend(await openDatabase(directory, file, access), directory, file, access);
    try {
      backend.#checkRecords();
      if (access === 'write' || access === 'resume') backend.#becomeWriter();
      return backend;
    } catch (error) {
      await backend.database.close();
      throw error;
    }
  }

  get isOnlyWriter(): boolean {
    return this.#claim !== undefined;
  }

  readRoot(): StoredRoot {
    if (this.access === 'read') this.#refuseIfReplaced();
    return this.#takeRoot(this.#beginReading());
  }

  inventory(): Inventory {
    const transaction = this.#beginReading();
    try {
      const lists = [keys.REPLACED_KEYS, keys.STAGED_KEYS].flatMap((range) =>
        this.#readLists({ ...range, transaction }),
      );
      const stored = Array.from(this.database.getKeys({ ...keys.BLOCK_KEYS, transaction }), keys.idInBlockKey);
      return {
        stored,
        listed: lists.flatMap(({ ids }) => ids),
        root: this.#takeRoot(this.database.useReadTransaction()),
      };
    } finally {
      transaction.done();
    }
  }

  /** Ends the transaction, or has the root's `release` end it. */
  #takeRoot(transaction: Transaction): StoredRoot {
    let root: StoredRoot | undefined;
    try {
      root = this.#read(() => this.#rootIn(transaction));
    } finally {
      if (!root || this.access !== 'read') transaction.done();
    }
    if (this.access !== 'read') return root;
    // Without a write in between, LMDB may hand the same transaction to several snapshots.
    const pin = { transaction };
    this.#pins.add(pin);
    const release = () => {
      if (this.#pins.delete(pin)) transaction.done();
    };
    return { ...root, release };
  }

  readBlocks(ids: readonly BlockId[]): (Uint8Array | undefined)[] {
    return this.#read(() => ids.map((id) => this.database.getBinary(keys.blockKey(id)) ?? this.#readPinned(id)));
  }

  reserveIds(count: number): BlockId {
    return this.#write(() => {
      const first = this.#nextId();
      this.#putNumbers(keys.NEXT_ID_KEY, [first + count]);
      return first;
    });
  }

  stage(draft: string, blocks: readonly Block[], discarded: readonly BlockId[]): void {
    this.#write(() => {
      this.#deleteBlocks(discarded);
      this.#putBlocks(blocks);
      if (blocks.length === 0) return;
      const ids = blocks.map(({ id }) => id);
      this.#putNumbers(keys.stagedKey(draft, ids[0]), ids);
    });
  }

  abandon(draft: string): void {
    this.#write(() => this.#deleteBlocks(this.#takeLists(keys.stagedKeysOf(draft))));
  }

  commit({ version, root, blocks, replaced, drafts, freeThrough }: Commit): boolean {
    return this.#write(() => {
      if (version !== (this.#readNumber(keys.VERSION_KEY, VERSION_RECORD) ?? 0) + 1) return false;
      this.#deleteBlocks(this.#takeLists(keys.replacedKeysThrough(freeThrough)));
      this.#putBlocks(blocks);
      for (const draft of drafts) this.#takeLists(keys.stagedKeysOf(draft));
      if (replaced.length > 0) this.#putNumbers(keys.replacedKey(version), replaced);
      this.database.putSync(keys.ROOT_KEY, root);
      this.#putNumbers(keys.VERSION_KEY, [version]);
      return true;
    });
  }

  free(throughVersion: number): void {
    this.#write(() => this.#deleteBlocks(this.#takeLists(keys.replacedKeysThrough(throughVersion))));
  }

  countBlocks(): number {
    return this.database.getKeysCount({ ...keys.BLOCK_KEYS });
  }

  checkOwnRecords(): void {
    checkFile(this.file, { everyPage: true });
    this.#read(() => {
      this.#nextId();
      this.#readLists(keys.REPLACED_KEYS);
      this.#readLists(keys.STAGED_KEYS);
    });
  }

  bytesOnDisk(): number | undefined {
    return statSync(this.file, { throwIfNoEntry: false })?.size;
  }

  async close(): Promise<void> {
    for (const { transaction } of this.#pins) transaction.done();
    this.#pins.clear();
    try {
      if (this.#claim) this.#write(() => this.database.removeSync(keys.WRITER_KEY));
    } catch {
      if (this.#claim) giveUpClaim(this.#claim);
    } finally {
      await this.database.close();
    }
  }

  #beginReading(): Transaction {
    return this.#read(() => {
      this.database.resetReadTxn();
      return this.database.useReadTransaction();
    });
  }

  #read<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw asStorageError(`cannot read the store in ${this.directory}`, error);
    }
  }

  /** Comes before anything is written, so that a store of a newer format stays untouched. */
  #checkRecords(): void {
    const bytes = this.#read(() => this.database.get(keys.ROOT_KEY));
    if (bytes) checkedRoot(bytes);
    // A read also puts this process in LMDB's table of readers, by which others tell that it is alive.
    this.readRoot().release?.();
  }

  /** A store that has lost one of the two records must not pass for a new one. */
  #rootIn(transaction: Transaction): StoredRoot {
    const version = this.#readNumber(keys.VERSION_KEY, VERSION_RECORD, transaction);
    const bytes = this.database.get(keys.ROOT_KEY, { transaction });
    if (version === undefined && bytes) throw missing(VERSION_RECORD);
    if (version !== undefined && !bytes) throw missing('its root record');
    return { version: version ?? 0, bytes };
  }

  #nextId(): BlockId {
    const next = this.#readNumber(keys.NEXT_ID_KEY, NEXT_ID_RECORD);
    if (next === undefined && this.countBlocks() > 0) throw missing(NEXT_ID_RECORD);
    return next ?? 1;
  }

  #becomeWriter(): void {
    this.#claim = this.#transact(() => {
      const claim = claimWriter(this.database, this.directory, { replaceOwn: this.access === 'resume' });
      // With the claim taken, whoever staged these is dead.
      this.#deleteBlocks(this.#takeLists(keys.STAGED_KEYS));
      return claim;
    });
    removeUnfinishedStores(this.directory);
    // A rewrite that has ended since the file was chosen leaves it unclaimed, or not even there.
    removeEarlierStores(this.directory);
    if (storeFileIn(this.directory) !== this.file) throw this.#replaced();
  }

  #refuseIfReplaced(): void {
    if (!existsSync(this.file) && storeFileIn(this.directory)) throw this.#replaced();
  }

  #replaced(): StorageError {
    return new StorageError(`the store in ${this.directory} has been compacted or restored; open it again`);
  }

  #write<Result>(work: () => Result): Result {
    const claim = this.#claim;
    if (!claim) throw new StorageError(`${this.directory} is open for reading only`);
    this.#refuseIfReplaced();
    return this.#transact(() => {
      const stored = this.database.get(keys.WRITER_KEY);
      if (!stored || !claim.equals(stored))
        throw new StorageError(`another process has taken over writing to ${this.directory}`);
      return work();
    });
  }

  /** Only the synchronous form rolls back when its callback throws. */
  #transact<Result>(work: () => Result): Result {
    try {
      return this.database.transactionSync(work);
    } catch (error) {
      throw asWriteError(this.file, error);
    }
  }

  #readNumber(key: Buffer, description: string, transaction?: Transaction): number | undefined {
    const bytes = this.database.get(key, { transaction });
    return bytes && keys.decodeNumbers(key, bytes, description)[0];
  }

  #putNumbers(key: Buffer, numbers: readonly number[]): void {
    this.database.putSync(key, keys.encodeNumbers(key, numbers));
  }

  /** Ids are never reused, so whichever transaction still has the block has the right one. */
  #readPinned(id: BlockId): Uint8Array | undefined {
    for (const { transaction } of this.#pins) {
      const block = this.database.get(keys.blockKey(id), { transaction });
      if (block) return block;
    }
    return undefined;
  }

  #putBlocks(blocks: readonly Block[]): void {
    for (const { id, bytes } of blocks) this.database.putSync(keys.blockKey(id), bytes);
  }

  #deleteBlocks(ids: readonly BlockId[]): void {
    for (const id of ids) this.database.removeSync(keys.blockKey(id));
  }

  /** Removes the lists of block ids in a range of keys, and returns the ids. */
  #takeLists(range: RangeOptions): BlockId[] {
    const lists = this.#readLists(range);
    for (const { key } of lists) this.database.removeSync(key);
    return lists.flatMap(({ ids }) => ids);
  }

  #readLists(range: RangeOptions): { key: Buffer; ids: BlockId[] }[] {
    const records = Array.from(this.database.getRange({ ...range }), ({ key, value }) => ({
      key: Buffer.from(key),
      value,
    }));
    return records.map(({ key, value }) => ({ key, ids: keys.decodeNumbers(key, value, LIST_RECORD) }));
  }
}

async function openDatabase(directory: string, path: string, access: LmdbAccess): Promise<Database> {
  const { open } = await import('lmdb'); // slow to load, and of no use to a store in memory
  const isNew = !existsSync(path);
  if (access !== 'write' && isNew) throw new StorageError(`there is no store in ${directory}`);
  try {
    if (isNew) mkdirSync(directory, { recursive: true });
    else if (access === 'write' || access === 'read') checkFile(path);
    const database: Database = open({
      path,
      noSubdir: true,
      readOnly: access === 'read',
      encoding: 'binary',
      keyEncoding: 'binary',
      pageSize: PAGE_BYTES,
      maxReaders: MOST_READ_TRANSACTIONS,
      // With overlapping syncs, a commit would return before it is on disk.
      overlappingSync: false,
    });
    if (isNew) [directory, dirname(resolve(directory))].forEach(flushDirectory);
    return database;
  } catch (error) {
    // What a full disk leaves of a new file would be taken for a store that has been cut short.
    if (isNew && existsSync(path) && statSync(path).size < HEADER_PAGES * PAGE_BYTES) rmSync(path);
    throw asStorageError(`cannot open the store in ${directory}`, error);
  }
}

function missing(record: string): StorageError {
  return new StorageError(`the store is damaged: ${record} is missing`);
}
