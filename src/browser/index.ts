/** `trimaran/browser`. */
export { deleteRepository, Repository, type RepositoryOptions } from './repository.js';
export * from '../rdf/errors.js';
export * from '../rdf/terms.js';
