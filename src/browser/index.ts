/** `trimaran/browser`. */
export {
  openInWorker,
  type WorkerRepository,
  type WorkerRepositoryOptions,
  type WorkerTransaction,
} from './open-in-worker.js';
export { deleteRepository, Repository, type RepositoryOptions } from './repository.js';
export { serveRepository } from './worker-mode/serve-repository.js';
export type { ModelSummary } from './worker-mode/worker-service.js';
export type { ClaimOptions } from '../storage/backends/indexeddb/claim-database.js';

export * from '../common-exports.js';
