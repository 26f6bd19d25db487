import { StorageError } from '../../../base/errors.js';
import type { BlockId } from '../../blocks/node.js';
import { checkedRoot } from '../../root-record.js';
import type { Backend, Block, Commit, Inventory, StoredRoot } from '../backend.js';
import { type Claim, claimDatabase, type ClaimOptions } from './claim-database.js';
import { asStorageError, complete, resultOf } from './requests.js';

/**
 * - `blocks`: bytes by id.
 * - `records`: the root, and the next free id.
 * - `staged`: lists of ids, by their draft and their first id.
 * - `replaced`: lists of ids, by the version that replaced them.
 */
const TABLES = ['blocks', 'records', 'staged', 'replaced'] as const;
const ROOT_KEY = 'root';
const NEXT_ID_KEY = 'next id';

type Tables = Record<(typeof TABLES)[number], IDBObjectStore>;

/** Keeps a store in the browser, in one IndexedDB database. */
export class IndexedDbBackend implements Backend {
  readonly isOnlyWriter = true;

  private constructor(
    private readonly database: IDBDatabase,
    private readonly location: string,
    private readonly claim: Claim,
  ) {}

  /** Creates the store if need be. */
  static async open(location: string, options: ClaimOptions = {}): Promise<IndexedDbBackend> {
    const claim = await claimDatabase(location, options);
    let database: IDBDatabase | undefined;
    try {
      database = await openDatabase(claim.databaseName);
      const backend = new IndexedDbBackend(database, location, claim);
      await backend.#recover();
      return backend;
    } catch (error) {
      database?.close();
      await claim.release();
      throw asStorageError(`cannot open the store "${location}"`, error);
    }
  }

  /** Removes a store that no one has open. */
  static async delete(location: string, options: ClaimOptions = {}): Promise<void> {
    const claim = await claimDatabase(location, options);
    try {
      await resultOf(indexedDB.deleteDatabase(claim.databaseName));
    } catch (error) {
      throw asStorageError(`cannot delete the store "${location}"`, error);
    } finally {
      await claim.release();
    }
  }

  readRoot(): Promise<StoredRoot> {
    return this.#read(rootIn);
  }

  readBlocks(ids: readonly BlockId[]): Promise<(Uint8Array | undefined)[]> {
    return this.#read(({ blocks }) => Promise.all(ids.map((id) => resultOf<Uint8Array | undefined>(blocks.get(id)))));
  }

  reserveIds(count: number): Promise<BlockId> {
    return this.#write(async ({ records }) => {
      const first = (await resultOf<BlockId | undefined>(records.get(NEXT_ID_KEY))) ?? 1;
      records.put(first + count, NEXT_ID_KEY);
      return first;
    });
  }

  stage(draft: string, blocks: readonly Block[], discarded: readonly BlockId[]): Promise<void> {
    return this.#write((tables) => {
      for (const id of discarded) tables.blocks.delete(id);
      putBlocks(tables, blocks);
      const ids = blocks.map(({ id }) => id);
      if (ids.length > 0) tables.staged.put(ids, [draft, ids[0]]);
    });
  }

  abandon(draft: string): Promise<void> {
    return this.#write((tables) => deleteListed(tables, tables.staged, keysOfDraft(draft)));
  }

  commit({ version, root, blocks, replaced, drafts, freeThrough }: Commit): Promise<boolean> {
    return this.#write(async (tables) => {
      if (version !== (await rootIn(tables)).version + 1) return false;
      await deleteListed(tables, tables.replaced, IDBKeyRange.upperBound(freeThrough));
      putBlocks(tables, blocks);
      for (const draft of drafts) tables.staged.delete(keysOfDraft(draft));
      if (replaced.length > 0) tables.replaced.put(replaced, version);
      tables.records.put({ version, bytes: ownBytes(root) }, ROOT_KEY);
      return true;
    });
  }

  free(throughVersion: number): Promise<void> {
    return this.#write((tables) => deleteListed(tables, tables.replaced, IDBKeyRange.upperBound(throughVersion)));
  }

  countBlocks(): Promise<number> {
    return this.#read(({ blocks }) => resultOf<number>(blocks.count()));
  }

  inventory(): Promise<Inventory> {
    return this.#read(async (tables) => ({
      root: await rootIn(tables),
      stored: await resultOf<BlockId[]>(tables.blocks.getAllKeys()),
      listed: [...(await listedIn(tables.staged)), ...(await listedIn(tables.replaced))],
    }));
  }

  close(): Promise<void> {
    this.database.close();
    return this.claim.release();
  }

  /** With the claim taken, whoever staged blocks is dead. A store of a newer format stays untouched. */
  async #recover(): Promise<void> {
    const { bytes } = await this.readRoot();
    if (bytes) checkedRoot(bytes);
    const leftovers = await this.#read(({ staged }) => resultOf<number>(staged.count()));
    if (leftovers > 0) await this.#write((tables) => deleteListed(tables, tables.staged, IDBKeyRange.lowerBound([])));
  }

  #read<Result>(work: (tables: Tables) => Promise<Result>): Promise<Result> {
    return this.#transact('readonly', work);
  }

  #write<Result>(work: (tables: Tables) => Promise<Result> | Result): Promise<Result> {
    return this.#transact('readwrite', work);
  }

  async #transact<Result>(mode: IDBTransactionMode, work: (tables: Tables) => Promise<Result> | Result) {
    try {
      // By default, a transaction would complete before it is on disk.
      const transaction = this.database.transaction(TABLES, mode, { durability: 'strict' });
      const tables = Object.fromEntries(TABLES.map((name) => [name, transaction.objectStore(name)])) as Tables;
      return await (mode === 'readonly' ? work(tables) : complete(transaction, () => work(tables)));
    } catch (error) {
      throw asStorageError(`cannot ${mode === 'readonly' ? 'read' : 'write to'} the store "${this.location}"`, error);
    }
  }
}

async function openDatabase(name: string): Promise<IDBDatabase> {
  const request = indexedDB.open(name);
  request.onupgradeneeded = () => {
    for (const table of TABLES) request.result.createObjectStore(table);
  };
  const database = await resultOf<IDBDatabase>(request);
  // Otherwise whoever deletes the database would wait for ever.
  database.onversionchange = () => database.close();
  if (TABLES.every((table) => database.objectStoreNames.contains(table))) return database;
  database.close();
  throw new StorageError(`the IndexedDB database "${name}" is not a store of Trimaran`);
}

async function rootIn({ records }: Tables): Promise<StoredRoot> {
  return (await resultOf<StoredRoot | undefined>(records.get(ROOT_KEY))) ?? { version: 0 };
}

function keysOfDraft(draft: string): IDBKeyRange {
  return IDBKeyRange.bound([draft, 0], [draft, Infinity]);
}

function putBlocks(tables: Tables, blocks: readonly Block[]): void {
  for (const { id, bytes } of blocks) tables.blocks.put(ownBytes(bytes), id);
}

/** A view would be stored with all of its buffer. */
function ownBytes(bytes: Uint8Array): Uint8Array {
  return bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice();
}

async function listedIn(lists: IDBObjectStore, keys?: IDBKeyRange): Promise<BlockId[]> {
  return (await resultOf<BlockId[][]>(lists.getAll(keys))).flat();
}

/** Deletes some lists, and the blocks that they name. */
async function deleteListed({ blocks }: Tables, lists: IDBObjectStore, keys: IDBKeyRange): Promise<void> {
  for (const id of await listedIn(lists, keys)) blocks.delete(id);
  lists.delete(keys);
}
