import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Transaction } from 'lmdb';
import { StorageError } from '../../../base/errors.js';
import type { BlockId } from '../../blocks/node.js';
import { checkedRoot } from '../../root-record.js';
import type { Backend, Block, Commit, Inventory, StoredRoot } from '../backend.js';
import { checkFile } from './check-file.js';
import { asStorageError, asWriteError } from './failures.js';
import * as keys from './keys.js';
import { type Database, type LmdbAccess, openDatabase } from './open-database.js';
import { Records } from './records.js';
import { removeEarlierStores, removeUnfinishedStores, STORE_FILE, storeFileIn } from './store-file.js';
import { claimWriter, giveUpClaim } from './writer-claim.js';

/** Keeps a store in one memory-mapped file. */
export class LmdbBackend implements Backend {
  readonly #records: Records;
  readonly #pins = new Set<{ transaction: Transaction }>();
  #claim: Buffer | undefined;

  private constructor(
    private readonly database: Database,
    private readonly directory: string,
    private readonly file: string,
    private readonly access: LmdbAccess,
  ) {
    this.#records = new Records(database);
  }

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
      return {
        stored: this.#records.blockIds(transaction),
        listed: this.#records.listedIds(transaction),
        root: this.#takeRoot(this.database.useReadTransaction()),
      };
    } finally {
      transaction.done();
    }
  }

  readBlocks(ids: readonly BlockId[]): (Uint8Array | undefined)[] {
    return this.#read(() => ids.map((id) => this.database.getBinary(keys.blockKey(id)) ?? this.#readPinned(id)));
  }

  reserveIds(count: number): BlockId {
    return this.#write(() => {
      const first = this.#records.nextId();
      this.#records.putNumbers(keys.NEXT_ID_KEY, [first + count]);
      return first;
    });
  }

  stage(draft: string, blocks: readonly Block[], discarded: readonly BlockId[]): void {
    this.#write(() => {
      this.#records.deleteBlocks(discarded);
      this.#records.putBlocks(blocks);
      if (blocks.length === 0) return;
      const ids = blocks.map(({ id }) => id);
      this.#records.putNumbers(keys.stagedKey(draft, ids[0]), ids);
    });
  }

  abandon(draft: string): void {
    this.#write(() => this.#records.deleteListed(keys.stagedKeysOf(draft)));
  }

  commit({ version, root, blocks, replaced, drafts, freeThrough }: Commit): boolean {
    return this.#write(() => {
      if (version !== (this.#records.version() ?? 0) + 1) return false;
      this.#records.deleteListed(keys.replacedKeysThrough(freeThrough));
      this.#records.putBlocks(blocks);
      for (const draft of drafts) this.#records.takeLists(keys.stagedKeysOf(draft));
      if (replaced.length > 0) this.#records.putNumbers(keys.replacedKey(version), replaced);
      this.#records.putRoot(version, root);
      return true;
    });
  }

  free(throughVersion: number): void {
    this.#write(() => this.#records.deleteListed(keys.replacedKeysThrough(throughVersion)));
  }

  countBlocks(): number {
    return this.#records.countBlocks();
  }

  checkOwnRecords(): void {
    checkFile(this.file, { everyPage: true });
    this.#read(() => {
      this.#records.nextId();
      this.#records.listedIds();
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

  /** Ends the transaction, or has the root's `release` end it. */
  #takeRoot(transaction: Transaction): StoredRoot {
    let root: StoredRoot | undefined;
    try {
      root = this.#read(() => this.#records.root(transaction));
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

  #becomeWriter(): void {
    this.#claim = this.#transact(() => {
      const claim = claimWriter(this.database, this.directory, { replaceOwn: this.access === 'resume' });
      // With the claim taken, whoever staged these is dead.
      this.#records.deleteListed(keys.STAGED_KEYS);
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

  /** Ids are never reused, so whichever transaction still has the block has the right one. */
  #readPinned(id: BlockId): Uint8Array | undefined {
    for (const { transaction } of this.#pins) {
      const block = this.database.get(keys.blockKey(id), { transaction });
      if (block) return block;
    }
    return undefined;
  }
}
