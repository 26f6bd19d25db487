import express, { type Express, type Request, type RequestHandler, Router } from 'express';
import { type Limits, resolveLimits } from '../rdf/limits.js';
import type { Endpoint } from '../host/endpoint.js';
import type { Access } from './access.js';
import { corpusRoutes } from './corpus-routes.js';
import { cors } from './cors.js';
import { modelViewRoutes } from './admin/model-view-routes.js';
import { type IndexRouteOptions, indexRoutes } from './admin/index-routes.js';
import { receivePrefixes, sendPrefixes } from './prefix-routes.js';
import { allowOnly, notFound, sendProblem } from './problems.js';
import { serviceDescriptionRoute, type ServiceOptions } from './service-description.js';
import { missingOperation, sparqlRoute } from './sparql-route.js';
import { storeRoutes } from './store-route.js';

export interface AppOptions extends ServiceOptions, Pick<IndexRouteOptions, 'jobs' | 'watcher'> {
  /** The origins whose pages may read, or `*`. */
  readonly cors?: readonly string[];
  readonly limits?: Partial<Limits>;
  /** Those that an upload may have besides the built-in ones. */
  readonly pluginMediaTypes?: readonly string[];
  /** Told of the errors that are the server's own. */
  readonly onFault: (error: unknown) => void;
}

const USAGE = `This is a Trimaran SPARQL endpoint.

Query     GET  /sparql?query=...    or POST it as application/sparql-query
Update    POST /sparql              as application/sparql-update
Add RDF   POST /store?default       or ?graph=IRI; PUT replaces, DELETE removes
Download  GET  /store               or one graph, with ?default or ?graph=IRI
Prefixes  GET  /prefixes            PUT /admin/prefixes replaces them
Model     GET  /admin/model         PUT replaces it; add ?dry-run to see what that would do
Corpus    PUT  /admin/corpus        a form with the files words and docs; DELETE removes it
Reindex   POST /admin/reindex[?index=ID]
Status    GET  /admin/status, /health

Try       /sparql?format=table&query=SELECT+*+{?s+?p+?o}+LIMIT+10
`;

const READ_METHODS = ['GET', 'HEAD'];

export function createApp(endpoint: Endpoint, access: Access, options: AppOptions): Express {
  const app = express().disable('x-powered-by').disable('etag');
  app.locals.limits = resolveLimits(options.limits);
  const readersOnly = guard((request) => access.checkRead(request));
  app.use((request, response, next) => {
    // Answers and errors quote what users wrote, which a browser must not take for a page.
    response.setHeader('X-Content-Type-Options', 'nosniff');
    return readersOnly(request, response, next);
  });
  if (options.cors?.length) app.use(cors(options.cors));
  app
    .route('/health')
    .get((_request, response) => void response.json({ status: 'ok' }))
    .all(allowOnly(...READ_METHODS));
  app.use(repositoryRoutes(endpoint, access, options));
  app.use(notFound, sendProblem(options.onFault));
  return app;
}

function repositoryRoutes(endpoint: Endpoint, access: Access, options: AppOptions): Router {
  const { publicUrl, pluginMediaTypes } = options;
  const router = Router();
  const writersOnly = guard((request) => access.checkWrite(request));
  const sparql = sparqlRoute(endpoint, access);
  const sendUsage: RequestHandler = (_request, response) => void response.type('text/plain').send(USAGE);

  router.get('/', sparql, sendUsage);
  router.get('/sparql', sparql, serviceDescriptionRoute(endpoint, options), missingOperation);
  router
    .route(['/', '/sparql'])
    .post(sparql, missingOperation)
    .all(allowOnly(...READ_METHODS, 'POST'));
  router.use(storeRoutes(endpoint, { writersOnly, pluginMediaTypes, publicUrl }));
  router
    .route('/prefixes')
    .get(sendPrefixes(endpoint))
    .all(allowOnly(...READ_METHODS));
  router.use('/admin', writersOnly, modelViewRoutes(endpoint), indexRoutes(endpoint, options), adminRoutes(endpoint));
  router.use('/admin', writersOnly, corpusRoutes(endpoint));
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

/** A browser's preflight carries no credentials, and does nothing. */
function guard(check: (request: Request) => void): RequestHandler {
  return (request, _response, next) => {
    if (request.method !== 'OPTIONS') check(request);
    next();
  };
}
