/** A repository as the server and the command line see it: plain data and streams, which can cross threads. */
import type { DeadlineOptions } from '../base/deadline.js';
import type { RdfSource } from '../formats/read-rdf.js';
import type { ModelSettings } from '../model/model.js';
import type { ModelOutline } from '../model/view/outline.js';
import type { ModelTrace, TraceRequest } from '../model/view/trace.js';
import type { Prefixes } from '../rdf/prefixes.js';
import type { AccountChange } from '../repository/accounts/account-changes.js';
import type { Account, TokenHolder } from '../repository/accounts/account.js';
import type { FileInfo } from '../repository/files/file-info.js';
import type { ByteRange, FileSource, ListFilesOptions, PutFileResult } from '../repository/files/files.js';
import type { JobOptions } from '../repository/indexes/index-jobs.js';
import type { ModelPlan, PlanModelOptions } from '../repository/live-model/model-plan.js';
import type { ModelChoice } from '../repository/live-model/model-tools.js';
import type { StoredModelSource } from '../repository/live-model/stored-model.js';
import type { VerifyReport } from '../repository/maintenance/verify.js';
import type { PrefixChanges, PrefixesResult, PrefixMode } from '../repository/prefixes/change-prefixes.js';
import type { RequestOptions } from '../repository/requests/request.js';
import type { RepositoryStatus } from '../repository/status.js';
import type { DataCounts } from '../repository/void/data-counts.js';
import type { Service } from '../repository/void/describe-service.js';
import type { ClearResult } from '../repository/writes/clear.js';
import type { CorpusRemoval } from '../repository/writes/corpus.js';
import type { LoadOptions, LoadResult } from '../repository/writes/load.js';
import type { UpdateResult } from '../repository/writes/update.js';
import type { CorpusCounts } from '../search/text/corpus/corpus-section.js';
import type { CorpusFiles } from '../search/text/corpus/load-corpus.js';
import type { ModelChange, SentModel } from './model-file/model-file.js';

type Signal = DeadlineOptions['signal'];
type OnProgress = JobOptions['onProgress'];

export interface Endpoint {
  query(request: QueryRequest, signal?: Signal): Promise<QueryResponse>;
  /** The text of a query or an update, laid out anew. */
  format(request: Pick<SparqlRequest, 'text' | 'baseIri'>, signal?: Signal): Promise<string>;
  /** Leave the loop over its messages to end them. The signal only cancels the work on one. */
  events(request: EventsRequest, signal?: Signal): Promise<EventsResponse>;
  update(request: SparqlRequest, signal?: Signal): Promise<UpdateResult>;
  /** Other writes wait while the sources are read, so they should be at hand. Their bytes may be moved away. */
  load(request: LoadRequest, signal?: Signal): Promise<LoadSummary>;
  loadCorpus(request: CorpusFiles, signal?: Signal): Promise<CorpusCounts>;
  removeCorpus(): Promise<CorpusRemoval>;
  putFile(request: FileRequest, signal?: Signal): Promise<PutFileResult>;
  getFile(request: { readonly iri: string } & ByteRange, signal?: Signal): Promise<FileResponse | undefined>;
  deleteFile(request: { readonly iri: string }, signal?: Signal): Promise<boolean>;
  listFiles(request: ListFilesOptions): Promise<FileInfo[]>;
  /** One graph as triples, or the whole dataset, from one snapshot. */
  dump(request: DumpRequest, signal?: Signal): Promise<DumpResponse>;
  backup(signal?: Signal): Promise<QueryResponse>;
  verify(signal?: Signal): Promise<VerifyReport>;
  clear(request: GraphSelection, signal?: Signal): Promise<ClearResult>;
  reindex(request: { readonly index?: string }, signal?: Signal, onProgress?: OnProgress): Promise<ReindexSummary>;
  model(): Promise<ModelInForce>;
  /** A dry run of `setModel`. */
  planModel(
    request: { readonly text: string } & Pick<PlanModelOptions, 'skipReview'>,
    signal?: Signal,
  ): Promise<ModelPlan>;
  /** The model stays in force until its file is next changed, also over a restart. */
  setModel(request: SentModel, signal?: Signal, onProgress?: OnProgress): Promise<ModelChange>;
  /** Puts the model's file in force. Gives nothing if that has no news. */
  reloadModel(signal?: Signal, onProgress?: OnProgress): Promise<ModelPlan | undefined>;
  prefixes(): Promise<Prefixes>;
  changePrefixes(request: { readonly prefixes: PrefixChanges; readonly mode: PrefixMode }): Promise<PrefixesResult>;
  /** Only those of a server's default repository count. */
  accounts(): Promise<Account[]>;
  tokenHolder(tokenHash: string): Promise<TokenHolder | undefined>;
  changeAccounts(change: AccountChange): Promise<void>;
  modelGraph(request: ModelChoice): Promise<ModelOutline>;
  modelTrace(request: ModelChoice & TraceRequest, signal?: Signal): Promise<ModelTrace>;
  /** Those of the model in force. */
  settings(): Promise<ModelSettings>;
  voidDescription(request: VoidRequest, signal?: Signal): Promise<QueryResponse>;
  counts(signal?: Signal): Promise<DataCounts>;
  status(): Promise<RepositoryStatus>;
  close(): Promise<void>;
}

