import { type Request, type RequestHandler, Router } from 'express';
import { UsageError } from '../base/errors.js';
import { Jobs } from '../host/jobs.js';
import { repositoryEndpoint } from '../host/repository-endpoint.js';
import { originOf } from '../host/repository.js';
import type { Repository } from '../repository/repository.js';
import { Access, type AccessOptions } from './access/access.js';
import { credentialsIn } from './access/callers.js';
import { guardHost, identifyCaller } from './access/guards.js';
import { isLoopback } from './access/local-request.js';
import { type Role, ROLES } from './access/tokens.js';
import { sendProblem } from './http/problems.js';
import { patternOf } from './http/routes.js';
import { QENDPOINT_PATH, useQEndpointErrors } from './qendpoint/qendpoint-routes.js';
import { repositoryRouter, type RepositoryRouterOptions } from './repository-router.js';
import { workbenchRouter } from './routes/workbench-router.js';
import { Site, type SiteOptions } from './site.js';

/** The role of a request, or nothing for a stranger. What it throws goes to the app's own error handlers. */
export type Authenticate = (request: Request) => Role | undefined | Promise<Role | undefined>;

export interface RouterOptions
  extends Omit<AccessOptions, 'host' | 'publicUrl'>, SiteOptions, Pick<RepositoryRouterOptions, 'name' | 'examples'> {
  /** In place of tokens and of the trust in local requests. Strangers then read nothing, unless `private` is false. */
  readonly authenticate?: Authenticate;
  /** Where a proxy publishes the app. The path at which the router is mounted is added to it. */
  readonly publicUrl?: string | URL;
  /** False leaves `/` and `/workbench` to the app. */
  readonly workbench?: boolean;
  /** Told of the errors that are Trimaran's own. The default is `console.error`. */
  readonly onFault?: (error: unknown, requestId?: string) => void;
}

export interface TrimaranRouter extends Router {
  /** Cancels its requests and jobs, such as streams of events. The repository stays open. */
  close(): Promise<void>;
}

/**
 * The HTTP routes of a repository, to be mounted at any path. A request for any other path passes through untouched.
 * Queries run in the app's own thread. By default anyone may read, and only a local request may write.
 * @example
 * app.use('/rdf', trimaranRouter(repository, { authenticate: (request) => request.user?.role }));
 */
export function trimaranRouter(repository: Repository, given: RouterOptions = {}): TrimaranRouter {
  const { authenticate, workbench = true, onFault = (error) => console.error(error) } = given;
  const { location, pluginMediaTypes } = originOf(repository);
  const options = {
    ...given,
    location: location?.folder,
    pluginMediaTypes,
    onFault,
    publicUrl: checkedUrl(given.publicUrl),
  };
  checkCredentials(given);
  const isPrivate = given.private ?? authenticate !== undefined;
  const access = new Access({ ...options, host: 'localhost', private: isPrivate }, true);
  const site = new Site(access, options);
  const jobs = new Jobs();

  const routes = Router().use(site.entrance).use(QENDPOINT_PATH, useQEndpointErrors);
  if (!authenticate) routes.use(onLoopback(guardHost(access)));
  if (workbench) routes.use(workbenchRouter());
  if (!authenticate) routes.use(identifyCaller(access.callers));
  const ofRepository = repositoryRouter(repositoryEndpoint(repository, location), site, { ...options, jobs });
  routes.use(ofRepository, sendProblem(onFault));

  const patterns = ofRepository.paths.map(patternOf);
  const isOurs = ({ path }: Request) =>
    isOfWorkbench(path) ? workbench : patterns.some((pattern) => pattern.test(path));
  const router = Router().use(async (request, response, next) => {
    if (!isOurs(request)) return next();
    if (authenticate && request.method !== 'OPTIONS')
      access.callers.vouchFor(request, checkedRole(await authenticate(request)));
    routes(request, response, next);
  });
  const close = async () => {
    site.eventStreams.close();
    await Promise.all([site.requests.cancel('the app is closing'), jobs.cancelAll()]);
  };
  return Object.assign(router, { close });
}

function isOfWorkbench(path: string): boolean {
  return path === '/' || path.startsWith('/workbench/');
}

/** It is not known beforehand where the app listens. */
function onLoopback(handler: RequestHandler): RequestHandler {
  return (request, response, next) =>
    isLoopback(request.socket.localAddress ?? '') ? handler(request, response, next) : next();
}

function checkedUrl(url: string | URL | undefined): URL | undefined {
  if (url === undefined) return undefined;
  if (URL.canParse(String(url)) && /^https?:$/.test(new URL(url).protocol)) return new URL(url);
  throw new UsageError('"publicUrl" must be an http or https URL');
}

function checkCredentials(options: RouterOptions): void {
  const all = credentialsIn(options);
  if (options.authenticate && all.length > 0) throw new UsageError('give "authenticate" or tokens, not both');
  for (const credential of all) {
    if (!credential.token) throw new UsageError('a token must not be empty');
    checkedRole(credential.role);
  }
}

/** Callers in JavaScript may give anything, and `true` must not pass for a role. */
function checkedRole(role: unknown): Role | undefined {
  if (role === undefined || role === null || role === false) return undefined;
  const known = ROLES.find((candidate) => candidate === role);
  if (known) return known;
  throw new UsageError(`a role is one of ${ROLES.join(', ')}, and not ${JSON.stringify(role)}`);
}
