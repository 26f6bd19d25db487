import { messageOf, UsageError } from '../base/errors.js';
import type { ModelSource } from '../model/model.js';
import { checkOpenOptions } from '../repository/check-arguments.js';
import { type CommonOptions, Repository as CoreRepository } from '../repository/repository.js';
import type { ClaimOptions } from '../storage/backends/indexeddb/claim-database.js';
import { IndexedDbBackend } from '../storage/backends/indexeddb/indexeddb-backend.js';

/** A tab has less memory to itself than a server. */
const DEFAULT_CACHE_BYTES = 128 * 2 ** 20;

export interface RepositoryOptions extends CommonOptions, ClaimOptions {
  /** The name of a store in IndexedDB, which is created if need be. Without it, the store is in memory. */
  readonly location?: string;
  /** The URL of a file, or a text. Without it, the store keeps the model that it has. */
  readonly model?: string | URL | ModelSource;
}

/** A repository in a page or in a worker. */
export class Repository extends CoreRepository {
  /**
   * One tab or worker at a time has a location open.
   * @example
   * const repository = await Repository.open({ location: 'notes', model: '/model.ttl' });
   */
  static override async open(options: RepositoryOptions = {}): Promise<Repository> {
    checkOpenOptions(options);
    const { location, cacheBytes = DEFAULT_CACHE_BYTES } = options;
    const model = await modelSource(options.model);
    const backend = location === undefined ? undefined : await IndexedDbBackend.open(location, options);
    return super.open({ ...options, cacheBytes, model, backend });
  }
}

/** Removes a store from IndexedDB. No one may have it open. */
export function deleteRepository(location: string, options: ClaimOptions = {}): Promise<void> {
  return IndexedDbBackend.delete(location, options);
}

export function isModelUrl(model: RepositoryOptions['model']): model is string | URL {
  if (typeof model !== 'string') return model instanceof URL;
  if (model.includes('\n')) throw new UsageError('a string is the URL of a model; give its Turtle as { text }');
  return true;
}

async function modelSource(model: RepositoryOptions['model']): Promise<ModelSource | undefined> {
  if (!isModelUrl(model)) return model;
  const file = String(model);
  try {
    const response = await fetch(model);
    if (!response.ok) throw new Error(`the server answers ${response.status}`);
    return { text: await response.text(), file };
  } catch (cause) {
    throw new UsageError(`cannot fetch the model: ${messageOf(cause)}`, { place: { file }, cause });
  }
}
