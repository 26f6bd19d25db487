import { AsyncLocalStorage } from 'node:async_hooks';
import { mediaTypesOf } from '../formats/rdf-parser.js';
import type { ModelSource } from '../model/model.js';
import { checkModelSource, checkOpenOptions } from '../repository/check-arguments.js';
import {
  type CommonOptions,
  partsOf,
  Repository as CoreRepository,
  type RepositoryOptions as CoreOptions,
} from '../repository/repository.js';
import { locationAt } from './locations/location-at.js';
import type { Location } from './locations/location.js';
import { type CheckedModel, checkModel, openLocation } from './locations/open-location.js';
import { nodeRemoteAccess, type RemoteOptions } from './remote/node-remote-access.js';

export interface RepositoryOptions extends CommonOptions, RemoteOptions, Pick<CoreOptions, 'allowMissingIndexes'> {
  /** The folder or the `mongodb://` address of the store, which is created if need be. Without it, it is in memory. */
  readonly location?: string;
  /** A file's path, or a text. Without it, the file that the store remembers is read again. */
  readonly model?: string | ModelSource;
  /** Told what is doubtful about the model. The default is `process.emitWarning`. */
  readonly onWarning?: (warning: string) => void;
}

/** What the routes must know of how a repository was opened. */
export interface Origin {
  readonly location?: Location;
  readonly pluginMediaTypes?: readonly string[];
}

const origins = new WeakMap<CoreRepository, Origin>();

export function originOf(repository: CoreRepository): Origin {
  return origins.get(repository) ?? {};
}

/** A repository that can open folders and model files. */
export class Repository extends CoreRepository {
  /**
   * One process at a time may open a folder for writing, and any number `readOnly`. On MongoDB any number may write.
   * @example
   * const repository = await Repository.open({ location: 'data', model: 'model.ttl' });
   */
  static override async open(options: RepositoryOptions = {}): Promise<Repository> {
    checkOpenOptions(options);
    const { onWarning = emitWarning, ...rest } = options;
    const location = options.location === undefined ? undefined : locationAt(options.location);
    const { warnings, model, remote, backend, openScratch } = await prepare(rest);
    const callTracker = new AsyncLocalStorage<object>();
    const repository = await super.open({
      ...rest,
      openScratch,
      callTracker,
      location: location?.folder,
      model,
      backend,
      remote,
    });
    const pluginMediaTypes = mediaTypesOf(partsOf(repository).models.registry.parsers);
    origins.set(repository, { location, pluginMediaTypes });
    for (const warning of warnings) onWarning(warning);
    return repository;
  }
}

async function prepare(
  options: RepositoryOptions,
): Promise<CheckedModel & Pick<CoreOptions, 'backend' | 'remote' | 'openScratch'>> {
  const { location, model } = options;
  if (model !== undefined && typeof model !== 'string') checkModelSource(model);
  const remote = options.remote ?? nodeRemoteAccess(options);
  if (location !== undefined) return { ...(await openLocation({ ...options, location })), remote };
  const checked = model === undefined ? { warnings: [] } : await checkModel(model, options);
  return { ...checked, remote };
}

function emitWarning(warning: string): void {
  process.emitWarning(warning, 'TrimaranWarning');
}
