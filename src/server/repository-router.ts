import { Router } from 'express';
import type { Endpoint } from '../host/endpoint.js';
import type { Users } from '../host/users/users.js';
import { VOID_PATH } from '../repository/void/vocabulary.js';
import { accessRoutes } from './access/access-routes.js';
import { guardReads, guardWrites } from './access/guards.js';
import { corpusRoutes } from './admin/corpus-routes.js';
import { type IndexRouteOptions, indexRoutes } from './admin/index-routes.js';
import { jobRoutes } from './admin/job-routes.js';
import { maintenanceRoutes } from './admin/maintenance-routes.js';
import { modelViewRoutes } from './admin/model-view-routes.js';
import { queryRoutes } from './admin/query-routes.js';
import { userRoutes } from './admin/user-routes.js';
import { streamEvents } from './events/events-route.js';
import { notFound } from './http/not-found.js';
import { addRoutes, type Routes } from './http/routes.js';
import { servingOf } from './http/serving.js';
import { Metrics, type MetricsOptions, sendMetrics } from './monitoring/metrics.js';
import { RunningWork } from './monitoring/running-work.js';
import { trackedEndpoint } from './monitoring/tracked-endpoint.js';
import { sendOpenApi } from './openapi/openapi.js';
import { type QEndpointOptions, qendpointRoutes } from './qendpoint/qendpoint-routes.js';
import type { QleverOptions } from './qlever/qlever-extras.js';
import { fileRoutes } from './routes/file-routes.js';
import { type HealthOptions, sendHealth } from './routes/health-route.js';
import { prefixRoutes } from './routes/prefix-routes.js';
import { storeRoutes } from './routes/store-routes.js';
import type { Site } from './site.js';
import { sendVoid } from './sparql/service-description.js';
import type { ServiceOptions } from './sparql/service.js';
import { sparqlRoutes } from './sparql/sparql-routes.js';

export interface ExampleQuery {
  /** That of its file, without the extension. */
  readonly name: string;
  readonly title: string;
  readonly query: string;
}

export interface RepositoryRouterOptions
  extends ServiceOptions, QleverOptions, Pick<QEndpointOptions, 'location' | 'log'>, MetricsOptions, HealthOptions {
  readonly examples?: readonly ExampleQuery[];
  /** Those that an upload may have besides the built-in ones. */
  readonly pluginMediaTypes?: readonly string[];
  /** Told of the errors that are the server's own. */
  readonly onFault: (error: unknown, requestId?: string) => void;
}

interface OwnParts extends Pick<IndexRouteOptions, 'jobs' | 'watcher'> {
  /** Only for the default repository, whose admin is the server's. */
  readonly users?: Users;
}

export interface RepositoryRouter extends Router {
  /** As in `Routes`. */
  readonly paths: readonly string[];
}

/** All the routes of one repository, with its own queues and metrics. The caller has been identified before it. */
export function repositoryRouter(
  untracked: Endpoint,
  { access, eventStreams, limits }: Site,
  given: RepositoryRouterOptions & OwnParts,
): RepositoryRouter {
  const running = new RunningWork(limits);
  const options = { ...given, running };
  const { publicUrl, users, examples = [] } = options;
  const endpoint = trackedEndpoint(untracked, running, limits);
  const metrics = new Metrics(untracked, running, options);

  // Their methods do not tell a read from a write, so those that write check the right themselves.
  const selfGuarded: Routes = {
    ...sparqlRoutes(endpoint, access, options),
    ...qendpointRoutes(endpoint, access, options),
    ...accessRoutes(access),
    '/health': { GET: sendHealth(options) },
  };
  const guardedByMethod: Routes = {
    ...storeRoutes(endpoint, options),
    ...fileRoutes(endpoint, publicUrl),
    ...prefixRoutes(endpoint),
    [VOID_PATH]: { GET: sendVoid(endpoint, options) },
    '/events': { GET: streamEvents(endpoint, access, eventStreams, options) },
    '/examples': { GET: (_request, response) => void response.json(examples) },
    '/indexes': { GET: async (_request, response) => void response.json((await endpoint.model()).indexes) },
    '/metrics': { GET: sendMetrics(metrics, access) },
    ...indexRoutes(endpoint, options),
    ...modelViewRoutes(endpoint),
    ...jobRoutes(options.jobs),
    ...queryRoutes(running),
    ...corpusRoutes(endpoint),
    ...maintenanceRoutes(endpoint),
    ...(users && userRoutes(users, access.callers)),
    '/admin/openapi.json': { GET: sendOpenApi(publicUrl, users !== undefined) },
  };

  const guard = guardReads(access);
  const router = Router().use((request, response, next) => {
    servingOf(request).metrics = metrics;
    return guard(request, response, next);
  });
  addRoutes(router, selfGuarded);
  router.use(guardWrites(access));
  addRoutes(router, guardedByMethod);
  router.use(notFound(publicUrl));
  return Object.assign(router, { paths: Object.keys({ ...selfGuarded, ...guardedByMethod }) });
}
