import { UsageError } from '../base/errors.js';
import type { IndexKeeper, KeeperContext } from '../model/index-keeper.js';
import type { ModelSource } from '../model/model.js';
import type { Backend } from '../storage/backends/backend.js';
import { MemoryBackend } from '../storage/backends/memory-backend.js';
import { DEFAULT_QUADS_PER_STEP, Store, type StoreOptions } from '../store/store.js';
import { Accounts } from './accounts/accounts.js';
import { Events } from './events/events.js';
import { BuildTurns } from './indexes/build-turns.js';
import { indexFollower } from './indexes/index-follower.js';
import { IndexJobs, type JobOptions } from './indexes/index-jobs.js';
import { Models, type ModelsOptions } from './live-model/models.js';
import { storedIndexes, storedModelSource } from './live-model/stored-model.js';
import { countingRemovals, type SweepOptions, TermSweeper } from './maintenance/term-sweeper.js';
import { BUILT_IN_KEEPERS } from './plugins/built-in-plugins.js';
import { Reader } from './reads/reader.js';
import { StatusReader } from './status.js';
import { type CallTracker, Transactions } from './transactions/transactions.js';

/** `signal` and `onProgress` are for the indexes that a changed model needs built. */
export interface PartsOptions
  extends ModelsOptions, JobOptions, SweepOptions, Omit<StoreOptions, 'follower' | 'onCommit'> {
  /** Without one, the store is in memory. The repository closes it, also when opening fails. */
  readonly backend?: Backend;
  /** Without one, the store keeps the model that it has. A new store gets the default model. */
  readonly model?: ModelSource;
  readonly readOnly?: boolean;
  /** Opens an empty back end in which `verify` rebuilds an index, and which it then closes. The default is memory. */
  readonly openScratch?: () => Promise<Backend>;
  readonly callTracker?: CallTracker;
}

/** What a repository is made of: how its parts are joined, and in which order they start and stop. */
export class Parts {
  readonly backend: Backend;
  readonly quadsPerStep: number;
  readonly openScratch: () => Promise<Backend>;
  readonly models: Models;
  readonly store: Store;
  readonly buildTurns: BuildTurns;
  readonly keepers: readonly IndexKeeper[];
  readonly jobs: IndexJobs;
  readonly reader: Reader;
  readonly events: Events;
  readonly transactions: Transactions;
  readonly status: StatusReader;
  /** The stored side of a server's users. */
  readonly accounts: Accounts;
  readonly #sweeper: TermSweeper;

  constructor(private readonly options: PartsOptions) {
    this.backend = options.backend ?? new MemoryBackend();
    this.quadsPerStep = options.quadsPerStep ?? DEFAULT_QUADS_PER_STEP;
    this.openScratch = options.openScratch ?? (() => Promise.resolve(new MemoryBackend()));
    this.models = new Models(options, (work) => this.store.read(work));
    this.store = new Store(this.backend, {
      ...options,
      follower: countingRemovals(indexFollower(this.models), (snapshot, count) => this.#sweeper.wake(snapshot, count)),
      onCommit: () => {
        this.events.wake();
        for (const keeper of this.keepers) keeper.afterCommit();
      },
    });
    this.buildTurns = new BuildTurns(this.store, this.backend.takeTurn !== undefined);
    this.#sweeper = new TermSweeper(this.store, this.buildTurns, options);
    this.keepers = BUILT_IN_KEEPERS.map((makeKeeper) => makeKeeper(this.#keeperContext()));
    this.jobs = new IndexJobs(this);
    this.reader = new Reader(this.store, this.models);
    this.events = new Events(this.store, {
      reader: this.reader,
      hasOtherWriters: options.readOnly === true || (options.backend !== undefined && !options.backend.isOnlyWriter),
      isRemote: this.backend.isRemote,
      hasForeignRewrites: options.plugins?.some(({ rewrite, kinds }) => rewrite ?? kinds?.length) ?? false,
    });
    this.transactions = new Transactions(this.store, this.models, options.callTracker);
    this.status = new StatusReader(this.backend, this.keepers);
    this.accounts = new Accounts(this.store, () => this.admitWrite());
  }

  async start(): Promise<void> {
    const { readOnly, model } = this.options;
    if (readOnly) return this.#adoptModel(model);
    for (const keeper of this.keepers) await keeper.start();
    await this.jobs.putInForce(model, this.options);
  }

  /** Throws if a write cannot be made now. */
  admitWrite(): void {
    if (this.options.readOnly) throw new UsageError('the repository is open for reading only');
    this.transactions.admitWrite();
  }

  async close(): Promise<void> {
    this.transactions.admitWrite();
    const isInMemory = this.options.backend === undefined;
    // Together, since each may be waiting for another's turn to build.
    await Promise.all([this.jobs.stop(), ...this.keepers.map((keeper) => keeper.stop(isInMemory))]);
    await this.events.stop();
    this.reader.stop();
    await this.#sweeper.finish();
    await this.store.close();
  }

  /** A reader that is given the stored model goes on following the writer. Any other it keeps to itself. */
  #adoptModel(source: ModelSource | undefined): Promise<void> {
    return this.store.read(async (snapshot) => {
      if (source && source.text !== (await storedModelSource(snapshot))?.text) this.models.override(source);
      await this.models.of(snapshot);
    });
  }

  #keeperContext(): KeeperContext {
    const { store, models, buildTurns } = this;
    return {
      store,
      remote: models.remote,
      indexesIn: async (snapshot) => storedIndexes((await models.storedIn(snapshot)).model),
      indexesInUse: () => models.inUse?.indexes ?? [],
      inBuildTurn: (deadline, work) => buildTurns.take(deadline, work),
    };
  }
}
