/** Reads the dictionary by id. What is worked out from a leaf lives as long as that leaf is cached. */
import type { MaybePromise, Pending } from '../../base/maybe-promise.js';
import type { Term } from '../../rdf/terms.js';
import { NO_VALUE, ValueColumn } from '../../rdf/xsd/value-column.js';
import type { NodeCache } from '../../storage/blocks/node-cache.js';
import type { Rows } from '../../storage/rows/rows.js';
import type { Tree } from '../../storage/tree/tree.js';
import { LeafDirectory, type Version } from './leaf-directory.js';
import { missingTerm, NO_LEAF, TermLeaf } from './term-leaf.js';
import { isStored, TermPages } from './term-pages.js';

/** A few ids are not worth the pages that they would begin. */
const FEWEST_IDS_FOR_PAGES = 32;

const leavesByRows = new WeakMap<Rows, TermLeaf>();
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
