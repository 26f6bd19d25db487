import type * as RdfJs from '@rdfjs/types';
import type { DeadlineOptions } from '../base/deadline.js';
import { UsageError } from '../base/errors.js';
import type { Model, ModelSource } from '../model/model.js';
import type { Prefixes } from '../rdf/prefixes.js';
import type { CorpusCounts } from '../search/text/corpus/corpus-section.js';
import type { CorpusFiles } from '../search/text/corpus/load-corpus.js';
import type { Explanation } from '../sparql/explain/explanation.js';
import { checkModelSource, checkOptions, checkSparqlText, type Method } from './check-arguments.js';
import { checkedEventPattern, type EventPattern, nodePattern } from './events/event-pattern.js';
import type { EventOptions, ObserveQueryOptions } from './events/events.js';
import type { NodeEvent } from './events/node-observation.js';
import type { QuadEvent } from './events/quad-events.js';
import type { AnswerEvent } from './events/query-observation.js';
import type { Subscription } from './events/subscription.js';
import type { FileInfo } from './files/file-info.js';
import {
  deleteFile,
  type FileName,
  type FileSource,
  getFile,
  type GetFileOptions,
  listFiles,
  type ListFilesOptions,
  putFile,
  type PutFileResult,
  type StoredFile,
} from './files/files.js';
import type { JobOptions, ReindexOptions, ReindexResult } from './indexes/index-jobs.js';
import { type ModelPlan, planModel, type PlanModelOptions } from './live-model/model-plan.js';
import { ModelTools } from './live-model/model-tools.js';
import { type Backup, type BackupOptions, runBackup } from './maintenance/backup.js';
import { runVerify, type VerifyOptions, type VerifyReport } from './maintenance/verify.js';
import { Parts, type PartsOptions } from './parts.js';
import {
  changePrefixes,
  type ChangePrefixesOptions,
  type PrefixChanges,
  type PrefixesResult,
} from './prefixes/change-prefixes.js';
import { defaultPrefixes } from './prefixes/stored-prefixes.js';
import { QuadStore, type ReadWork, type WriteWork } from './quad-store.js';
import { runCounts, runVoidDescription, type VoidOptions } from './reads/describe.js';
import { type ExplainOptions, runExplain, runFormat } from './reads/explain.js';
import type { RequestOptions } from './requests/request.js';
import type { QueryResult } from './results/query-result.js';
import type { RepositoryStatus } from './status.js';
import type { TransactionOptions, TransactionWork } from './transactions/transactions.js';
import type { DataCounts } from './void/data-counts.js';
import { type CorpusRemoval, runLoadCorpus, runRemoveCorpus } from './writes/corpus.js';

export interface RepositoryOptions extends PartsOptions {
  /** Added to the store's default prefixes, as by `changePrefixes`. */
  readonly prefixes?: Prefixes;
}

/** The options that users have, on any platform. The others are for `host/`, `browser/` and tests. */
export type CommonOptions = Pick<
  RepositoryOptions,
  | 'readOnly'
  | 'prefixes'
  | 'plugins'
  | 'functions'
  | 'aggregates'
  | 'parsers'
  | 'limits'
  | 'cacheBytes'
  | 'remote'
  | 'signal'
  | 'onProgress'
>;

/** For `host/`, which needs more of a repository than its users do. The package does not export it. */
export let partsOf: (repository: Repository) => Parts;

/** A store, its model and its indexes. After every commit, each index equals a fresh rebuild. */
export class Repository extends QuadStore {
  /** Draws and traces the model in force or another, and suggests one for the data. */
  readonly modelTools: ModelTools;
  readonly #parts: Parts;

  static {
    partsOf = (repository) => repository.#parts;
  }

