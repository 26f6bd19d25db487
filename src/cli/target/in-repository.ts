/** `--repository`: a repository is a location or an endpoint of its own, so a command is simply pointed there. */
import { locationAt } from '../../host/locations/location-at.js';
import {
  checkRepositoryName,
  DEFAULT_REPOSITORY,
  UnknownRepositoryError,
} from '../../host/repositories/repositories.js';
import { serverRootOf } from '../client/server-address.js';

export type Whereabouts = { readonly location: string; readonly endpoint?: undefined } | { readonly endpoint: URL };

/** Refuses a name that a location lacks, so that a misspelt one never starts a new store. */
export async function inRepository(root: Whereabouts, name: string): Promise<Whereabouts> {
  checkRepositoryName(name);
  if (root.endpoint) {
    const path = name === DEFAULT_REPOSITORY ? 'sparql' : `repositories/${name}/sparql`;
    return { endpoint: new URL(path + root.endpoint.search, serverRootOf(root.endpoint)) };
  }
  const { catalog } = locationAt(root.location);
  if (!(await catalog.has(name))) throw new UnknownRepositoryError(name);
  return { location: catalog.locationOf(name) };
}
