/** qEndpoint's routes. Several of them write on a GET, so each names the rights that it needs. */
import type { RequestHandler } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import { withoutBuiltIns } from '../../rdf/prefixes.js';
import type { Access } from '../access/access.js';
import type { Role } from '../access/tokens.js';
import { answerErrorsIn } from '../http/problems.js';
import type { Route, Routes } from '../http/routes.js';
import { changePrefixesBy } from '../routes/prefix-routes.js';
import type { ServiceOptions } from '../sparql/service.js';
import { ControlHandlers, type ControlOptions } from './control-handlers.js';
import { loadHandler, type LoadHandlerOptions } from './load-handler.js';
import { qendpointErrors } from './qendpoint-errors.js';
import { sparqlHandlers } from './sparql-handlers.js';

export const QENDPOINT_PATH = '/api/endpoint';

export interface QEndpointOptions extends ControlOptions, LoadHandlerOptions, ServiceOptions {}

/** Stands before the guards, so that their refusals have qEndpoint's form too. */
export const useQEndpointErrors: RequestHandler = (_request, response, next) => {
  answerErrorsIn(response, qendpointErrors());
  next();
};

export function qendpointRoutes(endpoint: Endpoint, access: Access, options: QEndpointOptions): Routes {
  const { sparql, update, format } = sparqlHandlers(endpoint, access, options);
  const control = new ControlHandlers(endpoint, options);
  const changeAs =
    (role: Role): RequestHandler =>
    (request, _response, next) => {
      access.checkWrite(request, role);
      next();
    };

  // Clients expect to read back the list that they have set.
  const sendPrefixes: RequestHandler = async (_request, response) => {
    response.json(withoutBuiltIns(await endpoint.prefixes()));
  };
  const setPrefixes: RequestHandler = async (_request, response) => {
    response.json(withoutBuiltIns(await changePrefixesBy(response, endpoint, 'replace')));
  };

  return {
    '/api/endpoint/sparql': byAnyMethod(sparql),
    '/api/endpoint/update': { ...byAnyMethod(update), writesOnGet: true },
    '/api/endpoint/format': { GET: format, POST: format },
    '/api/endpoint': { GET: (_request, response) => void response.type('text/plain').send('ok') },
    '/api/endpoint/lucenes': { GET: control.lucenes },
    '/api/endpoint/has_index': { GET: control.hasIndex },
    '/api/endpoint/is_merging': { GET: control.isMerging },
    '/api/endpoint/is_dumping': { GET: control.isDumping },
    '/api/endpoint/prefixes': { GET: sendPrefixes },
    '/api/endpoint/setprefixes': { POST: [changeAs('admin'), setPrefixes] },
    '/api/endpoint/load': { POST: [changeAs('write'), loadHandler(endpoint, options)] },
    '/api/endpoint/merge': writingByGetOrPost(changeAs('write'), control.merge),
    '/api/endpoint/reindex': writingByGetOrPost(changeAs('admin'), control.reindex),
    '/api/endpoint/dump': writingByGetOrPost(changeAs('admin'), control.dump),
  };
}

function byAnyMethod(handler: RequestHandler): Route {
  return { GET: handler, POST: handler, PUT: handler, PATCH: handler, DELETE: handler };
}

function writingByGetOrPost(...handlers: RequestHandler[]): Route {
  return { GET: handlers, POST: handlers, writesOnGet: true };
}
