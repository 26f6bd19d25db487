import express, { type Express, Router } from 'express';
import type { Limits } from '../rdf/limits.js';
import type { Endpoint } from '../host/endpoint.js';
import { Jobs } from '../host/jobs.js';
import { VOID_PATH } from '../repository/void/vocabulary.js';
import type { Access } from './access.js';
import type { BodyMemory } from './body-memory.js';
import { corpusRoutes } from './corpus-routes.js';
import { cors } from './cors.js';
import { type ExampleQuery, sendExamples } from './examples-route.js';
import { accessRoute, guardReads, guardWrites, identifyCaller } from './guards.js';
import { openApiRoute } from './admin/openapi.js';
import { maintenanceRoutes } from './admin/maintenance-routes.js';
import { modelViewRoutes } from './admin/model-view-routes.js';
import { type IndexRouteOptions, indexRoutes } from './admin/index-routes.js';
import { queryRoutes } from './admin/query-routes.js';
import { type Metrics, metricsRoute } from './monitoring/metrics.js';
import { receivePrefixes, sendPrefixes } from './prefix-routes.js';
import { allowOnly, notFound, sendProblem } from './problems.js';
import { publicPath } from './public-address.js';
import {
  QENDPOINT_PATH,
  type QEndpointOptions,
  qendpointRoutes,
  useQEndpointErrors,
} from './qendpoint/qendpoint-routes.js';
import type { QleverOptions } from './qlever/qlever-extras.js';
import { serviceDescriptionRoute, type ServiceOptions, voidRoute } from './service-description.js';
import { missingOperation, sparqlRoute } from './sparql-route.js';
import { storeRoutes } from './store-route.js';
import { workbenchRoutes } from './workbench-routes.js';

export interface AppOptions
  extends
    ServiceOptions,
    QleverOptions,
    Pick<QEndpointOptions, 'location' | 'log'>,
    Pick<IndexRouteOptions, 'jobs' | 'watcher' | 'running'> {
  readonly metrics: Metrics;
  /** The origins whose pages may read, or `*`. */
  readonly cors?: readonly string[];
  readonly examples?: readonly ExampleQuery[];
  readonly limits: Limits;
  readonly bodyMemory: BodyMemory;
  /** Those that an upload may have besides the built-in ones. */
  readonly pluginMediaTypes?: readonly string[];
  /** Told of the errors that are the server's own. */
  readonly onFault: (error: unknown, requestId?: string) => void;
}

const READ_METHODS = ['GET', 'HEAD'];

export function createApp(endpoint: Endpoint, access: Access, options: AppOptions): Express {
  const app = express().disable('x-powered-by').disable('etag');
  app.locals.limits = options.limits;
  app.locals.bodyMemory = options.bodyMemory;
  // First, so that a page can read a refusal too.
  if (options.cors?.length) app.use(cors(options.cors));
  app.use(QENDPOINT_PATH, useQEndpointErrors);
  app.use((request, response, next) => {
    // Answers and errors quote what users wrote, which a browser must not take for a page.
    response.setHeader('X-Content-Type-Options', 'nosniff');
    if (request.method !== 'OPTIONS') access.checkHost(request);
    next();
  });
  app.use(workbenchRoutes(), identifyCaller(access), guardReads(access));
  app
    .route('/health')
    .get((_request, response) => void response.json({ status: 'ok' }))
    .all(allowOnly(...READ_METHODS));
  app.use(repositoryRoutes(endpoint, access, options), metricsRoute(options.metrics));
  app.use(notFound(publicPath(options.publicUrl)), sendProblem(options.onFault));
  return app;
}

function repositoryRoutes(endpoint: Endpoint, access: Access, options: AppOptions): Router {
  const { publicUrl, pluginMediaTypes, jobs = new Jobs() } = options;
  const router = Router();
  const sparql = sparqlRoute(endpoint, access, options);

  router.get('/', sparql, missingOperation);
  router.get('/sparql', sparql, serviceDescriptionRoute(endpoint, options), missingOperation);
  router
    .route(['/', '/sparql'])
    .post(sparql, missingOperation)
    .all(allowOnly(...READ_METHODS, 'POST'));
  router.use(QENDPOINT_PATH, qendpointRoutes(endpoint, access, { ...options, jobs }));
  router.use(accessRoute(access), guardWrites(access));
  router.use(storeRoutes(endpoint, { pluginMediaTypes, publicUrl }));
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
  router.use('/admin', modelViewRoutes(endpoint), indexRoutes(endpoint, { ...options, jobs }), adminRoutes(endpoint));
  router.use('/admin', openApiRoute(publicUrl), corpusRoutes(endpoint), maintenanceRoutes(endpoint));
  router.use('/admin', queryRoutes(options.running));
  return router;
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
