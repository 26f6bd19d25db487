import { existsSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { open, type RangeOptions, type Transaction } from 'lmdb';
import { StorageError, TrimaranError } from '../../../rdf/errors.js';
import type { BlockId } from '../../blocks/node.js';
import type { Backend, Block, Commit, StoredRoot } from '../backend.js';
import * as keys from './keys.js';
import { claimWriter, type Database } from './writer-claim.js';

export const STORE_FILE = 'store.mdb';
/** Shared by all processes. One with `read` access takes a place for each version that it holds. */
const MOST_READ_TRANSACTIONS = 4096;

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
    private readonly access: LmdbAccess,
  ) {}

  static async open(directory: string, access: LmdbAccess = 'write'): Promise<LmdbBackend> {
    const backend = new LmdbBackend(openDatabase(directory, access), directory, access);
    try {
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
    const transaction = this.#beginReading();
    const version = this.#readNumber(keys.VERSION_KEY, transaction) ?? 0;
    const bytes = this.database.get(keys.ROOT_KEY, { transaction });
    if (this.access !== 'read') {
      transaction.done();
      return { version, bytes };
    }
    // Without a write in between, LMDB may hand the same transaction to several snapshots.
    const pin = { transaction };
    this.#pins.add(pin);
    const release = () => {
      if (this.#pins.delete(pin)) transaction.done();
    };
    return { version, bytes, release };
  }

  readBlocks(ids: readonly BlockId[]): (Uint8Array | undefined)[] {
    return ids.map((id) => this.database.getBinary(keys.blockKey(id)) ?? this.#readPinned(id));
  }

  reserveIds(count: number): BlockId {
    return this.#write(() => {
      const first = this.#readNumber(keys.NEXT_ID_KEY) ?? 1;
      this.database.putSync(keys.NEXT_ID_KEY, keys.encodeNumbers([first + count]));
      return first;
    });
  }

  stage(draft: string, blocks: readonly Block[], discarded: readonly BlockId[]): void {
    this.#write(() => {
      this.#deleteBlocks(discarded);
      this.#putBlocks(blocks);
      if (blocks.length === 0) return;
      this.database.putSync(keys.stagedKey(draft, blocks[0].id), keys.encodeNumbers(blocks.map(({ id }) => id)));
    });
  }

  abandon(draft: string): void {
    this.#write(() => this.#deleteBlocks(this.#takeLists(keys.stagedKeysOf(draft))));
  }

  commit({ version, root, blocks, replaced, drafts, freeThrough }: Commit): boolean {
    return this.#write(() => {
      if (version !== (this.#readNumber(keys.VERSION_KEY) ?? 0) + 1) return false;
      this.#deleteBlocks(this.#takeLists(keys.replacedKeysThrough(freeThrough)));
      this.#putBlocks(blocks);
      for (const draft of drafts) this.#takeLists(keys.stagedKeysOf(draft));
      if (replaced.length > 0) this.database.putSync(keys.replacedKey(version), keys.encodeNumbers(replaced));
      this.database.putSync(keys.ROOT_KEY, root);
      this.database.putSync(keys.VERSION_KEY, keys.encodeNumbers([version]));
      return true;
    });
  }

  free(throughVersion: number): void {
    this.#write(() => this.#deleteBlocks(this.#takeLists(keys.replacedKeysThrough(throughVersion))));
  }

  countBlocks(): number {
    return this.database.getKeysCount({ ...keys.BLOCK_KEYS });
  }

  bytesOnDisk(): number | undefined {
    return statSync(join(this.directory, STORE_FILE), { throwIfNoEntry: false })?.size;
  }

  async close(): Promise<void> {
    for (const { transaction } of this.#pins) transaction.done();
    this.#pins.clear();
    try {
      if (this.#claim) this.#write(() => this.database.removeSync(keys.WRITER_KEY));
    } finally {
      await this.database.close();
    }
  }

  #beginReading(): Transaction {
    try {
      this.database.resetReadTxn();
      return this.database.useReadTransaction();
    } catch (error) {
      throw asStorageError(`cannot read the store in ${this.directory}`, error);
    }
  }

  #becomeWriter(): void {
    // A read puts this process in LMDB's table of readers, by which others tell that it is alive.
    this.readRoot();
    this.#claim = this.#transact(() => {
      const claim = claimWriter(this.database, this.directory, { replaceOwn: this.access === 'resume' });
      // With the claim taken, whoever staged these is dead.
      this.#deleteBlocks(this.#takeLists(keys.STAGED_KEYS));
      return claim;
    });
  }

  #write<Result>(work: () => Result): Result {
    const claim = this.#claim;
    if (!claim) throw new StorageError(`${this.directory} is open for reading only`);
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
      throw asStorageError(`cannot write to ${this.directory}`, error);
    }
  }

  #readNumber(key: Buffer, transaction?: Transaction): number | undefined {
    const bytes = this.database.get(key, { transaction });
    return bytes && keys.decodeNumbers(bytes)[0];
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
    const lists = Array.from(this.database.getRange({ ...range }), ({ key, value }) => ({
      key: Buffer.from(key),
      ids: keys.decodeNumbers(value),
    }));
    for (const { key } of lists) this.database.removeSync(key);
    return lists.flatMap(({ ids }) => ids);
  }
}

function openDatabase(directory: string, access: LmdbAccess): Database {
  const path = join(directory, STORE_FILE);
  if (access !== 'write' && !existsSync(path)) throw new StorageError(`there is no store in ${directory}`);
  try {
    if (access === 'write') mkdirSync(directory, { recursive: true });
    return open({
      path,
      noSubdir: true,
      readOnly: access === 'read',
      encoding: 'binary',
      keyEncoding: 'binary',
      pageSize: 4096,
      maxReaders: MOST_READ_TRANSACTIONS,
      // With overlapping syncs, a commit would return before it is on disk.
      overlappingSync: false,
    });
  } catch (error) {
    throw asStorageError(`cannot open the store in ${directory}`, error);
  }
}

function asStorageError(failure: string, error: unknown): Error {
  if (error instanceof TrimaranError) return error;
  return new StorageError(`${failure}: ${error instanceof Error ? error.message : String(error)}`, { cause: error });
}
