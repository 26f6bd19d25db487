/** Which repository this page is about, by its address. */
import type { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';

export const DEFAULT_NAME: typeof DEFAULT_REPOSITORY = 'default';

const named = /\/repositories\/([^/]+)\/$/.exec(location.pathname)?.[1];

export const currentRepository = named ?? DEFAULT_NAME;

export const serverRoot = new URL(named === undefined ? './' : '../../', location.href);

export function workbenchOf(repository: string): string {
  return new URL(repository === DEFAULT_NAME ? './' : `repositories/${repository}/`, serverRoot).href;
}