/** What is learnt by opening a location. */
export interface Opening {
  /** Those that the parsers of plug-ins read. */
  readonly pluginMediaTypes: readonly string[];
  readonly settings: ModelSettings;
  readonly warnings: readonly string[];
}

export interface OpenedEndpoint extends Opening {
  readonly endpoint: Endpoint;
}

export interface SparqlRequest extends Pick<RequestOptions, 'unionDefaultGraph' | 'languages'> {
  readonly text: string;
  /** The values of parameters, each written as in N-Triples or Turtle. */
  readonly bindings?: readonly (readonly [name: string, term: string])[];
  /** IRIs, which take the place of the request's FROM clauses. An update that has USING or WITH refuses them. */
  readonly dataset?: { readonly defaultGraphs: readonly string[]; readonly namedGraphs: readonly string[] };
  /** Without it, and without BASE, relative IRIs stay as written. */
  readonly baseIri?: string;
  /** 0 is no limit. Without it, the model's limit holds. */
  readonly timeoutMs?: number;
}

export interface QueryRequest extends SparqlRequest {
  /** The formats that will do, as in an HTTP `Accept` header. */
  readonly accept?: string;
  /** For callers who may not extend the model's time limit: what becomes of a timeout that would. */
  readonly longTimeout?: 'shorten' | 'refuse';
  /** The server that it came to, after which the VoID description is named. */
  readonly service?: Service;
  /** Asks for the plan instead of the answer, as JSON or text. The request may then be an update, which changes nothing. */
  readonly explain?: 'plan' | 'analyze';
  /** SPARQL JSON gets a member `plan`, as from qEndpoint. */
  readonly withPlan?: boolean;
  /** SPARQL JSON gets a member `meta`, as from QLever. Either JSON counts all rows, but holds at most `send`. */
  readonly qlever?: { readonly send?: number };
}

export type VoidRequest = Pick<QueryRequest, 'accept' | 'service' | 'timeoutMs'>;

export interface QueryResponse {
  readonly mediaType: string;
  readonly first: AnswerPart;
  /** Absent if the first part is the whole answer. Otherwise read it, or leave its loop: it holds a snapshot. */
  readonly rest?: AsyncIterable<AnswerPart>;
}

export interface AnswerPart {
  readonly bytes: Uint8Array;
  /** Those that have arisen since the part before. */
  readonly warnings: readonly string[];
}

export type EventsRequest =
  | { readonly query: SparqlRequest & Pick<QueryRequest, 'service'>; readonly pattern?: undefined }
  | { readonly pattern: PatternRequest; readonly query?: undefined };

/** Terms are written as in SPARQL, or as bare IRIs. A `node` is observed, in place of the parts of a triple. */
export interface PatternRequest extends GraphSelection {
  readonly node?: string;
  readonly subject?: string;
  readonly predicate?: string;
  readonly object?: string;
}

export interface EventsResponse {
  /** The one at which they start. */
  readonly version: number;
  /** The mark keeps its thread from counting as busy. */
  readonly messages: AsyncIterable<EventMessage> & { readonly isMostlyWaiting?: true };
}

export interface EventMessage {
  readonly type: string;
  /** The version that its reader then knows whole, if any. */
  readonly reached?: number;
  /** On one line. */
  readonly json: string;
}

export interface FileRequest extends FileSource {
  readonly content: Uint8Array | AsyncIterable<Uint8Array>;
  readonly iri?: string;
  readonly graph?: string;
}

export interface FileResponse extends QueryResponse {
  readonly info: FileInfo;
}

/** With neither, the whole dataset. */
export interface GraphSelection {
  /** The IRI of a named graph. */
  readonly graph?: string;
  readonly defaultGraph?: boolean;
}

export interface DumpRequest extends GraphSelection {
  /** The merge of all graphs, as distinct triples. */
  readonly union?: boolean;
  /** The syntaxes that will do, as in an HTTP `Accept` header. `acceptForFormat` gives it for a name. */
  readonly accept?: string;
}

export interface DumpResponse extends QueryResponse {
  /** For a named graph, this means that there is no such graph. */
  readonly isEmpty: boolean;
}

/** The selected graph receives the triples that name none. */
export interface LoadRequest extends GraphSelection, Pick<LoadOptions, 'replace' | 'adoptPrefixes'> {
  readonly sources: readonly RdfSource[] | AsyncIterable<RdfSource>;
  readonly baseIri?: string;
  readonly strict?: boolean;
  readonly skipInvalid?: boolean;
}

export interface LoadSummary extends LoadResult {
  /** How many bad lines were skipped. The first of them are among the warnings. */
  readonly skipped: number;
}

/** `file` is the full path of the file that it follows. */
export interface ModelInForce extends StoredModelSource {
  readonly indexes: readonly { readonly name: string; readonly id?: string; readonly type: string }[];
}

export interface ReindexSummary {
  /** The names of the indexes that were built. */
  readonly indexes: readonly string[];
}
