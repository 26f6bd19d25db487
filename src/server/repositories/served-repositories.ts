import type { Endpoint, OpenedEndpoint } from '../../host/endpoint.js';
import { Jobs } from '../../host/jobs.js';
import { folderOf } from '../../host/locations/location-at.js';
import type { ModelWatcher } from '../../host/model-file/model-watcher.js';
import { ManagedRepositories } from '../../host/repositories/managed-repositories.js';
import { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import type { RepositorySource } from '../../host/repositories/repository-source.js';
import type { RepositoryRouterOptions } from '../repository-router.js';
import type { Site } from '../site.js';
import { ServedRepository } from './served-repository.js';

export interface ServedRepositoriesOptions extends RepositoryRouterOptions {
  /** Follows the model file of a repository that has been opened. */
  readonly watchModel?: (endpoint: Endpoint, jobs: Jobs, repository: string) => Promise<ModelWatcher | undefined>;
}

/** The repositories of a server. The default one has the server's own routes, so here it is only an endpoint. */
export class ServedRepositories extends ManagedRepositories<ServedRepository> {
  /** They outlast a closing, so that a job which has ended can still be asked for. */
  readonly #jobs: Map<string, Jobs>;

  constructor(source: RepositorySource, site: Site, options: ServedRepositoriesOptions) {
    const jobsByName = new Map<string, Jobs>();
    const serve = async (name: string, opened: OpenedEndpoint) => {
      if (name === DEFAULT_REPOSITORY) return new ServedRepository(opened, site, { ...options, jobs: new Jobs() });
      const jobs = jobsByName.get(name) ?? new Jobs();
      jobsByName.set(name, jobs);
      return new ServedRepository(opened, site, {
        ...options,
        jobs,
        watcher: await options.watchModel?.(opened.endpoint, jobs, name),
        location: folderOf(source.catalog.locationOf(name)),
        pluginMediaTypes: opened.pluginMediaTypes,
        // These are the default repository's.
        name: undefined,
        examples: undefined,
        serverFigures: undefined,
      });
    };
    const open = async (name: string) => {
      const opened = await source.open(name);
      try {
        return await serve(name, opened);
      } catch (error) {
        await opened.endpoint.close();
        throw error;
      }
    };
    super({ ...source, open }, site.limits);
    this.#jobs = jobsByName;
  }

  override async drop(name: string): Promise<void> {
    await super.drop(name);
    this.#jobs.delete(name);
  }
}
