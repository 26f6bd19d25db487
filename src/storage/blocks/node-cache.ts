import { PackedRows, textLengthOf } from '../packed-texts.js';
import { heldEncodingBytes } from './early-encoding.js';
import type { BlockId, TreeNode } from './node.js';

const BYTES_PER_NODE = 600;
/** A string's header and slot, and the term that the dictionary keeps beside it. */
const BYTES_PER_TEXT = 140;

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

  constructor(readonly capacityBytes: number) {}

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
    if (this.#recentBytes > this.capacityBytes / 2) this.age();
    this.#recent.set(id, node);
    this.#recentBytes += memoryOf(node);
  }

  /** Drops what has not been used since the last call. */
  age(): void {
    this.#older = this.#recent;
    this.#olderBytes = this.#recentBytes;
    this.#recent = new Map();
    this.#recentBytes = 0;
    this.generation++;
  }

  keepOnly(ids: ReadonlySet<BlockId>): void {
    this.#recentBytes -= dropOthers(this.#recent, ids);
    this.#olderBytes -= dropOthers(this.#older, ids);
    this.generation++;
  }

  /** Makes room when a block is unlikely to be read again. */
  forget(id: BlockId): void {
    const node = this.#recent.get(id);
    if (node) this.#recentBytes -= memoryOf(node);
    this.#recent.delete(id);
    this.#older.delete(id);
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
