/** What `trimaran` and `trimaran/browser` both export. */
export type { RdfSource } from './formats/read-rdf.js';
export type { Model, ModelSource } from './model/model.js';
export { type Drawing, drawModel } from './model/view/draw-model.js';
export type { ModelOutline, OutlineNode } from './model/view/outline.js';
export type { ModelTrace, TracedNode, TraceRequest } from './model/view/trace.js';
export type { ModelChoice, ModelTools } from './repository/live-model/model-tools.js';
export type { FileInfo } from './repository/files/file-info.js';
export type {
  FileSource,
  GetFileOptions,
  ListFilesOptions,
  PutFileResult,
  StoredFile,
} from './repository/files/files.js';
export type { Dump, DumpOptions } from './repository/reads/dump.js';
export type { EventPattern } from './repository/events/event-pattern.js';
export type { EventOptions, ObserveQueryOptions } from './repository/events/events.js';
export type { NodeEvent } from './repository/events/node-observation.js';
export type { QuadEvent } from './repository/events/quad-events.js';
export type { AnswerEvent } from './repository/events/query-observation.js';
export type { Subscription } from './repository/events/subscription.js';
export type { Prefixes } from './rdf/prefixes.js';
export type { PrefixChanges, PrefixesResult, PrefixMode } from './repository/prefixes/change-prefixes.js';
export type { IndexProgress } from './repository/indexes/index-build.js';
export type { JobOptions, ReindexOptions } from './repository/indexes/index-jobs.js';
export type { ModelPlan, PlanOptions } from './repository/live-model/model-plan.js';
export type { Backup } from './repository/maintenance/backup.js';
export type { VerifyProblem, VerifyReport } from './repository/maintenance/verify.js';
export type { Plugin } from './repository/plugins/plugin.js';
export type { QueryOptions } from './repository/reads/query.js';
export type { ExplainOptions } from './repository/reads/explain.js';
export type { VoidOptions } from './repository/reads/describe.js';
export type { ParameterValue, ParameterValues } from './repository/requests/parameters.js';
export type { NodeOptions, QuadStore } from './repository/quad-store.js';
export type { AddOptions, ChangeResult, Quads } from './repository/quads/change-quads.js';
export type { TermPattern } from './repository/quads/given-quads.js';
export type { QuadDataset } from './repository/quads/quad-dataset.js';
export type { QuadStream, WriteEvents } from './repository/quads/quad-stream.js';
export type { RepositoryTransaction } from './repository/transactions/repository-transaction.js';
export type { TransactionOptions } from './repository/transactions/transactions.js';
export type { QueryResult } from './repository/results/query-result.js';
export type { RequestOptions } from './repository/requests/request.js';
export type { Row } from './repository/results/row.js';
export type { ClearOptions, ClearResult } from './repository/writes/clear.js';
export type { CorpusRemoval } from './repository/writes/corpus.js';
export type { CorpusCounts } from './search/text/corpus/corpus-section.js';
export type { CorpusFiles } from './search/text/corpus/load-corpus.js';
export type { LoadOptions, LoadResult } from './repository/writes/load.js';
export type { UpdateResult } from './repository/writes/update.js';
export type { RepositoryStatus } from './repository/status.js';
export type { DataCounts } from './repository/void/data-counts.js';
export type { Explanation, Measurement, PlanBranch, PlanNode } from './sparql/explain/explanation.js';
export { explanationText } from './sparql/explain/explanation-text.js';

export { type Diagnostic, ModelError } from './model/model-error.js';
export {
  CancelledError,
  DataError,
  DiskFullError,
  MemoryError,
  type Place,
  QueryError,
  StorageError,
  TimeoutError,
  TransactionError,
  TrimaranError,
  UnavailableError,
  UsageError,
} from './base/errors.js';
export { DEFAULT_LIMITS, type Limits } from './base/limits.js';

export {
  BlankNode,
  blankNode,
  DefaultGraph,
  defaultGraph,
  Literal,
  literal,
  NamedNode,
  namedNode,
  Quad,
  quad,
  type Term,
  Variable,
  variable,
} from './rdf/terms.js';
