/** `/repositories`: the list, the admin's routes for one repository, and the way to that repository's own routes. */
import { type Request, type RequestHandler, Router } from 'express';
import { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import { accessRoutes } from '../access/access-routes.js';
import type { Access } from '../access/access.js';
import type { Scope } from '../access/role-in.js';
import { readText } from '../bodies/request-body.js';
import { publicPath } from '../http/public-address.js';
import { addRoutes, allowOnly, patternOf } from '../http/routes.js';
import { setWarnings } from '../http/send-answer.js';
import { servingOf } from '../http/serving.js';
import { checkParameters } from '../openapi/check-input.js';
import { REPOSITORY_OPERATIONS } from '../openapi/repository-operations.js';
import { workbenchRouter } from '../routes/workbench-router.js';
import type { ServedRepositories } from './served-repositories.js';

export const REPOSITORIES_PATH = '/repositories';

/** Patterns, so that express does not decode a name. */
const ONE = patternOf('/repositories/{name}');
const CLOSE_ONE = patternOf('/repositories/{name}/close');
const BELOW_ONE = /^\/repositories\/[^/]+/i;

export interface RepositoriesRouterOptions {
  readonly repositories: ServedRepositories;
  readonly access: Access;
  readonly publicUrl?: URL;
  /** The routes of the default repository. */
  readonly defaultRouter: Router;
}

export function repositoriesRouter(options: RepositoriesRouterOptions): Router {
  const { repositories, access, publicUrl } = options;
  const nameIn = ({ path }: Request) => path.split('/')[2];
  const admitTo =
    (id: keyof typeof REPOSITORY_OPERATIONS): RequestHandler =>
    (request, _response, next) => {
      const operation = REPOSITORY_OPERATIONS[id];
      if (operation.changesNothing) access.checkRole(request, 'admin');
      else access.checkWrite(request, 'admin');
      checkParameters(request, operation);
      next();
    };

  const list: RequestHandler = async (request, response) => {
    const entries = await repositories.list();
    const scopes = await Promise.all(entries.map(({ name }) => scopeOf(name, repositories)));
    const readable = entries.filter((_entry, position) => access.mayRead(request, scopes[position]));
    if (readable.length === 0) access.checkRole(request, 'read');
    response.set('Cache-Control', 'no-store').json(readable);
  };

  const create: RequestHandler = async (request, response) => {
    const text = await readText(request, 'modelBytes');
    const model = text.trim() === '' ? undefined : text;
    const created = await repositories.create(nameIn(request), { model });
    setWarnings(response, created.warnings);
    response
      .status(201)
      .location(`${publicPath(publicUrl)}${REPOSITORIES_PATH}/${created.name}/`)
      .json(created);
  };

  const end =
    (how: 'close' | 'drop'): RequestHandler =>
    async (request, response) => {
      await repositories[how](nameIn(request));
      response.status(204).end();
    };

  const router = addRoutes(Router(), { [REPOSITORIES_PATH]: { GET: list } });
  router.route(ONE).put(admitTo('create'), create).delete(admitTo('drop'), end('drop'));
  router.route(CLOSE_ONE).post(admitTo('close'), end('close')).all(allowOnly('POST'));
  return router.use(BELOW_ONE, workbenchRouter(), enterRepository(options));
}

/** Nothing is opened for a caller who may not read it, and such a caller is told the same of every name. */
function enterRepository({ repositories, access, defaultRouter }: RepositoriesRouterOptions): RequestHandler {
  const forOutsiders = addRoutes(Router(), accessRoutes(access)).use((request, response) => {
    if (request.method !== 'OPTIONS') access.checkRole(request, 'read');
    response.status(204).end();
  });
  return async (request, response, next) => {
    const name = nameOf(request);
    servingOf(request).mountPath = request.baseUrl;
    if (name === DEFAULT_REPOSITORY) return void defaultRouter(request, response, next);

    const scope = await scopeOf(name, repositories);
    access.enter(request, scope);
    if (!access.mayRead(request, scope)) return void forOutsiders(request, response, next);
    await repositories.use(name, (repository) => repository.answer(request, response, next));
  };
}

async function scopeOf(name: string, repositories: ServedRepositories): Promise<Scope> {
  return { name, isPrivate: await repositories.isPrivate(name) };
}

function nameOf({ baseUrl }: Request): string {
  return baseUrl.slice(baseUrl.lastIndexOf('/') + 1);
}