  protected constructor(options: RepositoryOptions) {
    super();
    if (!options) throw new UsageError('a repository is made by `await Repository.open()`, and not by `new`');
    this.#parts = new Parts(options);
    this.modelTools = new ModelTools(this.#parts.store, this.#parts.models);
  }

  /** A changed model is put in force first, as by `setModel`. */
  static async open(options: RepositoryOptions = {}): Promise<Repository> {
    const repository = new this(options);
    try {
      await repository.#parts.start();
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
    this.#admitWrite('transaction', options);
    return this.#parts.transactions.run(work, options);
  }

  /**
   * The quads that later commits add and remove, as far as the pattern matches them.
   * @example
   * for await (const { added, removed } of await repository.subscribe({ predicate: label }, { signal })) show(added, removed);
   */
  async subscribe(pattern: EventPattern = {}, options: EventOptions = {}): Promise<Subscription<QuadEvent>> {
    const checked = checkedEventPattern(pattern);
    checkOptions('subscribe', options);
    return this.#parts.events.subscribe(checked, options);
  }

  /** The quads that have the node as their subject: as they are now, and then after each change. */
  async observeNode(
    node: RdfJs.Term | string,
    options: EventOptions & Pick<EventPattern, 'graph'> = {},
  ): Promise<Subscription<NodeEvent>> {
    checkOptions('observeNode', options);
    return this.#parts.events.observeNode(nodePattern(node, options.graph), options);
  }

  /** The present answer, and then each changed one. The query runs again only after a change that could affect it. */
  async observeQuery(text: string, options: ObserveQueryOptions = {}): Promise<Subscription<AnswerEvent>> {
    checkSparqlText(text);
    checkOptions('observeQuery', options);
    return this.#parts.events.observeQuery(text, options);
  }

  /** The plan of a query, or of each WHERE of an update. Nothing is changed, even under `analyze`. */
  async explain(text: string, options: ExplainOptions = {}): Promise<Explanation> {
    checkSparqlText(text);
    checkOptions('explain', options);
    return runExplain(this.#parts.reader, text, options);
  }

  /** A query or an update with one statement a line. It must parse; its meaning and its comments stay. */
  async format(text: string, options: RequestOptions = {}): Promise<string> {
    checkSparqlText(text);
    checkOptions('format', options);
    return runFormat(this.#parts.reader, text, options);
  }

  /**
   * Puts a text corpus in the place of any other: one commit, made in bounded memory.
   * @example
   * await repository.loadCorpus({ words: { content: createReadStream('words.tsv') }, docs: { content: docsText } });
   */
  async loadCorpus(files: CorpusFiles, options: DeadlineOptions = {}): Promise<CorpusCounts> {
    this.#admitWrite('loadCorpus', options);
    return runLoadCorpus(this.#parts.store, files, this.#parts.models.limits, options);
  }

  async removeCorpus(): Promise<CorpusRemoval> {
    this.#parts.admitWrite();
    return runRemoveCorpus(this.#parts.store);
  }

  /**
   * Keeps a file, and states its name, type and size as triples: one commit, made in bounded memory.
   * @example
   * const { iri } = await repository.putFile({ content: createReadStream('map.png'), name: 'map.png', type: 'image/png' });
   */
  async putFile(file: FileSource, options: DeadlineOptions = {}): Promise<PutFileResult> {
    this.#admitWrite('putFile', options);
    return putFile(this.#parts.store, file, options);
  }

  /** Nothing if there is no such file. Read its `content`, or `close` it. */
  async getFile(iri: FileName, options: GetFileOptions = {}): Promise<StoredFile | undefined> {
    checkOptions('getFile', options);
    return getFile(this.#parts.reader, iri, options);
  }

  /** Removes a file and the triples that `putFile` added. False if there was none. No update or `clear` removes a file. */
  async deleteFile(iri: FileName, options: DeadlineOptions = {}): Promise<boolean> {
    this.#admitWrite('deleteFile', options);
    return deleteFile(this.#parts.store, iri, options);
  }

  /** In the order of their IRIs. */
  async listFiles(options: ListFilesOptions = {}): Promise<FileInfo[]> {
    checkOptions('listFiles', options);
    return listFiles(this.#parts.store, options);
  }

  /**
   * The whole store as it is now, for `restore`. Writes go on meanwhile.
   * @example
   * await pipeline(await repository.backup(), createWriteStream('monday.backup'));
   */
  async backup(options: BackupOptions = {}): Promise<Backup> {
    checkOptions('backup', options);
    return runBackup(this.#parts.reader, this.#parts.backend, options);
  }

  /** Checks every block, the dictionary, the quad orders, and each index against a rebuild. Writes go on meanwhile. */
  async verify(options: VerifyOptions = {}): Promise<VerifyReport> {
    checkOptions('verify', options);
    return runVerify(this.#parts, options);
  }

  /** Builds indexes anew, and gives their names. Searches keep their full answers meanwhile, and writes go on. */
  async reindex(options: ReindexOptions = {}): Promise<ReindexResult> {
    this.#admitWrite('reindex', options);
    return this.#parts.jobs.reindex(options);
  }

  /** Builds the indexes that are new or changed and drops the others, in one commit. A bad model changes nothing. */
  async setModel(source: ModelSource, options: JobOptions = {}): Promise<Model> {
    this.#admitWrite('setModel', options);
    checkModelSource(source);
    return this.#parts.jobs.putInForce(source, options);
  }

  /** A dry run of `setModel`, which also warns of what no data has. Errors are among its diagnostics, and are not thrown. */
  async planModel(source: ModelSource, options: PlanModelOptions = {}): Promise<ModelPlan> {
    checkModelSource(source);
    checkOptions('planModel', options);
    return this.#parts.store.read((snapshot) => planModel(source, this.#parts, snapshot, options));
  }

  /** The model in force. */
  model(): Promise<Model> {
    const { store, models } = this.#parts;
    return store.read(async (snapshot) => (await models.of(snapshot)).model);
  }

  /** Those that queries and updates need not declare: the store's list and the built-in ones, sorted by name. */
  prefixes(): Promise<Prefixes> {
    return this.#parts.store.read(defaultPrefixes);
  }

  /**
   * One commit. If an entry is at fault, nothing has changed. The built-in prefixes stay as they are.
   * @example
   * await repository.changePrefixes({ ex: 'http://example.org/', dc: null });
   */
  async changePrefixes(changes: PrefixChanges, options: ChangePrefixesOptions = {}): Promise<PrefixesResult> {
    this.#admitWrite('changePrefixes', options);
    return changePrefixes(this.#parts.store, changes, options.mode ?? 'patch');
  }

  /** The VoID description of the data, as the result of a CONSTRUCT. Queries find it in the graph `urn:trimaran:void`. */
  async voidDescription(options: VoidOptions = {}): Promise<QueryResult> {
    checkOptions('voidDescription', options);
    return runVoidDescription(this.#parts.reader, options);
  }

  /** The distinct triples, subjects, predicates and objects in the merge of all graphs. */
  async counts(options: DeadlineOptions = {}): Promise<DataCounts> {
    checkOptions('counts', options);
    return runCounts(this.#parts.reader, options);
  }

  status(): Promise<RepositoryStatus> {
    const { store, models, status } = this.#parts;
    return store.read(async (snapshot) => status.of(snapshot, (await models.of(snapshot)).model));
  }

  /** Finishes the writes that are waiting. Ends subscriptions. Cancels index builds, and results that have not been read to their end. */
  close(): Promise<void> {
    return this.#parts.close();
  }

  protected reading<Options, Result>(options: Options, work: ReadWork<Options, Result>): Promise<Result> {
    return work(this.#parts.reader, options);
  }

  protected async writing<Options, Result>(options: Options, work: WriteWork<Options, Result>): Promise<Result> {
    this.#parts.admitWrite();
    return work(this.#parts.store, this.#parts.models, options);
  }

  #admitWrite(method: Method, options: unknown): void {
    checkOptions(method, options);
    this.#parts.admitWrite();
  }
}
