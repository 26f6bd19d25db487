import type { MaybePromise } from '../../base/maybe-promise.js';
import type { BlockId } from '../blocks/node.js';

export interface Block {
  readonly id: BlockId;
  readonly bytes: Uint8Array;
}

export interface StoredRoot {
  /** The number of commits so far. */
  readonly version: number;
  /** Absent in a new store. */
  readonly bytes?: Uint8Array;
  /** Given by a back end whose writer cannot see our leases. It keeps this root's blocks readable until then. */
  readonly release?: () => void;
}

export interface Commit {
  /** The commit happens only if the stored version is the one before this. */
  readonly version: number;
  readonly root: Uint8Array;
  readonly blocks: readonly Block[];
  /** The blocks that the new root no longer reaches. They stay until `free` passes this version. */
  readonly replaced: readonly BlockId[];
  /** The drafts whose staged blocks now belong to the store. */
  readonly drafts: readonly string[];
  /** Does `free` with this version in the same step. */
  readonly freeThrough: number;
}

/** All that a back end holds at one moment. */
export interface Inventory {
  readonly root: StoredRoot;
  /** Every block, in ascending order. */
  readonly stored: readonly BlockId[];
  /** The blocks that are staged, or replaced but not yet freed. Some may be gone already. */
  readonly listed: readonly BlockId[];
}

/** `write` is for a commit that must not lose a race. `build` keeps index builds and sweeps of the dictionary apart. */
export type TurnName = 'write' | 'build';

/** Keeps blocks and one root. Each call that writes is atomic and durable. */
export interface Backend {
  /** Whether all commits go through this object. Readers then need not ask for a root that has not changed. */
  readonly isOnlyWriter?: boolean;
  /** Whether each call is a round trip, so that blocks are worth fetching ahead. */
  readonly isRemote?: boolean;
  readRoot(): MaybePromise<StoredRoot>;
  readBlocks(ids: readonly BlockId[]): MaybePromise<(Uint8Array | undefined)[]>;
  /** The first of `count` ids that no one else ever gets. */
  reserveIds(count: number): MaybePromise<BlockId>;
  /** Writes blocks that no root reaches yet, and deletes earlier ones of the same draft. A crash leaves none behind. */
  stage(draft: string, blocks: readonly Block[], discarded: readonly BlockId[]): MaybePromise<void>;
  /** Deletes what the draft has staged, unless a commit has taken it. */
  abandon(draft: string): MaybePromise<void>;
  /** False if another commit came first. */
  commit(commit: Commit): MaybePromise<boolean>;
  /** Deletes the blocks that were replaced by the commits up to this version. */
  free(throughVersion: number): MaybePromise<void>;
  /**
   * Only where several write. Waits until the others have had their turn, calling `check`, which may throw.
   * Gives the function that ends the turn. During a turn to write, no other writer commits.
   */
  takeTurn?(turn: TurnName, check: () => void): Promise<() => Promise<void>>;
  /** The error to give if a missing block may have another cause than damage. */
  explainMissingBlock?(): Promise<Error | undefined>;
  countBlocks(): MaybePromise<number>;
  inventory(): MaybePromise<Inventory>;
  /** Throws if anything that it keeps besides the blocks and the root is damaged. */
  checkOwnRecords?(): MaybePromise<void>;
  /** For a back end that has files of its own. */
  bytesOnDisk?(): MaybePromise<number | undefined>;
  close(): MaybePromise<void>;
}
