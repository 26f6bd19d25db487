import type { IdSpace } from '../formats/results/answer.js';
import { StorageError } from '../rdf/errors.js';
import type { Term } from '../rdf/terms.js';
import type { ValueColumn } from '../rdf/xsd/value-column.js';
import { textAt } from '../storage/packed-texts.js';
import { allPositions, gather, type Layout, positionsWhere, type Rows, rowsOf } from '../storage/rows.js';
import { Uint32List } from '../storage/rows-builder.js';
import type { Section } from '../storage/section.js';
import { sortedPositions, sortRows } from '../storage/sort-rows.js';
import type { Tree } from '../storage/tree/tree.js';
import type { Deadline } from './deadline.js';
import { TermLeaves } from './term-leaves.js';

/** No term has this id. It stands for "unbound", for "not in the store", and for the default graph. */
export const NO_TERM = 0;
/** Ids from here on belong to single queries. */
export const FIRST_LOCAL_ID = 2 ** 31;

const KEYS_BY_ID: Layout = { keyColumns: 1, text: 'value' };
/** (hash of the key, id). Each text is thus stored once, at the price of checking the few ids that share a hash. */
const IDS_BY_HASH: Layout = { keyColumns: 2 };
const KEYS_BETWEEN_CHECKS = 16_384;
const ONE_COLUMN: Layout = { keyColumns: 1 };

/** The two-way map between terms, known by their `termKey`, and ids. Ids count up in order of arrival. */
export class Dictionary {
  readonly keysById: Tree;
  readonly idsByHash: Tree;
  readonly #leaves: TermLeaves;

  constructor(readonly section: Section) {
    this.keysById = section.tree('keys', KEYS_BY_ID);
    this.idsByHash = section.tree('hashes', IDS_BY_HASH);
    this.#leaves = new TermLeaves(this.keysById);
  }

  get size(): number {
    return this.keysById.size;
  }

  get nextId(): number {
    return typeof this.section.data === 'number' ? this.section.data : 1;
  }

  /** The id of each key, or `NO_TERM`. */
  async idsOf(keys: readonly string[]): Promise<Uint32Array> {
    return this.#lookUp(keys, hashesOf(keys));
  }

  /** The term of each id. It is undefined for `NO_TERM` and for local ids. */
  termsOf(ids: Uint32Array): Promise<(Term | undefined)[]> {
    return this.#leaves.termsOf(ids);
  }

  /** The same for their keys, which makes no terms. */
  keysOf(ids: Uint32Array): Promise<(string | undefined)[]> {
    return this.#leaves.keysOf(ids);
  }

  /** The value of each id. `NO_TERM` and local ids have none. */
  valuesOf(ids: Uint32Array): Promise<ValueColumn> {
    return this.#leaves.valuesOf(ids);
  }

  get idSpace(): IdSpace {
    return this.#leaves.idSpace;
  }

  /** Gives an id to each of these distinct keys that has none. */
  async add(keys: readonly string[], deadline?: Deadline): Promise<{ dictionary: Dictionary; ids: Uint32Array }> {
    const hashes = hashesOf(keys);
    deadline?.check();
    const ids = await this.#lookUp(keys, hashes, deadline);
    const missing = positionsWhere(keys.length, (position) => ids[position] === NO_TERM);
    if (missing.length === 0) return { dictionary: this, ids };

    const firstId = this.nextId;
    if (firstId + missing.length > FIRST_LOCAL_ID)
      throw new StorageError('the store has used up its 2,147,483,647 term ids; dump it, and load that into a new one');
    const newIds = allPositions(missing.length).map((offset) => firstId + offset);
    missing.forEach((position, offset) => (ids[position] = newIds[offset]));

    const newKeys = Array.from(missing, (position) => keys[position]);
    deadline?.check();
    const hashRows = sortRows(ONE_COLUMN, rowsOf([gather(hashes, missing), newIds]));
    const section = this.section.withData(firstId + missing.length).withTrees({
      keys: await this.keysById.change({ insert: rowsOf([newIds], newKeys) }),
      hashes: await this.idsByHash.change({ insert: hashRows }),
    });
    return { dictionary: new Dictionary(section), ids };
  }

  /** Drops terms, given by `hashRowsOf` in id order. Their ids are not given out again. */
  async without(hashRows: Rows): Promise<Dictionary> {
    const keys = await this.keysById.change({ remove: { size: hashRows.size, columns: [hashRows.columns[1]] } });
    const hashes = await this.idsByHash.change({ remove: sortRows(IDS_BY_HASH, hashRows) });
    return new Dictionary(this.section.withTrees({ keys, hashes }));
  }

  async #lookUp(keys: readonly string[], hashes: Uint32Array, deadline?: Deadline): Promise<Uint32Array> {
    const ids = new Uint32Array(keys.length);
    if (this.size === 0) return ids;

    const [candidates, owners] = [new Uint32List(), new Uint32List()];
    const cursor = this.idsByHash.sweep(keys.length);
    const prefix = { ids: [0] };
    let count = 0;
    for (const position of sortedPositions(ONE_COLUMN, rowsOf([hashes]))) {
      if (++count % KEYS_BETWEEN_CHECKS === 0) deadline?.check();
      prefix.ids[0] = hashes[position];
      for (let pending = cursor.seek(prefix); ; pending = cursor.next()) {
        if (pending) await pending;
        if (!cursor.isAt(prefix)) break;
        candidates.push(cursor.rows.columns[1][cursor.index]);
        owners.push(position);
      }
    }
    await this.#visit(candidates.toArray(), keys.length, (candidate, leaf, row) => {
      const position = owners.get(candidate);
      if (textAt(leaf, row) === keys[position]) ids[position] = candidates.get(candidate);
    });
    return ids;
  }

  /** Finds each stored id's row. It goes in id order, so that no leaf is decoded twice. */
  async #visit(
    ids: Uint32Array,
    batchSize: number,
    visit: (position: number, leaf: Rows, row: number) => void,
  ): Promise<void> {
    const cursor = this.keysById.sweep(batchSize);
    const prefix = { ids: [0] };
    for (const position of sortedPositions(ONE_COLUMN, rowsOf([ids]))) {
      const id = ids[position];
      if (id === NO_TERM || id >= FIRST_LOCAL_ID) continue;
      prefix.ids[0] = id;
      const pending = cursor.seek(prefix);
      if (pending) await pending;
      if (!cursor.isAt(prefix)) throw new StorageError(`the store is damaged: term ${id} is missing`);
      visit(position, cursor.rows, cursor.index);
    }
  }
}

/** The rows of `idsByHash` that belong to these rows of `keysById`. */
export function hashRowsOf({ columns: [ids], texts = [] }: Rows): Rows {
  return rowsOf([hashesOf(texts), ids]);
}

/** 32-bit FNV-1a over UTF-16 code units. The stored trees depend on it. */
export function hashesOf(keys: readonly string[]): Uint32Array {
  const hashes = new Uint32Array(keys.length);
  for (let position = 0; position < keys.length; position++) {
    const key = keys[position];
    let hash = 0x811c9dc5 | 0;
    for (let index = 0; index < key.length; index++) hash = Math.imul(hash ^ key.charCodeAt(index), 0x01000193);
    hashes[position] = hash;
  }
  return hashes;
}
