/** The server's repositories, as far as the user may know of them. */
import { batch, signal } from '@preact/signals';
import type { CreatedRepository, RepositoryEntry } from '../../host/repositories/repositories.js';
import type { Rights } from '../../server/access/access.js';
import { Problem } from './problem.js';
import { request, requestJson } from './request.js';
import { serverRoot } from './whereabouts.js';

/** Those that the user may read. Nothing until the server has answered. */
export const repositories = signal<readonly RepositoryEntry[] | undefined>(undefined);
/** The admin of one repository need not be the server's. */
export const serverRights = signal<Rights | undefined>(undefined);

const atRoot = (path: string) => new URL(path, serverRoot).href;

export async function refreshRepositories(): Promise<void> {
  const [entries, rights] = await Promise.all([
    requestJson<RepositoryEntry[]>(atRoot('repositories')).catch(noneIfRefused),
    requestJson<Rights>(atRoot('access')).catch(noneIfRefused),
  ]);
  batch(() => {
    repositories.value = entries ?? [];
    serverRights.value = entries && rights;
  });
}

export function createRepository(name: string, model?: File): Promise<CreatedRepository> {
  const headers = { 'Content-Type': 'text/turtle' };
  return requestJson(atRoot(`repositories/${name}`), { method: 'PUT', headers, body: model ?? '' });
}

export async function closeRepository(name: string): Promise<void> {
  await request(atRoot(`repositories/${name}/close`), { method: 'POST' });
}

export async function dropRepository(name: string): Promise<void> {
  await request(atRoot(`repositories/${name}`), { method: 'DELETE' });
}

/** A router that is mounted in another app has no list at all. */
function noneIfRefused(error: unknown): undefined {
  if (error instanceof Problem && [401, 403, 404].includes(error.status)) return undefined;
  throw error;
}
