import type * as RdfJs from '@rdfjs/types';
import type { Model, ModelSource } from '../model/model.js';
import { UsageError } from '../base/errors.js';
import type { Prefixes } from '../rdf/prefixes.js';
import type { CorpusCounts } from '../search/text/corpus/corpus-section.js';
import type { CorpusFiles } from '../search/text/corpus/load-corpus.js';
import type { Explanation } from '../sparql/explain/explanation.js';
import type { Backend } from '../storage/backends/backend.js';
import { MemoryBackend } from '../storage/backends/memory-backend.js';
import type { DeadlineOptions } from '../base/deadline.js';
import { DEFAULT_QUADS_PER_STEP, Store, type StoreOptions } from '../store/store.js';
import { checkModelSource, checkOptions, checkSparqlText } from './check-arguments.js';
import { Accounts } from './accounts/accounts.js';
import {
  changePrefixes,
  type PrefixChanges,
  type PrefixesResult,
  type PrefixMode,
} from './prefixes/change-prefixes.js';
import { checkedEventPattern, type EventPattern, nodePattern } from './events/event-pattern.js';
import { type EventOptions, Events, type ObserveQueryOptions } from './events/events.js';
import type { NodeEvent } from './events/node-observation.js';
import type { QuadEvent } from './events/quad-events.js';
import type { AnswerEvent } from './events/query-observation.js';
import type { Subscription } from './events/subscription.js';
import type { FileInfo } from './files/file-info.js';
import {
  type FileName,
  Files,
  type FileSource,
  type GetFileOptions,
  type ListFilesOptions,
  type PutFileResult,
  type StoredFile,
} from './files/files.js';
import { IndexJobs, type JobOptions, type ReindexOptions } from './indexes/index-jobs.js';
import { indexFollower } from './indexes/index-follower.js';
import { type ModelPlan, planModel, type PlanOptions } from './live-model/model-plan.js';
import { ModelTools } from './live-model/model-tools.js';
import { Models, type ModelsOptions } from './live-model/models.js';
import { Deliverer } from './opensearch/deliverer.js';
import { QuadStore, type ReadWork, type WriteWork } from './quad-store.js';
import { type ExplainOptions, Queries, type VoidOptions } from './reads/reads.js';
import type { QueryResult } from './results/query-result.js';
import type { RequestOptions } from './requests/request.js';
import { type CorpusRemoval, runLoadCorpus, runRemoveCorpus } from './writes/corpus.js';
import { type RepositoryStatus, StatusReader } from './status.js';
import { storedModelSource } from './live-model/stored-model.js';
import { defaultPrefixes } from './prefixes/stored-prefixes.js';
import {
  type Backup,
  type BackupOptions,
  Maintenance,
  type MaintenanceControl,
  type MaintenanceOptions,
} from './maintenance/maintenance.js';
import { type SweepOptions, TermSweeper } from './maintenance/term-sweeper.js';
import type { VerifyReport } from './maintenance/verify.js';
import {
  type CallTracker,
  type TransactionOptions,
  Transactions,
  type TransactionWork,
} from './transactions/transactions.js';
import { Turns } from './turns.js';
import type { DataCounts } from './void/data-counts.js';

/** `signal` and `onProgress` are for the indexes that a changed model needs built. */
export interface RepositoryOptions
  extends ModelsOptions, JobOptions, MaintenanceOptions, SweepOptions, Omit<StoreOptions, 'follower' | 'onCommit'> {
  /** Without one, the store is in memory. The repository closes it, also when opening fails. */
  readonly backend?: Backend;
  /** Without one, the store keeps the model that it has. A new store gets the default model. */
  readonly model?: ModelSource;
  readonly readOnly?: boolean;
  /** Added to the store's default prefixes, as by `changePrefixes`. */
  readonly prefixes?: Prefixes;
  readonly callTracker?: CallTracker;
}

/** A store, its model and its indexes. After every commit, each index equals a fresh rebuild. */
export class Repository extends QuadStore {
  /** Draws and traces the model in force or another, and suggests one for the data. */
  readonly modelTools: ModelTools;
  /** The stored side of a server's users. */
  readonly accounts: Accounts;
  readonly #store: Store;
  readonly #models: Models;
  readonly #queries: Queries;
  readonly #events: Events;
  readonly #transactions: Transactions;
  readonly #jobs: IndexJobs;
  readonly #status: StatusReader;
  readonly #maintenance: Maintenance;
  readonly #files: Files;
  readonly #sweeper: TermSweeper;
  readonly #deliverer: Deliverer;
  readonly #isReadOnly: boolean;
  readonly #isInMemory: boolean;

