/**
 * Access is checked by path and method ahead of the routes, so a new route is closed without a line of its own.
 * A browser's preflight passes, since it carries no credentials and does nothing.
 */
import { type Request, type RequestHandler, Router } from 'express';
import { type Access, TOKEN_PARAMETER } from './access.js';
import { checkParameters } from '../openapi/check-input.js';
import { isDryRun, operationFor } from '../openapi/operations.js';
import { Parameters } from '../http/parameters.js';
import { allowOnly, answerErrorsIn } from '../http/problems.js';
import { qleverErrors } from '../qlever/qlever-errors.js';

/** Probes, and a page that has yet to ask for a token, need these even where reads are closed. */
const OPEN_PATHS = ['/health', '/access'];
/** Proxies and browsers keep URLs, so only the routes that QLever has too take a token there. */
const TAKES_TOKEN_IN_URL = /^(\/repositories\/[^/]+)?\/(sparql\/?|store(\/.*)?)?$/;
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** Stands before everything, the workbench's files included. */
export function guardHost(access: Access): RequestHandler {
  return (request, _response, next) => {
    if (request.method !== 'OPTIONS') access.checkHost(request);
    next();
  };
}

/** Finds out whose token a request has. It stands before every guard. */
export function identifyCaller(access: Access): RequestHandler {
  return (request, response, next) => {
    if (request.method === 'OPTIONS') return next();
    const hasTokenInUrl = request.url.includes(`${TOKEN_PARAMETER}=`) && TAKES_TOKEN_IN_URL.test(request.path);
    if (hasTokenInUrl) answerErrorsIn(response, qleverErrors(''));
    const lookUp = hasTokenInUrl ? access.takeTokenFrom(request, new Parameters(request)) : access.identify(request);
    return lookUp ? lookUp.then(() => next()) : next();
  };
}

/** Stands before every route but the workbench's files. */
export function guardReads(access: Access): RequestHandler {
  return (request, _response, next) => {
    if (request.method !== 'OPTIONS' && !OPEN_PATHS.includes(request.path)) access.checkRole(request, 'read');
    next();
  };
}

/** Stands before every route but SPARQL's and qEndpoint's, where the method does not tell a read from a write. */
export function guardWrites(access: Access): Router {
  return Router()
    .use('/admin', (request, _response, next) => {
      if (request.method !== 'OPTIONS') admitToAdmin(request, access);
      next('router');
    })
    .use((request, _response, next) => {
      if (!SAFE_METHODS.includes(request.method)) access.checkWrite(request);
      next();
    });
}

function admitToAdmin(request: Request, access: Access): void {
  const operation = operationFor(request);
  const role = operation?.role ?? 'admin';
  const changesNothing = SAFE_METHODS.includes(request.method) || operation?.changesNothing || isDryRun(request);
  if (changesNothing) access.checkRole(request, role);
  else access.checkWrite(request, role);
  if (operation) checkParameters(request, operation);
}

/** `/access` tells a client what its token may do. */
export function accessRoute(access: Access): Router {
  const router = Router();
  router
    .route('/access')
    .get(async (request, response) => {
      response.set('Cache-Control', 'no-store').json(await access.rightsOf(request));
    })
    .all(allowOnly('GET', 'HEAD'));
  return router;
}
