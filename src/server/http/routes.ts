/** Routes are tables, so that what a path allows is said once, and the paths can be listed. */
import type { RequestHandler, Router } from 'express';
import { HttpError } from './problems.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

export type Method = (typeof METHODS)[number];

export type Handler = RequestHandler<Record<string, string>>;

export interface Route extends Readonly<Partial<Record<Method, Handler | Handler[]>>> {
  /** Its GET changes the store, so HEAD is not offered. */
  readonly writesOnGet?: boolean;
}

/** By path. A part that varies is written `{name}`, and a last `*` stands for anything, which is not decoded. */
export type Routes = Readonly<Record<string, Route>>;

/** Any other method on one of these paths is refused, and OPTIONS gets the list. */
export function addRoutes(router: Router, routes: Routes): Router {
  for (const [path, handlers] of Object.entries(routes)) {
    const route = router.route(path.endsWith('*') ? patternOf(path) : path.replace(/\{(\w+)\}/g, ':$1'));
    const allowed: string[] = [];
    for (const method of METHODS) {
      const handler = handlers[method];
      if (!handler) continue;
      route[method.toLowerCase() as Lowercase<Method>](handler as RequestHandler);
      allowed.push(method);
      if (method === 'GET' && !handlers.writesOnGet) allowed.push('HEAD');
    }
    route.all(allowOnly(...allowed));
  }
  return router;
}

/** As express does, it ignores case and a last slash. It has no groups, whose matches express would decode. */
export function patternOf(path: string): RegExp {
  const source = path
    .replaceAll('.', '\\.')
    .replace(/\{\w+\}/g, '[^/]+')
    .replace(/\*$/, '.*');
  return new RegExp(`^${source}/?$`, 'i');
}

export function allowOnly(...methods: string[]): RequestHandler {
  const allowed = methods.join(', ');
  return (request, response) => {
    if (request.method === 'OPTIONS') return void response.status(204).set('Allow', allowed).end();
    throw new HttpError(405, `${request.method} is not allowed here; use ${allowed}`, { Allow: allowed });
  };
}
