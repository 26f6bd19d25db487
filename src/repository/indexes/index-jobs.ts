import type { Model, ModelSource } from '../../model/model.js';
import type { IndexNode } from '../../model/node-kind.js';
import { UsageError } from '../../base/errors.js';
import { Deadline, type DeadlineOptions } from '../../base/deadline.js';
import type { Store } from '../../store/store.js';
import { type BuildOptions, IndexBuild } from './index-build.js';
import { routingContext } from './index-follower.js';
import type { ActiveModel, Models } from '../live-model/models.js';
import { admitClusters } from '../opensearch/links.js';
import { isInForce, missingIndexes, storedIndexes, storeModel } from '../live-model/stored-model.js';
import type { Turns } from '../turns.js';

export type JobOptions = Pick<DeadlineOptions, 'signal'> & Pick<BuildOptions, 'onProgress'>;

export interface ReindexOptions extends JobOptions {
  /** An index's id, the last part of that, or its name. Without it, all are rebuilt. */
  readonly index?: string;
}

/** The work that builds indexes. Jobs take turns, so the model stays as it is while one runs. */
export class IndexJobs {
  #isStopped = false;

  constructor(
    private readonly store: Store,
    private readonly models: Models,
    private readonly quadsPerStep: number,
    private readonly turns: Turns,
    private readonly beforeBuild: () => Promise<void>,
  ) {}

  /** Gives the names of the indexes that it has built, so not of those that store nothing. */
  reindex(options: ReindexOptions): Promise<string[]> {
    const deadline = this.#deadlineOf(options);
    const reindex = async () => {
      const active = await this.store.read((snapshot) => this.models.of(snapshot));
      const indexes =
        options.index === undefined ? active.model.indexes : indexesNamed(options.index, active.model.indexes);
      await this.#build(active, storedIndexes({ indexes }), deadline, { onProgress: options.onProgress });
      return indexes.filter(({ storesNothing }) => !storesNothing).map(({ name }) => name);
    };
    return this.turns.take(() => this.store.inBuildTurn(() => deadline.check(), reindex));
  }

  /** Without a source, builds whatever the stored model lacks, as after a new version of an analyzer. */
  putInForce(source: ModelSource | undefined, options: JobOptions): Promise<Model> {
    const deadline = this.#deadlineOf(options);
    const buildMissing = async () => {
      const { active, missing, isDone } = await this.#compareWithStored(source);
      if (isDone) return active.model;
      await this.#build(active, missing, deadline, {
        onProgress: options.onProgress,
        alsoCommit: (transaction) => storeModel(transaction, active.model),
      });
      return active.model;
    };
    return this.turns.take(async () => {
      // A server that starts with the model in force should not wait for another server's build.
      const { active, isDone } = await this.#compareWithStored(source);
      return isDone ? active.model : this.store.inBuildTurn(() => deadline.check(), buildMissing);
    });
  }

  /** Cancels the jobs that have not finished, and waits for them to clean up. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.turns.idle();
  }

  #compareWithStored(source: ModelSource | undefined) {
    return this.store.read(async (snapshot) => {
      const active = await (source ? this.models.compile(source) : this.models.storedIn(snapshot));
      const { model } = active;
      return { active, missing: missingIndexes(model, snapshot), isDone: await isInForce(model, snapshot) };
    });
  }

  #deadlineOf({ signal }: JobOptions): Deadline {
    const isCancelled = () => this.#isStopped || signal?.aborted === true;
    return new Deadline({
      signal: {
        get aborted() {
          return isCancelled();
        },
      },
    });
  }

  async #build(active: ActiveModel, indexes: readonly IndexNode[], deadline: Deadline, options: BuildOptions) {
    await admitClusters(indexes, this.store, active.remote);
    await this.beforeBuild();
    await new IndexBuild(this.store, indexes, routingContext(active, deadline, this.quadsPerStep)).run(options);
  }
}

/** By id or name, or else by the last part of an id, as in `titles` or `my:titles`. Throws if there is none. */
export function indexesNamed<Index extends Pick<IndexNode, 'id' | 'name'>>(
  wanted: string,
  indexes: readonly Index[],
): Index[] {
  const found = indexes.filter(({ id, name }) => wanted === id || wanted === name);
  if (found.length > 0) return found;
  const lastPart = wanted.replace(/^[\w.-]*:/, '');
  const abbreviated = indexes.filter(({ id }) => id?.replace(/^.*[/#:]/, '') === lastPart);
  if (abbreviated.length === 1) return abbreviated;
  const known = indexes.length > 0 ? indexes.map(({ name }) => name).join(', ') : 'none';
  throw new UsageError(`the model has no index ${wanted}; it has ${known}`);
}
