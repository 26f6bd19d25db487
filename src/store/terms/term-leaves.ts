/** Reads the dictionary by id. What is worked out from a leaf lives as long as that leaf is cached. */
import type { IdSpace } from '../../formats/results/answer.js';
import { StorageError } from '../../base/errors.js';
import { termFromKey } from '../../rdf/term-key.js';
import type { Term } from '../../rdf/terms.js';
import { setFromKey } from '../../rdf/xsd/key-values.js';
import { NO_VALUE, ValueColumn } from '../../rdf/xsd/value-column.js';
import type { NodeCache } from '../../storage/blocks/node-cache.js';
import { findBound, START } from '../../storage/rows/key-order.js';
import type { MaybePromise, Pending } from '../../base/maybe-promise.js';
import { packedTextsOf } from '../../storage/rows/packed-texts.js';
import type { Rows } from '../../storage/rows/rows.js';
import type { Tree } from '../../storage/tree/tree.js';
import { isStored, TermPages } from './term-pages.js';

/** The directory has a slot for every 32nd id. Ids that are 2^22 apart share one. */
const ID_BITS_IN_SLOT = 5;
const MOST_SLOTS = 2 ** 17;
/** A few ids are not worth the pages that they would begin. */
const FEWEST_IDS_FOR_PAGES = 32;

const NO_VALUES = new ValueColumn(0);

/** The terms of a range of ids, each made when it is first asked for. */
class TermLeaf {
  readonly firstId: number;
  readonly endId: number;
  /** Whether some terms of the range have been dropped. */
  readonly hasGaps: boolean;
  /** The last version of the dictionary that was seen to have this leaf. */
  version = 0;
  /** Those of `#values`, one step nearer. They are empty until a value has been read. */
  kinds = NO_VALUES.kinds;
  numbers = NO_VALUES.numbers;
  #values = NO_VALUES;
  #terms: (Term | undefined)[] | undefined;
  readonly #keys: string;
  readonly #keyStarts: readonly number[];

