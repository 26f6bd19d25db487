/** `trimaran/browser`. */
export { deleteRepository, Repository, type RepositoryOptions } from './repository.js';

export * from '../common-exports.js';
