/** `trimaran/browser`. */
export { openInWorker, type WorkerOptions, type WorkerRepository, type WorkerTransaction } from './open-in-worker.js';
export { deleteRepository, Repository, type RepositoryOptions } from './repository.js';
export { serveRepository } from './worker-mode/serve-repository.js';

export * from '../common-exports.js';
