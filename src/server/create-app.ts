import express, { type Express } from 'express';
import type { Endpoint } from '../host/endpoint.js';
import type { Jobs } from '../host/jobs.js';
import type { ModelWatcher } from '../host/model-file/model-watcher.js';
import { StoredUsers } from '../host/users/stored-users.js';
import { guardHost, identifyCaller } from './access/guards.js';
import { sendProblem } from './http/problems.js';
import { QENDPOINT_PATH, useQEndpointErrors } from './qendpoint/qendpoint-routes.js';
import { REPOSITORIES_PATH, type RepositoryRouteOptions, repositoryRoutes } from './repositories/repository-routes.js';
import { repositoryRouter, type RepositoryRouterOptions } from './repository-router.js';
import type { Site } from './site.js';
import { workbenchRoutes } from './routes/workbench-routes.js';

const QENDPOINT_OF_ANY = new RegExp(`^(?:${REPOSITORIES_PATH}/[^/]+)?${QENDPOINT_PATH}`, 'i');

export interface AppOptions extends RepositoryRouterOptions, Pick<RepositoryRouteOptions, 'repositories'> {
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
  app.use(guardHost(access), workbenchRoutes(), identifyCaller(access));
  app.use(REPOSITORIES_PATH, repositoryRoutes({ ...options, access, defaultRouter }));
  app.use(defaultRouter, sendProblem(options.onFault));
  return app;
}