  protected constructor(options: RepositoryOptions) {
    super();
    if (!options) throw new UsageError('a repository is made by `await Repository.open()`, and not by `new`');
    const { backend = new MemoryBackend(), quadsPerStep = DEFAULT_QUADS_PER_STEP } = options;
    this.#models = new Models(options, (work) => this.#store.read(work));
    const buildTurns = new Turns();
    this.#sweeper = new TermSweeper(() => this.#store, buildTurns, options);
    this.#store = new Store(backend, {
      ...options,
      follower: this.#sweeper.watching(indexFollower(this.#models)),
      onCommit: () => {
        this.#events.wake();
        this.#deliverer.wake();
      },
    });
    this.#deliverer = new Deliverer(this.#store, this.#models, buildTurns);
    this.#isInMemory = options.backend === undefined;
    this.#queries = new Queries(this.#store, this.#models);
    this.#events = new Events(this.#store, {
      queries: this.#queries,
      models: this.#models,
      hasOtherWriters: options.readOnly === true || (options.backend !== undefined && !options.backend.isOnlyWriter),
      isRemote: options.backend?.isRemote,
      hasForeignRewrites: options.plugins?.some(({ rewrite, kinds }) => rewrite ?? kinds?.length) ?? false,
    });
    this.#transactions = new Transactions(this.#store, this.#models, options.callTracker);
    this.#jobs = new IndexJobs(this.#store, this.#models, quadsPerStep, buildTurns, () => this.#deliverer.checkUse());
    this.#status = new StatusReader(backend);
    this.#maintenance = new Maintenance(this.#store, backend, this.#models, options);
    this.#files = new Files(this.#store);
    this.modelTools = new ModelTools(this.#store, this.#models);
    this.accounts = new Accounts(this.#store, () => this.#admitWrite());
    this.#isReadOnly = options.readOnly ?? false;
  }

  /** A changed model is put in force first, as by `setModel`. */
  static async open(options: RepositoryOptions = {}): Promise<Repository> {
    const repository = new this(options);
    try {
      if (options.readOnly) await repository.#adoptModel(options.model);
      else await repository.#startWriting(options);
      if (options.prefixes) await repository.changePrefixes(options.prefixes);
      return repository;
    } catch (error) {
      await repository.close();
      throw error;
    }
  }

  /**
   * Its writes are one durable commit, made when the callback has returned. If that throws, nothing has changed.
   * Other writes wait meanwhile, and reads go on.
   * @example
   * await repository.transaction(async (tx) => {
   *   if (!(await tx.has(taken))) await tx.add([taken, booking]);
   * });
   */
  async transaction<Result>(work: TransactionWork<Result>, options: TransactionOptions = {}): Promise<Result> {
    this.#admitWrite();
    return this.#transactions.run(work, options);
  }

  /**
   * The quads that later commits add and remove, as far as the pattern matches them.
   * @example
   * for await (const { added, removed } of await repository.subscribe({ predicate: label }, { signal })) show(added, removed);
   */
  async subscribe(pattern: EventPattern = {}, options: EventOptions = {}): Promise<Subscription<QuadEvent>> {
    const checked = checkedEventPattern(pattern);
    checkOptions('subscribe', options);
    return this.#events.subscribe(checked, options);
  }

  /** The quads that have the node as their subject: as they are now, and then after each change. */
  async observeNode(
    node: RdfJs.Term | string,
    options: EventOptions & Pick<EventPattern, 'graph'> = {},
  ): Promise<Subscription<NodeEvent>> {
    checkOptions('observeNode', options);
    return this.#events.observeNode(nodePattern(node, options.graph), options);
  }

  /** The present answer, and then each changed one. The query runs again only after a change that could affect it. */
  async observeQuery(text: string, options: ObserveQueryOptions = {}): Promise<Subscription<AnswerEvent>> {
    checkSparqlText(text);
    checkOptions('observeQuery', options);
    return this.#events.observeQuery(text, options);
  }

  /** The plan of a query, or of each WHERE of an update. Nothing is changed, even under `analyze`. */
  async explain(text: string, options: ExplainOptions = {}): Promise<Explanation> {
    checkSparqlText(text);
    checkOptions('explain', options);
    return this.#queries.explain(text, options);
  }

  /** A query or an update with one statement a line. It must parse; its meaning and its comments stay. */
  format(text: string, options: RequestOptions = {}): Promise<string> {
    return this.#queries.format(text, options);
  }

  /**
   * Puts a text corpus in the place of any other: one commit, made in bounded memory.
   * @example
   * await repository.loadCorpus({ words: { content: createReadStream('words.tsv') }, docs: { content: docsText } });
   */
  async loadCorpus(files: CorpusFiles, options: DeadlineOptions = {}): Promise<CorpusCounts> {
    this.#admitWrite();
    return runLoadCorpus(this.#store, files, this.#models.limits, options);
  }

  async removeCorpus(): Promise<CorpusRemoval> {
    this.#admitWrite();
    return runRemoveCorpus(this.#store);
  }

  /**
   * Keeps a file, and states its name, type and size as triples: one commit, made in bounded memory.
   * @example
   * const { iri } = await repository.putFile({ content: createReadStream('map.png'), name: 'map.png', type: 'image/png' });
   */
  async putFile(file: FileSource, options: DeadlineOptions = {}): Promise<PutFileResult> {
    this.#admitWrite();
    return this.#files.put(file, options);
  }

  /** Nothing if there is no such file. Read its `content`, or `close` it. */
  getFile(iri: FileName, options: GetFileOptions = {}): Promise<StoredFile | undefined> {
    return this.#files.get(iri, options);
  }

  /** Removes a file and the triples that `putFile` added. False if there was none. No update or `clear` removes a file. */
  async deleteFile(iri: FileName, options: DeadlineOptions = {}): Promise<boolean> {
    this.#admitWrite();
    return this.#files.delete(iri, options);
  }

  /** In the order of their IRIs. */
  listFiles(options: ListFilesOptions = {}): Promise<FileInfo[]> {
    return this.#files.list(options);
  }

  /**
   * The whole store as it is now, for `restore`. Writes go on meanwhile.
   * @example
   * await pipeline(await repository.backup(), createWriteStream('monday.backup'));
   */
  backup(options: BackupOptions = {}): Promise<Backup> {
    return this.#maintenance.backup(options);
  }

  /** Checks every block, the dictionary, the quad orders, and each index against a rebuild. Writes go on meanwhile. */
  verify(options: MaintenanceControl = {}): Promise<VerifyReport> {
    return this.#maintenance.verify(options);
  }

  /** Builds indexes anew, and gives their names. Searches keep their full answers meanwhile, and writes go on. */
  async reindex(options: ReindexOptions = {}): Promise<{ indexes: readonly string[] }> {
    this.#admitWrite();
    return { indexes: await this.#afterJob(this.#jobs.reindex(options)) };
  }

  /** Builds the indexes that are new or changed and drops the others, in one commit. A bad model changes nothing. */
  async setModel(source: ModelSource, options: JobOptions = {}): Promise<Model> {
    this.#admitWrite();
    checkModelSource(source);
    return this.#afterJob(this.#jobs.putInForce(source, options));
  }

  /** A dry run of `setModel`, which also warns of what no data has. Errors are among its diagnostics, and are not thrown. */
  planModel(source: ModelSource, options: PlanOptions = {}): Promise<ModelPlan> {
    return this.#store.read((snapshot) => planModel(source, this.#models, snapshot, options));
  }

  /** The model in force. */
  model(): Promise<Model> {
    return this.#store.read(async (snapshot) => (await this.#models.of(snapshot)).model);
  }

  /** Those that queries and updates need not declare: the store's list and the built-in ones, sorted by name. */
  prefixes(): Promise<Prefixes> {
    return this.#store.read(defaultPrefixes);
  }

  /**
   * One commit. If an entry is at fault, nothing has changed. The built-in prefixes stay as they are.
   * @example
   * await repository.changePrefixes({ ex: 'http://example.org/', dc: null });
   */
  async changePrefixes(changes: PrefixChanges, options: { mode?: PrefixMode } = {}): Promise<PrefixesResult> {
    this.#admitWrite();
    return changePrefixes(this.#store, changes, options.mode ?? 'patch');
  }

  /** The VoID description of the data, as the result of a CONSTRUCT. Queries find it in the graph `urn:trimaran:void`. */
  voidDescription(options: VoidOptions = {}): Promise<QueryResult> {
    return this.#queries.voidDescription(options);
  }

  /** The distinct triples, subjects, predicates and objects in the merge of all graphs. */
  counts(options: DeadlineOptions = {}): Promise<DataCounts> {
    return this.#queries.counts(options);
  }

  status(): Promise<RepositoryStatus> {
    return this.#store.read(async (snapshot) =>
      this.#status.of(snapshot, (await this.#models.of(snapshot)).model, this.#deliverer.problem),
    );
  }

  /** Finishes the writes that are waiting. Ends subscriptions. Cancels index builds, and results that have not been read to their end. */
  async close(): Promise<void> {
    this.#transactions.admitWrite();
    // Together, since each may be waiting for the other's turn to build.
    await Promise.all([this.#jobs.stop(), this.#deliverer.stop(this.#isInMemory)]);
    await this.#events.stop();
    this.#queries.stop();
    this.#maintenance.stop();
    this.#files.stop();
    await this.#sweeper.finish();
    await this.#store.close();
  }

  protected reading<Options, Result>(options: Options, work: ReadWork<Options, Result>): Promise<Result> {
    return work(this.#queries, options);
  }

  protected async writing<Options, Result>(options: Options, work: WriteWork<Options, Result>): Promise<Result> {
    this.#admitWrite();
    return work(this.#store, this.#models, options);
  }

  async #startWriting(options: RepositoryOptions): Promise<void> {
    await this.#deliverer.checkUse();
    await this.#afterJob(this.#jobs.putInForce(options.model, options));
  }

  /** Even a job that failed may have left an index in OpenSearch. */
  #afterJob<Result>(job: Promise<Result>): Promise<Result> {
    return job.finally(() => this.#deliverer.start());
  }

  /** A reader that is given the stored model goes on following the writer. Any other it keeps to itself. */
  #adoptModel(source: ModelSource | undefined): Promise<void> {
    return this.#store.read(async (snapshot) => {
      if (source && source.text !== (await storedModelSource(snapshot))?.text) this.#models.override(source);
      await this.#models.of(snapshot);
    });
  }

  #admitWrite(): void {
    if (this.#isReadOnly) throw new UsageError('the repository is open for reading only');
    this.#transactions.admitWrite();
  }
}
