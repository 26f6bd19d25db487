import { abortedWhen, Deadline, type DeadlineOptions } from '../../base/deadline.js';
import { indexesNamed } from '../../model/index-choice.js';
import type { IndexKeeper } from '../../model/index-keeper.js';
import type { Model, ModelSource } from '../../model/model.js';
import type { IndexNode } from '../../model/node-kind.js';
import type { Store } from '../../store/store.js';
import type { ActiveModel, Models } from '../live-model/models.js';
import { isInForce, missingIndexes, storedIndexes, storeModel } from '../live-model/stored-model.js';
import type { BuildTurns } from './build-turns.js';
import { type BuildOptions, IndexBuild, type IndexProgress } from './index-build.js';
import { routingContext } from './index-steps.js';

export interface JobOptions extends Pick<DeadlineOptions, 'signal'> {
  readonly onProgress?: (progress: IndexProgress) => void;
}

export interface ReindexOptions extends JobOptions {
  /** An index's id, the last part of that, or its name. Without it, all are rebuilt. */
  readonly index?: string;
}

export interface ReindexResult {
  /** The names of the indexes that were built, so not of those that store nothing. */
  readonly indexes: readonly string[];
}

interface JobParts {
  readonly store: Store;
  readonly models: Models;
  readonly buildTurns: BuildTurns;
  readonly keepers: readonly IndexKeeper[];
  readonly quadsPerStep: number;
}

/** The work that builds indexes. Jobs take turns, so the model stays as it is while one runs. */
export class IndexJobs {
  #isStopped = false;

  constructor(private readonly parts: JobParts) {}

  reindex({ index, signal, onProgress }: ReindexOptions): Promise<ReindexResult> {
    const { store, models } = this.parts;
    return this.#run(signal, async (deadline) => {
      const active = await store.read((snapshot) => models.of(snapshot));
      const indexes = index === undefined ? active.model.indexes : indexesNamed(index, active.model.indexes);
      await this.#build(active, storedIndexes({ indexes }), deadline, { onProgress });
      return { indexes: indexes.filter(({ storesNothing }) => !storesNothing).map(({ name }) => name) };
    });
  }

  /** Without a source, builds whatever the stored model lacks, as after a new version of an analyzer. */
  putInForce(source: ModelSource | undefined, { signal, onProgress }: JobOptions): Promise<Model> {
    const buildMissing = async (deadline: Deadline) => {
      const { active, missing, isDone } = await this.#compareWithStored(source);
      if (isDone) return active.model;
      await this.#build(active, missing, deadline, {
        onProgress,
        alsoCommit: (transaction) => storeModel(transaction, active.model, this.parts.models.schemasDigest),
      });
      return active.model;
    };
    // A server that starts with the model in force should not wait for another server's build.
    const modelIfInForce = async () => {
      const { active, isDone } = await this.#compareWithStored(source);
      return isDone ? active.model : undefined;
    };
    return this.#run(signal, buildMissing, modelIfInForce);
  }

  /** Cancels the jobs that have not finished, and waits for them to clean up. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.parts.buildTurns.idle();
  }

  async #run<Result>(
    signal: JobOptions['signal'],
    work: (deadline: Deadline) => Promise<Result>,
    shortcut?: () => Promise<Result | undefined>,
  ): Promise<Result> {
    const deadline = new Deadline({ signal: abortedWhen(() => this.#isStopped || signal?.aborted === true) });
    try {
      return await this.parts.buildTurns.take(deadline, () => work(deadline), shortcut);
    } finally {
      for (const keeper of this.parts.keepers) keeper.afterJob();
    }
  }

  #compareWithStored(source: ModelSource | undefined) {
    const { store, models } = this.parts;
    return store.read(async (snapshot) => {
      const active = await (source ? models.compile(source) : models.storedIn(snapshot));
      const { model } = active;
      return { active, missing: missingIndexes(model, snapshot), isDone: await isInForce(model, snapshot) };
    });
  }

  #build(active: ActiveModel, indexes: readonly IndexNode[], deadline: Deadline, options: BuildOptions): Promise<void> {
    const { store, keepers, quadsPerStep } = this.parts;
    return new IndexBuild(store, keepers, indexes, routingContext(active, deadline, quadsPerStep)).run(options);
  }
}
