import { Router } from 'express';
import type { Endpoint } from '../host/endpoint.js';
import type { Jobs } from '../host/jobs.js';
import type { Users } from '../host/users/users.js';
import { VOID_PATH } from '../repository/void/vocabulary.js';
import { corpusRoutes } from './admin/corpus-routes.js';
import { eventsRoute } from './events/events-route.js';
import { type ExampleQuery, sendExamples } from './routes/examples-route.js';
import { fileRoutes } from './routes/file-routes.js';
import { accessRoute, guardReads, guardWrites } from './access/guards.js';
import { type HealthOptions, healthRoute } from './routes/health-route.js';
import { openApiRoute } from './openapi/openapi.js';
import { maintenanceRoutes } from './admin/maintenance-routes.js';
import { modelViewRoutes } from './admin/model-view-routes.js';
import { type IndexRouteOptions, indexRoutes } from './admin/index-routes.js';
import { queryRoutes } from './admin/query-routes.js';
import { userRoutes } from './admin/user-routes.js';
import { Metrics, type MetricsOptions, metricsRoute } from './monitoring/metrics.js';
import { RunningWork } from './monitoring/running-work.js';
import { trackedEndpoint } from './monitoring/tracked-endpoint.js';
import { receivePrefixes, sendPrefixes } from './routes/prefix-routes.js';
import { notFound } from './http/not-found.js';
import { allowOnly } from './http/problems.js';
import { QENDPOINT_PATH, type QEndpointOptions, qendpointRoutes } from './qendpoint/qendpoint-routes.js';
import type { QleverOptions } from './qlever/qlever-extras.js';
import { serviceDescriptionRoute, type ServiceOptions, voidRoute } from './sparql/service-description.js';
import { servingOf } from './http/serving.js';
import type { Site } from './site.js';
import { missingOperation, sparqlRoute } from './sparql/sparql-route.js';
import { storeRoutes } from './routes/store-routes.js';

export interface RepositoryRouterOptions
  extends ServiceOptions, QleverOptions, Pick<QEndpointOptions, 'location' | 'log'>, MetricsOptions, HealthOptions {
  readonly examples?: readonly ExampleQuery[];
  /** Those that an upload may have besides the built-in ones. */
  readonly pluginMediaTypes?: readonly string[];
  /** Told of the errors that are the server's own. */
  readonly onFault: (error: unknown, requestId?: string) => void;
}

interface OwnParts {
  readonly jobs: Jobs;
  /** Only for the default repository, whose admin is the server's. */
  readonly users?: Users;
}

const READ_METHODS = ['GET', 'HEAD'];

/** All the routes of one repository, with its own queues and metrics. The caller has been identified before it. */
export function repositoryRouter(
  untracked: Endpoint,
  { access, eventStreams, limits }: Site,
  given: RepositoryRouterOptions & Pick<IndexRouteOptions, 'watcher'> & OwnParts,
): Router {
  const options = { ...given, running: new RunningWork(limits) };
  const { publicUrl, pluginMediaTypes } = options;
  const endpoint = trackedEndpoint(untracked, options.running, limits);
  const metrics = new Metrics(untracked, options.running, options);
  const sparql = sparqlRoute(endpoint, access, options);
  const guard = guardReads(access);

  const router = Router().use((request, response, next) => {
    servingOf(request).metrics = metrics;
    return guard(request, response, next);
  });
  router.get('/', sparql, missingOperation);
  router.get('/sparql', sparql, serviceDescriptionRoute(endpoint, options), missingOperation);
  router
    .route(['/', '/sparql'])
    .post(sparql, missingOperation)
    .all(allowOnly(...READ_METHODS, 'POST'));
  router
    .route('/health')
    .get(healthRoute(options))
    .all(allowOnly(...READ_METHODS));
  router.use(QENDPOINT_PATH, qendpointRoutes(endpoint, access, options));
  router.use(accessRoute(access), guardWrites(access));
  router.use(eventsRoute(endpoint, access, eventStreams, options));
  router.use(storeRoutes(endpoint, { pluginMediaTypes, publicUrl }));
  router.use(fileRoutes(endpoint, publicUrl));
  router
    .route(VOID_PATH)
    .get(voidRoute(endpoint, options))
    .all(allowOnly(...READ_METHODS));
  router
    .route('/prefixes')
    .get(sendPrefixes(endpoint))
    .all(allowOnly(...READ_METHODS));
  router
    .route('/examples')
    .get(sendExamples(options.examples))
    .all(allowOnly(...READ_METHODS));
  router
    .route('/indexes')
    .get(async (_request, response) => void response.json((await endpoint.model()).indexes))
    .all(allowOnly(...READ_METHODS));
  router.use('/admin', modelViewRoutes(endpoint), indexRoutes(endpoint, options), adminRoutes(endpoint));
  router.use('/admin', openApiRoute(publicUrl, options.users !== undefined));
  router.use('/admin', corpusRoutes(endpoint), maintenanceRoutes(endpoint));
  router.use('/admin', queryRoutes(options.running));
  if (options.users) router.use('/admin', userRoutes(options.users, access));
  return router.use(metricsRoute(metrics, access), notFound(publicUrl));
}

function adminRoutes(endpoint: Endpoint): Router {
  const router = Router();
  router
    .route('/prefixes')
    .get(sendPrefixes(endpoint))
    .put(receivePrefixes(endpoint, 'replace'))
    .patch(receivePrefixes(endpoint, 'patch'))
    .post(receivePrefixes(endpoint, 'adopt'))
    .all(allowOnly(...READ_METHODS, 'PUT', 'PATCH', 'POST'));
  return router;
}
