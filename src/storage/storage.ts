import { StorageError } from '../base/errors.js';
import type { Backend, TurnName } from './backends/backend.js';
import { BlockWriter } from './block-writer.js';
import { type CacheBudget, NodeCache } from './blocks/node-cache.js';
import { NodeSource } from './blocks/node-source.js';
import { DEFAULT_NODE_LIMITS, type NodeLimits } from './blocks/node.js';
import { CacheSweeper } from './cache-sweeper.js';
import { Draft } from './draft.js';
import { type LeaseBoard, Leases } from './leases.js';
import { decodeRoot, encodeRoot } from './root-record.js';
import { type Sections, treesOf } from './section.js';
import { replacedBlocks } from './tree/tree-diff.js';

export const DEFAULT_CACHE_BYTES = 512 * 2 ** 20;

export interface StorageOptions {
  /** The most memory that decoded blocks take. */
  readonly cacheBytes?: number;
  /** In place of `cacheBytes`, for stores that share their memory. */
  readonly cacheBudget?: CacheBudget;
  readonly nodeLimits?: NodeLimits;
  /** Needed when several threads open one store. */
  readonly leaseBoard?: LeaseBoard;
}

export interface Root {
  readonly version: number;
  readonly sections: Sections;
}

/** A root whose blocks stay readable until it is released. */
export interface LeasedRoot extends Root {
  readonly release: () => void;
}

export class LostRaceError extends StorageError {}

/** Versions of a set of trees on one back end. */
export class Storage {
  readonly source: NodeSource;
  readonly #leases: Leases;
  readonly #writer: BlockWriter;
  readonly #sweeper: CacheSweeper;
  #latest: Root = { version: 0, sections: new Map() };
  #hasCommitted = false;

  constructor(
    private readonly backend: Backend,
    {
      cacheBytes = DEFAULT_CACHE_BYTES,
      cacheBudget,
      nodeLimits = DEFAULT_NODE_LIMITS,
      leaseBoard,
    }: StorageOptions = {},
  ) {
    this.source = new NodeSource(backend, new NodeCache(cacheBudget ?? cacheBytes), nodeLimits);
    this.#sweeper = new CacheSweeper(this.source);
    this.#leases = new Leases(leaseBoard);
    this.#writer = new BlockWriter(backend);
  }

  /** The latest root. */
  async lease(): Promise<LeasedRoot> {
    // Holding an older version first stops a writer from freeing the new one between our reading and leasing it.
    const releaseGuard = this.#leases.hold(this.#latest.version);
    if (this.#leases.isNewest(this.#latest.version)) {
      return { version: this.#latest.version, sections: this.#latest.sections, release: releaseGuard };
    }
    let releaseStored: (() => void) | undefined;
    try {
      const stored = await this.backend.readRoot();
      releaseStored = stored.release;
      const isKnown = stored.version === this.#latest.version;
      const sections = stored.bytes && !isKnown ? decodeRoot(stored.bytes, this.source) : undefined;
      const root = isKnown ? this.#latest : { version: stored.version, sections: sections ?? new Map() };
      if (root.version > this.#latest.version) this.#latest = root;
      if (this.backend.isOnlyWriter) this.#leases.announce(root.version);

      const releaseVersion = this.#leases.hold(root.version);
      const release = () => {
        releaseVersion();
        stored.release?.();
      };
      if (!isKnown && this.#sweeper.isDue(root.sections)) await this.#sweeper.sweep(root.sections);
      return { ...root, release };
    } catch (error) {
      releaseStored?.();
      throw error;
    } finally {
      releaseGuard();
    }
  }

  /** Whether others write too, so that a commit outside a turn can lose a race. */
  get isShared(): boolean {
    return this.backend.takeTurn !== undefined;
  }

  /** Keeps the other writers out of this turn while `work` runs. `check` is called while it waits, and may throw. */
  async inTurn<Result>(turn: TurnName, check: () => void, work: () => Promise<Result>): Promise<Result> {
    if (!this.backend.takeTurn) return work();
    const end = await this.backend.takeTurn(turn, check);
    try {
      return await work();
    } finally {
      await end();
    }
  }

  draft(checkDeadline?: () => void): Draft {
    return new Draft(this.backend, this.source, this.#writer, checkDeadline);
  }

  /** Makes `sections` the version after `base`, durably and all at once. `drafts` are those that spilled on the way. */
  async commit(base: LeasedRoot, sections: Sections, drafts: readonly Draft[] = []): Promise<void> {
    let replaced = await replacedBlocks(this.source, treesOf(base.sections), treesOf(sections));
    for (const draft of drafts) replaced = replaced.concat(await draft.stagedOutside(sections));
    const encoded = await this.#writer.encode(sections, this.source);

    const version = base.version + 1;
    if (this.backend.isOnlyWriter) this.#leases.announce(version);
    const isCommitted = await this.backend.commit({
      version,
      root: encodeRoot(encoded.sections),
      blocks: encoded.blocks,
      replaced,
      drafts: drafts.filter((draft) => draft.hasStaged).map((draft) => draft.name),
      freeThrough: Math.min(base.version, this.#leases.oldest()),
    });
    if (!isCommitted) throw new LostRaceError('another writer changed the store first; nothing was written');

    this.#latest = { version, sections: encoded.sections };
    this.#hasCommitted = true;
    for (const id of replaced) this.source.cache.forget(id);
    for (const { id, node } of encoded.blocks) this.source.cache.set(id, node);
  }

  /** Deletes the replaced blocks that no lease needs. Each commit does this for those before it. */
  async free(): Promise<void> {
    await this.backend.free(Math.min(this.#latest.version, this.#leases.oldest()));
  }

  async close(): Promise<void> {
    try {
      if (this.#hasCommitted) await this.free();
    } catch (error) {
      // The commits have succeeded, and must not seem to have failed. The next one frees these blocks.
      if (!(error instanceof StorageError)) throw error;
    } finally {
      this.source.cache.close();
      await this.backend.close();
    }
  }
}
