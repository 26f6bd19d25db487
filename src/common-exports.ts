/** What `trimaran` and `trimaran/browser` both export. */

// Opening
export type { DeadlineOptions } from './base/deadline.js';
export { DEFAULT_LIMITS, type Limits } from './base/limits.js';
export type { Plugin } from './repository/plugins/plugin.js';
export type { RemoteAccess } from './sparql/remote/remote-access.js';

// Terms
export {
  BlankNode,
  blankNode,
  DefaultGraph,
  defaultGraph,
  type GraphName,
  Literal,
  literal,
  NamedNode,
  namedNode,
  Quad,
  quad,
  type Resource,
  type Term,
  Variable,
  variable,
} from './rdf/terms.js';

// Errors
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
export { type Diagnostic, ModelError } from './model/model-error.js';

// Queries and updates
export type { QueryAnswer } from './formats/results/answer.js';
export type { ExplainOptions } from './repository/reads/explain.js';
export type { QueryOptions } from './repository/reads/query.js';
export type { ParameterValue, ParameterValues } from './repository/requests/parameters.js';
export type { RequestOptions } from './repository/requests/request.js';
export type { QueryResult } from './repository/results/query-result.js';
export type { Row } from './repository/results/row.js';
export type { UpdateResult } from './repository/writes/update.js';
export type { DatasetClause } from './sparql/algebra/algebra.js';
export { explanationText } from './sparql/explain/explanation-text.js';
export type { Explanation, Measurement, PlanBranch, PlanNode } from './sparql/explain/explanation.js';

// Quads and transactions
export type { NodeOptions, QuadStore } from './repository/quad-store.js';
export type { AddOptions, ChangeResult, Quads } from './repository/quads/change-quads.js';
export type { TermPattern } from './repository/quads/given-quads.js';
export type { QuadDataset } from './repository/quads/quad-dataset.js';
export type { QuadStream, WriteEvents } from './repository/quads/quad-stream.js';
export type { RepositoryTransaction } from './repository/transactions/repository-transaction.js';
export type { TransactionOptions, TransactionWork } from './repository/transactions/transactions.js';
export type { ClearOptions, ClearResult } from './repository/writes/clear.js';

// Loads, dumps and prefixes
export type { Content } from './formats/input/content.js';
export type { RdfSyntaxName, TextSyntaxName } from './formats/rdf-syntaxes.js';
export type { RdfSource } from './formats/read-rdf.js';
export type { Prefixes } from './rdf/prefixes.js';
export type {
  ChangePrefixesOptions,
  PrefixChanges,
  PrefixesResult,
  PrefixMode,
} from './repository/prefixes/change-prefixes.js';
export type { Dump, DumpOptions } from './repository/reads/dump.js';
export type { CorpusRemoval } from './repository/writes/corpus.js';
export type { LoadOptions, LoadProgress, LoadResult, RdfSources } from './repository/writes/load.js';
export type { CorpusFile } from './search/text/corpus/corpus-lines.js';
export type { CorpusCounts } from './search/text/corpus/corpus-section.js';
export type { CorpusFiles } from './search/text/corpus/load-corpus.js';

// Events
export type { EventPattern } from './repository/events/event-pattern.js';
export type { EventOptions, ObserveQueryOptions } from './repository/events/events.js';
export type { NodeEvent } from './repository/events/node-observation.js';
export type { QuadEvent } from './repository/events/quad-events.js';
export type { AnswerEvent } from './repository/events/query-observation.js';
export type { Subscription } from './repository/events/subscription.js';

// Files
export type { FileInfo } from './repository/files/file-info.js';
export type {
  FileName,
  FileSource,
  GetFileOptions,
  ListFilesOptions,
  PutFileResult,
  StoredFile,
} from './repository/files/files.js';

// The model and its indexes
export type { Model, ModelNode, ModelSettings, ModelSource } from './model/model.js';
export type { IndexNode } from './model/node-kind.js';
export { type Drawing, drawModel } from './model/view/draw-model.js';
export type { ModelOutline, OutlinedIndex, OutlineNode } from './model/view/outline.js';
export type { ModelTrace, TracedNode, TraceRequest } from './model/view/trace.js';
export type { IndexProgress } from './repository/indexes/index-build.js';
export type { JobOptions, ReindexOptions, ReindexResult } from './repository/indexes/index-jobs.js';
export type { ModelPlan, PlanModelOptions } from './repository/live-model/model-plan.js';
export type { ModelChoice, ModelTools } from './repository/live-model/model-tools.js';

// Status and maintenance
export type { DeliveryStatus } from './model/index-keeper.js';
export type { Backup, BackupOptions } from './repository/maintenance/backup.js';
export type { VerifyOptions, VerifyProblem, VerifyReport } from './repository/maintenance/verify.js';
export type { VoidOptions } from './repository/reads/describe.js';
export type { IndexStatus, RepositoryStatus } from './repository/status.js';
export type { DataCounts } from './repository/void/data-counts.js';
export type { Service } from './repository/void/describe-service.js';
export type { LoadedFiles } from './repository/writes/loaded-files.js';
