import type { Deadline } from '../../base/deadline.js';
import { StorageError } from '../../base/errors.js';
import type { IdSpace } from '../../formats/results/answer.js';
import { termFromKey } from '../../rdf/term-key.js';
import type { Term } from '../../rdf/terms.js';
import type { ValueColumn } from '../../rdf/xsd/value-column.js';
import { textAt } from '../../storage/rows/packed-texts.js';
import { Uint32List } from '../../storage/rows/rows-builder.js';
import { gather, type Layout, positionsWhere, type Rows, rowsOf } from '../../storage/rows/rows.js';
import { sortedPositions, sortRows } from '../../storage/rows/sort-rows.js';
import type { Section } from '../../storage/section.js';
import type { Cursor } from '../../storage/tree/cursor.js';
import type { Tree } from '../../storage/tree/tree.js';
import { missingTerm } from './term-leaf.js';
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
/** Millions of strings at once would make every run of the garbage collector slow. */
const KEYS_PER_SLICE = 32_768;
const TERMS_PER_BATCH = 1024;

/** An array of term keys, or a list that makes its strings only when they are asked for. */
export interface TermKeys {
  readonly length: number;
  at(position: number): string | undefined;
  slice(start: number, end: number): readonly string[];
}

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
  async idsOf(keys: TermKeys): Promise<Uint32Array> {
    return this.#lookUp(keys, hashesInSlices(keys));
  }

  /** The term of each id. It is undefined for `NO_TERM` and for local ids. */
  termsOf(ids: Uint32Array): Promise<(Term | undefined)[]> {
    return this.#leaves.termsOf(ids);
  }

  /**
   * Like `termsOf`, in batches, for stored ids in ascending order. A long pass leaves neither leaves nor terms in the
   * cache.
   */
  async *termsInOrder(ids: Uint32Array): AsyncGenerator<{ start: number; terms: Term[] }> {
    const cursor = this.keysById.sweep(ids.length);
    for (let start = 0; start < ids.length; start += TERMS_PER_BATCH) {
      const terms: Term[] = [];
      const batch = ids.subarray(start, start + TERMS_PER_BATCH);
      await visitIds(cursor, batch, (_, leaf, row) => terms.push(termFromKey(textAt(leaf, row))));
      yield { start, terms };
    }
  }

  /** Like `termsOf` for their keys, which makes no terms. */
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
  async add(keys: TermKeys, deadline?: Deadline): Promise<{ dictionary: Dictionary; ids: Uint32Array }> {
    const hashes = hashesInSlices(keys, deadline);
    const ids = await this.#lookUp(keys, hashes, deadline);
    const missing = positionsWhere(keys.length, (position) => ids[position] === NO_TERM);
    if (missing.length === 0) return { dictionary: this, ids };

    const firstId = this.nextId;
    if (firstId + missing.length > FIRST_LOCAL_ID)
      throw new StorageError('the store has used up its 2,147,483,647 term ids; dump it, and load that into a new one');
    for (let offset = 0; offset < missing.length; offset++) ids[missing[offset]] = firstId + offset;

    const hashRows = sortRows(ONE_COLUMN, rowsOf([gather(hashes, missing), gather(ids, missing)]), () =>
      deadline?.check(),
    );
    const section = this.section.withData(firstId + missing.length).withTrees({
      keys: await this.keysById.insertPieces(keyRows(keys, ids, missing, deadline)),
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

  async #lookUp(keys: TermKeys, hashes: Uint32Array, deadline?: Deadline): Promise<Uint32Array> {
    const ids = new Uint32Array(keys.length);
    if (this.size === 0) return ids;

    const [candidates, owners] = [new Uint32List(), new Uint32List()];
    const cursor = this.idsByHash.sweep(keys.length);
    const prefix = { ids: [0] };
    let count = 0;
    for (const position of sortedPositions(ONE_COLUMN, rowsOf([hashes]), () => deadline?.check())) {
      if (++count % KEYS_BETWEEN_CHECKS === 0) deadline?.check();
      prefix.ids[0] = hashes[position];
      for (let pending = cursor.seek(prefix); ; pending = cursor.next()) {
        if (pending) await pending;
        if (!cursor.isAt(prefix)) break;
        candidates.push(cursor.rows.columns[1][cursor.index]);
        owners.push(position);
      }
    }
    // In id order, no leaf is decoded twice.
    const [sortedIds, positions] = sortRows(ONE_COLUMN, rowsOf([candidates.toArray(), owners.toArray()])).columns;
    await visitIds(this.keysById.sweep(keys.length), sortedIds, (index, leaf, row) => {
      if (++count % KEYS_BETWEEN_CHECKS === 0) deadline?.check();
      if (textAt(leaf, row) === keys.at(positions[index])) ids[positions[index]] = sortedIds[index];
    });
    return ids;
  }
}

/** Finds each id's row of `keysById`. */
async function visitIds(
  cursor: Cursor,
  ids: Uint32Array,
  visit: (index: number, leaf: Rows, row: number) => void,
): Promise<void> {
  const prefix = { ids: [0] };
  for (let index = 0; index < ids.length; index++) {
    prefix.ids[0] = ids[index];
    const pending = cursor.seek(prefix);
    if (pending) await pending;
    if (!cursor.isAt(prefix)) throw missingTerm(ids[index]);
    visit(index, cursor.rows, cursor.index);
  }
}

/** The rows of `keysById` for the keys at these ascending positions, in pieces. */
function* keyRows(keys: TermKeys, ids: Uint32Array, positions: Uint32Array, deadline?: Deadline): Generator<Rows> {
  for (let first = 0, end = 0; first < positions.length; first = end) {
    deadline?.check();
    const start = positions[first];
    const slice = keys.slice(start, Math.min(keys.length, start + KEYS_PER_SLICE));
    const texts: string[] = [];
    for (; end < positions.length && positions[end] < start + slice.length; end++) {
      texts.push(slice[positions[end] - start]);
    }
    yield rowsOf([gather(ids, positions.subarray(first, end))], texts);
  }
}

function hashesInSlices(keys: TermKeys, deadline?: Deadline): Uint32Array {
  const hashes = new Uint32Array(keys.length);
  for (let start = 0; start < keys.length; start += KEYS_PER_SLICE) {
    deadline?.check();
    hashes.set(hashesOf(keys.slice(start, Math.min(keys.length, start + KEYS_PER_SLICE))), start);
  }
  return hashes;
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
