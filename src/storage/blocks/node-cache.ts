import { PackedRows, textLengthOf } from '../rows/packed-texts.js';
import { heldEncodingBytes } from './early-encoding.js';
import type { BlockId, TreeNode } from './node.js';

const BYTES_PER_NODE = 600;
/** A string's header and slot, and the term that the dictionary keeps beside it. */
const BYTES_PER_TEXT = 140;

/** The memory that the caches of several stores in one thread share. They age together, so an idle one gives way. */
export class CacheBudget {
  readonly caches = new Set<NodeCache>();
  /** Of all its caches. */
  recentBytes = 0;

  constructor(readonly capacityBytes: number) {}

  makeRoom(): void {
    if (this.recentBytes <= this.capacityBytes / 2) return;
    for (const cache of this.caches) cache.age();
  }
}

/**
 * Decoded blocks, bounded in bytes. Ids are never reused, so nothing needs invalidating.
 * It keeps two generations and drops the older one whole: a hit then costs one look-up and no bookkeeping.
 */
export class NodeCache {
  #recent = new Map<BlockId, TreeNode>();
  #older = new Map<BlockId, TreeNode>();
  #recentBytes = 0;
  #olderBytes = 0;
  /** Goes up whenever nodes are dropped. */
  generation = 0;
  /** Told when all nodes have aged out, so that what was made from them can go too. */
  onEmptied: (() => void) | undefined;
  #budget: CacheBudget;

  /** @param budget A number of bytes is a budget of its own. */
  constructor(budget: CacheBudget | number) {
    this.#budget = typeof budget === 'number' ? new CacheBudget(budget) : budget;
    this.#budget.caches.add(this);
  }

  get capacityBytes(): number {
    return this.#budget.capacityBytes;
  }

  /** A node that is in both generations counts twice. */
  get bytes(): number {
    return this.#recentBytes + this.#olderBytes;
  }

  has(id: BlockId): boolean {
    return this.#recent.has(id) || this.#older.has(id);
  }

  get(id: BlockId): TreeNode | undefined {
    const recent = this.#recent.get(id);
    if (recent) return recent;
    const older = this.#older.get(id);
    if (older) this.set(id, older);
    return older;
  }

  set(id: BlockId, node: TreeNode): void {
    this.#budget.makeRoom();
    this.#recent.set(id, node);
    this.#charge(memoryOf(node));
  }

  /** Drops what has not been used since the last call. */
  age(): void {
    this.#older = this.#recent;
    this.#olderBytes = this.#recentBytes;
    this.#recent = new Map();
    this.#charge(-this.#recentBytes);
    this.generation++;
    if (this.#older.size === 0) this.onEmptied?.();
  }

  keepOnly(ids: ReadonlySet<BlockId>): void {
    this.#charge(-dropOthers(this.#recent, ids));
    this.#olderBytes -= dropOthers(this.#older, ids);
    this.generation++;
  }

  /** Makes room when a block is unlikely to be read again. */
  forget(id: BlockId): void {
    const node = this.#recent.get(id);
    if (node) this.#charge(-memoryOf(node));
    this.#recent.delete(id);
    this.#older.delete(id);
  }

  /** Gives its share of the budget back. */
  close(): void {
    this.age();
    this.age();
    this.#budget.caches.delete(this);
    // Work that is still winding down must not be charged to the others.
    this.#budget = new CacheBudget(this.capacityBytes);
    this.#budget.caches.add(this);
  }

  #charge(bytes: number): void {
    this.#recentBytes += bytes;
    this.#budget.recentBytes += bytes;
  }
}

/** Gives the bytes that it has dropped. */
function dropOthers(nodes: Map<BlockId, TreeNode>, kept: ReadonlySet<BlockId>): number {
  let bytes = 0;
  for (const [id, node] of nodes) {
    if (kept.has(id)) continue;
    nodes.delete(id);
    bytes += memoryOf(node);
  }
  return bytes;
}

function memoryOf({ rows, children }: TreeNode): number {
  const hasTexts = rows instanceof PackedRows || rows.texts !== undefined;
  const textBytes = hasTexts ? BYTES_PER_TEXT * rows.size + textLengthOf(rows) : 0;
  return (
    BYTES_PER_NODE + 4 * rows.size * rows.columns.length + 16 * children.length + textBytes + heldEncodingBytes(rows)
  );
}