  constructor(readonly rows: Rows) {
    this.firstId = rows.size === 0 ? 0 : rows.columns[0][0];
    this.endId = rows.size === 0 ? 0 : rows.columns[0][rows.size - 1] + 1;
    this.hasGaps = this.endId - this.firstId > rows.size;
    ({ joined: this.#keys, starts: this.#keyStarts } = packedTextsOf(rows));
  }

  has(id: number): boolean {
    return id >= this.firstId && id < this.endId;
  }

  /** For an id in its range. */
  rowOf(id: number): number {
    return this.hasGaps ? this.#search(id) : id - this.firstId;
  }

  keyOf(id: number): string {
    const row = this.rowOf(id);
    return this.#keys.slice(this.#keyStarts[row], this.#keyStarts[row + 1]);
  }

  termOf(id: number): Term {
    this.#terms ??= new Array<Term | undefined>(this.rows.size).fill(undefined);
    return (this.#terms[this.rowOf(id)] ??= termFromKey(this.keyOf(id)));
  }

  /** Fills in the id's row of `kinds` and `numbers`. */
  readValue(id: number): void {
    if (this.#values === NO_VALUES) {
      this.#values = new ValueColumn(this.rows.size);
      this.kinds = this.#values.kinds;
      this.numbers = this.#values.numbers;
    }
    const row = this.rowOf(id);
    if (!setFromKey(this.#values, row, this.keyOf(id), id)) this.#values.setTerm(row, this.termOf(id), id);
  }

  #search(id: number): number {
    const row = findBound(this.rows, { ids: [id] }, START);
    if (this.rows.columns[0][row] !== id) throw missingTerm(id);
    return row;
  }
}

function missingTerm(id: number): StorageError {
  return new StorageError(`the store is damaged: term ${id} is missing`);
}

const NO_LEAF = new TermLeaf({ size: 0, columns: [] });
const leavesByRows = new WeakMap<Rows, TermLeaf>();

/** Leaves know a version by its number, so that they do not keep alive what others have attached to it. */
interface Version extends IdSpace {
  readonly number: number;
  pages?: TermPages;
}

/** Finds the leaf of an id without a walk down the tree. It forgets its leaves when the cache may have. */
class LeafDirectory {
  #slots: TermLeaf[] = [NO_LEAF];
  #generation = -1;
  #root: number | undefined;
  #version: Version | undefined;
  #versionCount = 0;

  constructor(private readonly cache: NodeCache) {
    // An idle store is never asked for a term, which is when it would otherwise let go.
    cache.onEmptied = () => {
      this.#slots = [NO_LEAF];
      if (this.#version) Object.assign(this.#version, { pages: undefined, holder: {} });
    };
  }

  /** A draft may be given up and its ids used again, so only the readers of one saved root share a version. */
  versionOf({ root }: Tree): Version {
    if (typeof root !== 'number') return { number: ++this.#versionCount, cacheBytes: 0 };
    if (root !== this.#root || !this.#version) {
      this.#version = { number: ++this.#versionCount, cacheBytes: this.cache.capacityBytes };
    }
    this.#root = root;
    return this.#version;
  }

  find(id: number, version: Version): TermLeaf | undefined {
    const slots = this.#slots;
    const slot = id >>> ID_BITS_IN_SLOT;
    let leaf = slots[slot & (slots.length - 1)];
    if (!leaf.has(id)) leaf = slots[(slot + 1) & (slots.length - 1)];
    return leaf.has(id) && leaf.version === version.number ? leaf : undefined;
  }

  add(leaf: TermLeaf, termCount: number): void {
    let length = this.#slots.length;
    while (length < MOST_SLOTS && length <= Math.max(termCount, leaf.endId) >>> ID_BITS_IN_SLOT) length *= 2;
    if (length > this.#slots.length || this.#generation !== this.cache.generation) {
      this.#slots = new Array<TermLeaf>(length).fill(NO_LEAF);
      this.#generation = this.cache.generation;
    }
    if (leaf.hasGaps) {
      for (const id of leaf.rows.columns[0]) this.#slots[(id >>> ID_BITS_IN_SLOT) & (length - 1)] = leaf;
      return;
    }
    const lastSlot = (leaf.endId - 1) >>> ID_BITS_IN_SLOT;
    for (let slot = ((leaf.firstId - 1) >>> ID_BITS_IN_SLOT) + 1; slot <= lastSlot; slot++) {
      this.#slots[slot & (length - 1)] = leaf;
    }
  }
}

const directories = new WeakMap<NodeCache, LeafDirectory>();

/** Fills rows from `start` on, beginning with a known leaf. Returns the first row whose leaf must be looked for. */
type Fill = (start: number, leaf: TermLeaf) => number;

export class TermLeaves {
  readonly idSpace: Version;
  readonly #directory: LeafDirectory;

  constructor(private readonly keysById: Tree) {
    const { cache } = keysById.source;
    this.#directory = directories.get(cache) ?? new LeafDirectory(cache);
    directories.set(cache, this.#directory);
    this.idSpace = this.#directory.versionOf(keysById);
  }

  async termsOf(ids: Uint32Array): Promise<(Term | undefined)[]> {
    const terms = new Array<Term | undefined>(ids.length).fill(undefined);
    const pages = this.#pagesFor(ids);
    if (pages?.copyTerms(ids, terms)) return terms;
    const pending = this.#read(ids, (start, leaf) => this.#fillTerms(terms, ids, start, leaf, pages));
    if (pending) await pending;
    return terms;
  }

  async keysOf(ids: Uint32Array): Promise<(string | undefined)[]> {
    const keys = new Array<string | undefined>(ids.length);
    await this.#read(ids, (start, leaf) => this.#fillKeys(keys, ids, start, leaf));
    return keys;
  }

  async valuesOf(ids: Uint32Array): Promise<ValueColumn> {
    const values = new ValueColumn(ids.length);
    const pages = this.#pagesFor(ids);
    if (pages?.copyValues(ids, values)) return values;
    await this.#read(ids, (start, leaf) => this.#fillValues(values, ids, start, leaf, pages));
    return values;
  }

  #pagesFor(ids: Uint32Array): TermPages | undefined {
    const { idSpace: version, keysById } = this;
    const { generation } = keysById.source.cache;
    if (version.pages?.generation !== generation) version.pages = undefined;
    if (ids.length < FEWEST_IDS_FOR_PAGES) return undefined;
    return (version.pages ??= new TermPages(generation));
  }

  #fillTerms(terms: (Term | undefined)[], ids: Uint32Array, start: number, first: TermLeaf, pages?: TermPages): number {
    let leaf: TermLeaf | undefined = first;
    for (let row = start; row < ids.length; row++) {
      const id = ids[row];
      if (!isStored(id) || terms[row] !== undefined) continue;
      if (!leaf.has(id)) leaf = this.#directory.find(id, this.idSpace);
      if (!leaf) return row;
      const term = leaf.termOf(id);
      terms[row] = term;
      pages?.keepTerm(id, term);
    }
    return ids.length;
  }

  #fillKeys(keys: (string | undefined)[], ids: Uint32Array, start: number, first: TermLeaf): number {
    let leaf: TermLeaf | undefined = first;
    for (let row = start; row < ids.length; row++) {
      const id = ids[row];
      if (!isStored(id)) continue;
      if (!leaf.has(id)) leaf = this.#directory.find(id, this.idSpace);
      if (!leaf) return row;
      keys[row] = leaf.keyOf(id);
    }
    return ids.length;
  }

  #fillValues(
    { kinds, numbers }: ValueColumn,
    ids: Uint32Array,
    start: number,
    first: TermLeaf,
    pages?: TermPages,
  ): number {
    let leaf: TermLeaf | undefined = first;
    for (let row = start; row < ids.length; row++) {
      const id = ids[row];
      if (!isStored(id) || kinds[row] !== NO_VALUE) continue;
      if (!leaf.has(id)) leaf = this.#directory.find(id, this.idSpace);
      if (!leaf) return row;
      const rowInLeaf = leaf.rowOf(id);
      if (leaf.kinds.length === 0 || leaf.kinds[rowInLeaf] === NO_VALUE) leaf.readValue(id);
      kinds[row] = leaf.kinds[rowInLeaf];
      numbers[row] = leaf.numbers[rowInLeaf];
      pages?.keepValue(id, kinds[row], numbers[row]);
    }
    return ids.length;
  }

  #read(ids: Uint32Array, fill: Fill, start = 0, leaf = NO_LEAF): Pending {
    for (let row = fill(start, leaf); row < ids.length;) {
      const found = this.#walkTo(ids[row]);
      if (found instanceof Promise) return found.then((loaded) => this.#read(ids, fill, row, loaded));
      row = fill(row, found);
    }
    return undefined;
  }

  #walkTo(id: number): MaybePromise<TermLeaf> {
    const cursor = this.keysById.cursor();
    const pending = cursor.seek({ ids: [id] });
    return pending ? pending.then(() => this.#enter(cursor.rows, id)) : this.#enter(cursor.rows, id);
  }

  #enter(rows: Rows, id: number): TermLeaf {
    let leaf = leavesByRows.get(rows);
    if (!leaf) leavesByRows.set(rows, (leaf = new TermLeaf(rows)));
    if (!leaf.has(id)) throw missingTerm(id);
    leaf.version = this.idSpace.number;
    this.#directory.add(leaf, this.keysById.size);
    return leaf;
  }
}
