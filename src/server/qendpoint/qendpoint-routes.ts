/** qEndpoint's routes. Several of them write on a GET, so each names the rights that it needs. */
import { type RequestHandler, Router } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import { withoutBuiltIns } from '../../rdf/prefixes.js';
import type { Access } from '../access/access.js';
import { changePrefixesBy } from '../routes/prefix-routes.js';
import { allowOnly, answerErrorsIn } from '../http/problems.js';
import type { ServiceOptions } from '../sparql/service-description.js';
import type { Role } from '../access/tokens.js';
import { type ControlOptions, ControlRoutes } from './control-routes.js';
import { loadRoute, type LoadRouteOptions } from './load-route.js';
import { qendpointErrors } from './qendpoint-errors.js';
import { sparqlRoutes } from './sparql-routes.js';

export const QENDPOINT_PATH = '/api/endpoint';

export interface QEndpointOptions extends ControlOptions, LoadRouteOptions, ServiceOptions {}

/** Stands before the guards, so that their refusals have qEndpoint's form too. */
export const useQEndpointErrors: RequestHandler = (_request, response, next) => {
  answerErrorsIn(response, qendpointErrors());
  next();
};

export function qendpointRoutes(endpoint: Endpoint, access: Access, options: QEndpointOptions): Router {
  const router = Router().use(sparqlRoutes(endpoint, access, options));
  const control = new ControlRoutes(endpoint, options);

  const read = (path: string, handler: RequestHandler) => router.route(path).get(handler).all(allowOnly('GET', 'HEAD'));
  const change = (path: string, role: Role, methods: readonly ('get' | 'post')[], handler: RequestHandler) => {
    const guard: RequestHandler = (request, _response, next) => {
      access.checkWrite(request, role);
      next();
    };
    const route = router.route(path);
    for (const method of methods) route[method](guard, handler);
    route.all(allowOnly(...methods.map((method) => method.toUpperCase())));
  };

  read('/', (_request, response) => void response.type('text/plain').send('ok'));
  read('/lucenes', control.lucenes);
  read('/has_index', control.hasIndex);
  read('/is_merging', control.isMerging);
  read('/is_dumping', control.isDumping);
  // Clients expect to read back the list that they have set.
  read('/prefixes', async (_request, response) => void response.json(withoutBuiltIns(await endpoint.prefixes())));
  change('/load', 'write', ['post'], loadRoute(endpoint, options));
  change('/merge', 'write', ['get', 'post'], control.merge);
  change('/reindex', 'admin', ['get', 'post'], control.reindex);
  change('/dump', 'admin', ['get', 'post'], control.dump);
  change('/setprefixes', 'admin', ['post'], async (_request, response) => {
    response.json(withoutBuiltIns(await changePrefixesBy(response, endpoint, 'replace')));
  });
  return router;
}
