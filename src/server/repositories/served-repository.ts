import type { NextFunction, Request, Response, Router } from 'express';
import type { Endpoint, OpenedEndpoint, Opening } from '../../host/endpoint.js';
import type { Jobs } from '../../host/jobs.js';
import type { ModelWatcher } from '../../host/model-file/model-watcher.js';
import type { HeldRepository } from '../../host/repositories/open-repositories.js';
import { OpenRequests } from '../http/open-requests.js';
import { repositoryRouter, type RepositoryRouterOptions } from '../repository-router.js';
import type { Site } from '../site.js';

export interface ServedOptions extends RepositoryRouterOptions {
  readonly jobs: Jobs;
  readonly watcher?: ModelWatcher;
}

/** An open repository with its routes, and all the work that closing it must end. */
export class ServedRepository implements HeldRepository {
  readonly endpoint: Endpoint;
  readonly pluginMediaTypes: Opening['pluginMediaTypes'];
  readonly settings: Opening['settings'];
  readonly warnings: Opening['warnings'];
  readonly #router: Router;
  readonly #requests = new OpenRequests();

  constructor(
    { endpoint, ...opening }: OpenedEndpoint,
    site: Site,
    private readonly options: ServedOptions,
  ) {
    ({ pluginMediaTypes: this.pluginMediaTypes, settings: this.settings, warnings: this.warnings } = opening);
    this.endpoint = { ...endpoint, close: () => this.#endWork().finally(() => endpoint.close()) };
    this.#router = repositoryRouter(endpoint, site, options);
  }

  readonly isBusy = (): boolean => this.options.jobs.isBusy;

  /** Resolves when the answer has ended. */
  answer(request: Request, response: Response, next: NextFunction): Promise<unknown> {
    return new Promise((resolve) => {
      this.#requests.add(request, response, resolve);
      this.#router(request, response, next);
    });
  }

  async #endWork(): Promise<void> {
    const { jobs, watcher } = this.options;
    await watcher?.stop();
    await Promise.all([this.#requests.cancel('the repository is being closed'), jobs.cancelAll()]);
  }
}
