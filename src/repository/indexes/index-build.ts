import type { IndexKeeper } from '../../model/index-keeper.js';
import type { IndexNode } from '../../model/node-kind.js';
import { inSteps } from '../../model/routing/in-steps.js';
import type { RoutingContext } from '../../model/routing/store-change.js';
import type { Draft } from '../../storage/draft.js';
import type { Sections } from '../../storage/section.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { SnapshotLease, Store } from '../../store/store.js';
import type { Transaction } from '../../store/write/transaction.js';
import { type IndexStep, stepsToFollow, stepsToRebuild } from './index-steps.js';

/** Each round leaves less for the writer's turn, unless writes come faster than the index can take them. */
const MOST_CATCH_UP_ROUNDS = 3;
/** Steps show progress and let writes in, but each rewrites the leaves that it touches. So they are few, and not small. */
const FEWEST_STEPS = 8;
const FEWEST_QUADS_PER_STEP = 25_000;

export interface IndexProgress {
  /** The name of the index that is being built. */
  readonly index: string;
  /** It is number `position`, from 1, of the `indexCount` that are built. */
  readonly position: number;
  readonly indexCount: number;
  /** How many quads have been looked at for it, out of `total`. For an index of solutions this is an estimate. */
  readonly done: number;
  readonly total: number;
}

export interface BuildOptions {
  readonly onProgress?: (progress: IndexProgress) => void;
  /** More work for the commit that swaps the indexes in. */
  readonly alsoCommit?: (transaction: Transaction) => Promise<void>;
}

/** Builds indexes anew while searches and writes go on, catches up with those writes, and swaps them in at once. */
export class IndexBuild {
  readonly #draft: Draft;
  #sections: Sections = new Map();
  #appliedSinceSpill = 0;

  constructor(
    private readonly store: Store,
    private readonly keepers: readonly IndexKeeper[],
    private readonly indexes: readonly IndexNode[],
    private readonly context: RoutingContext,
  ) {
    this.#draft = store.draft();
  }

  /** If it fails, nothing has changed. */
  async run({ onProgress, alsoCommit }: BuildOptions = {}): Promise<void> {
    for (const keeper of this.keepers) await keeper.beforeBuild(this.indexes);
    let base = await this.store.lease();
    try {
      for (const index of this.indexes) await this.#build(index, base.snapshot, onProgress);
      const built = base.snapshot.withSections(new Map([...base.snapshot.sections, ...this.#sections]));
      for (const keeper of this.keepers) await keeper.afterBuild(this.indexes, built, this.context.deadline);
      for (let round = 0; round < MOST_CATCH_UP_ROUNDS; round++) base = await this.#advance(base);
      await this.store.write(async (transaction) => {
        await this.#catchUp(base.snapshot, transaction.snapshot);
        this.context.deadline.check();
        for (const [name, section] of this.#sections) transaction.setSection(name, section, this.#draft);
        await alsoCommit?.(transaction);
      });
    } catch (error) {
      await this.#draft.abandon();
      throw error;
    } finally {
      base.release();
    }
  }

  async #build(index: IndexNode, snapshot: Snapshot, onProgress: BuildOptions['onProgress']): Promise<void> {
    this.#sections = new Map(this.#sections).set(index.sectionName, snapshot.emptySection());
    const which = { index: index.name, position: this.indexes.indexOf(index) + 1, indexCount: this.indexes.length };
    const share = Math.max(FEWEST_QUADS_PER_STEP, Math.ceil(snapshot.quads.size / FEWEST_STEPS));
    const context = { ...this.context, quadsPerStep: Math.min(this.context.quadsPerStep, share) };
    for await (const { step, done, total } of stepsToRebuild(index, snapshot, context)) {
      if (step) await this.#apply(index, step, snapshot);
      onProgress?.({ ...which, done, total });
    }
    await this.#spill();
  }

  /** Catches up with the latest commit, and trades the old lease for that one's. */
  async #advance(base: SnapshotLease): Promise<SnapshotLease> {
    const latest = await this.store.lease();
    try {
      await this.#catchUp(base.snapshot, latest.snapshot);
    } catch (error) {
      latest.release();
      throw error;
    }
    base.release();
    return latest;
  }

  async #catchUp(before: Snapshot, after: Snapshot): Promise<void> {
    const pieces = () => inSteps(after.quads.changesSince(before.quads), this.context.quadsPerStep);
    for (const index of this.indexes) {
      for await (const step of stepsToFollow(index, { before, after, pieces }, this.context)) {
        await this.#apply(index, step, after);
      }
    }
  }

  async #apply(index: IndexNode, step: IndexStep, snapshot: Snapshot): Promise<void> {
    const earlier = this.#sections.get(index.sectionName) ?? snapshot.emptySection();
    const section = await step.applyTo(earlier);
    this.#sections = new Map(this.#sections).set(index.sectionName, section);
    this.#appliedSinceSpill += step.size;
    if (this.#appliedSinceSpill >= this.context.quadsPerStep) await this.#spill();
  }

  async #spill(): Promise<void> {
    if (this.#appliedSinceSpill === 0) return;
    this.#sections = await this.#draft.spill(this.#sections);
    this.#appliedSinceSpill = 0;
  }
}
