import {
  checkRepositoryName,
  type CreatedRepository,
  type Repositories,
  type RepositoryEntry,
} from '../../host/repositories/repositories.js';
import { serverRootOf } from './server-address.js';
import {
  jsonIn,
  notTrimaran,
  senderFor,
  type SenderOptions,
  type ServerRequest,
  warningsIn,
} from './server-request.js';

export type RepositoryManagement = Pick<Repositories, 'list' | 'create' | 'close' | 'drop'>;

/** The repositories of a server, over HTTP. */
export function remoteRepositories(endpoint: URL, options: SenderOptions): RepositoryManagement {
  const root = serverRootOf(endpoint);
  const send = senderFor(options);
  const call = (name: string, request: ServerRequest, action = '') => {
    checkRepositoryName(name);
    return send(new URL(`repositories/${name}${action}`, root), request);
  };

  /** Other stores have routes of the same name, which must not be told to drop anything. */
  async function list(): Promise<RepositoryEntry[]> {
    const headers = { Accept: 'application/json' };
    const entries = await jsonIn(await send(new URL('repositories', root), { method: 'GET', headers }));
    if (Array.isArray(entries) && entries.every(isEntry)) return entries;
    throw notTrimaran(root);
  }

  return {
    list,
    async create(name, { model } = {}) {
      await list();
      const headers = model === undefined ? undefined : { 'Content-Type': 'text/turtle' };
      const response = await call(name, { method: 'PUT', headers, body: model });
      const created = (await jsonIn(response)) as Partial<CreatedRepository> | undefined;
      return { name, isOpen: false, warnings: created?.warnings ?? warningsIn(response.headersDistinct) };
    },
    async close(name) {
      (await call(name, { method: 'POST' }, '/close')).resume();
    },
    async drop(name) {
      await list();
      (await call(name, { method: 'DELETE' })).resume();
    },
  };
}

function isEntry(value: unknown): value is RepositoryEntry {
  return typeof value === 'object' && value !== null && 'name' in value && 'isOpen' in value;
}
