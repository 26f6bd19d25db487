/**
 * Access is checked by path and method ahead of the routes, so a new route is closed without a line of its own.
 * A browser's preflight passes, since it carries no credentials and does nothing.
 */
import type { Request, RequestHandler } from 'express';
import { Parameters } from '../http/parameters.js';
import { answerErrorsIn } from '../http/problems.js';
import { checkParameters } from '../openapi/check-input.js';
import { isDryRun, operationFor } from '../openapi/operations.js';
import { qleverErrors } from '../qlever/qlever-errors.js';
import type { Access } from './access.js';
import { type Callers, TOKEN_PARAMETER } from './callers.js';

/** Probes, and a page that has yet to ask for a token, need these even where reads are closed. */
const OPEN_PATHS = ['/health', '/access'];
/** Proxies and browsers keep URLs, so only the routes that QLever has too take a token there. */
const TAKES_TOKEN_IN_URL = /^(\/repositories\/[^/]+)?\/(sparql\/?|store(\/.*)?)?$/;
const ADMIN_PATHS = /^\/admin(\/|$)/i;
const SAFE_METHODS = ['GET', 'HEAD'];

/** Stands before everything, the workbench's files included. */
export function guardHost(access: Access): RequestHandler {
  return (request, _response, next) => {
    if (request.method !== 'OPTIONS') access.checkHost(request);
    next();
  };
}

/** Finds out whose token a request has. It stands before every guard. */
export function identifyCaller(callers: Callers): RequestHandler {
  return (request, response, next) => {
    if (request.method === 'OPTIONS') return next();
    const hasTokenInUrl = request.url.includes(`${TOKEN_PARAMETER}=`) && TAKES_TOKEN_IN_URL.test(request.path);
    if (hasTokenInUrl) answerErrorsIn(response, qleverErrors(''));
    const lookUp = hasTokenInUrl ? callers.takeTokenFrom(request, new Parameters(request)) : callers.identify(request);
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
export function guardWrites(access: Access): RequestHandler {
  return (request, _response, next) => {
    if (request.method === 'OPTIONS') return next();
    if (ADMIN_PATHS.test(request.path)) admitToAdmin(request, access);
    else if (!SAFE_METHODS.includes(request.method)) access.checkWrite(request);
    next();
  };
}

function admitToAdmin(request: Request, access: Access): void {
  const operation = operationFor(request);
  const role = operation?.role ?? 'admin';
  const changesNothing = SAFE_METHODS.includes(request.method) || operation?.changesNothing || isDryRun(request);
  if (changesNothing) access.checkRole(request, role);
  else access.checkWrite(request, role);
  if (operation) checkParameters(request, operation);
}
