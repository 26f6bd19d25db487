import express, { type Express } from 'express';
import type { Endpoint } from '../host/endpoint.js';
import type { Jobs } from '../host/jobs.js';
import type { ModelWatcher } from '../host/model-file/model-watcher.js';
import { StoredUsers } from '../host/users/stored-users.js';
import { guardHost, identifyCaller } from './access/guards.js';
import { sendProblem } from './http/problems.js';
import { QENDPOINT_PATH, useQEndpointErrors } from './qendpoint/qendpoint-routes.js';
import {
  REPOSITORIES_PATH,
  repositoriesRouter,
  type RepositoriesRouterOptions,
} from './repositories/repositories-router.js';
import { repositoryRouter, type RepositoryRouterOptions } from './repository-router.js';
import { workbenchRouter } from './routes/workbench-router.js';
import type { Site } from './site.js';

const QENDPOINT_OF_ANY = new RegExp(`^(?:${REPOSITORIES_PATH}/[^/]+)?${QENDPOINT_PATH}`, 'i');

export interface AppOptions extends RepositoryRouterOptions, Pick<RepositoriesRouterOptions, 'repositories'> {
  readonly jobs: Jobs;
  readonly watcher?: ModelWatcher;
}

/** @param endpoint The default repository. */
export function createApp(endpoint: Endpoint, site: Site, options: AppOptions): Express {
  const { access } = site;
  const defaultRouter = repositoryRouter(endpoint, site, { ...options, users: new StoredUsers(options.repositories) });
  const app = express().disable('x-powered-by').disable('etag');
  app.use(site.entrance);
  app.use(QENDPOINT_OF_ANY, useQEndpointErrors);
  app.use(guardHost(access), workbenchRouter(), identifyCaller(access.callers));
  app.use(repositoriesRouter({ ...options, access, defaultRouter }));
  app.use(defaultRouter, sendProblem(options.onFault));
  return app;
}
