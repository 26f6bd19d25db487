import { QueryError } from '../../base/errors.js';
import type { RemoteAccess } from '../../sparql/remote/remote-access.js';
import { folderOf } from '../locations/location-at.js';
import { allowedHosts } from './allowed-hosts.js';
import { ImportFolder } from './import-folder.js';
import { openSearchAccess } from './open-search-access.js';
import { requestDocument } from './request-document.js';

const STALL_MILLISECONDS = 120_000;

/** What SERVICE, LOAD and JSON-LD contexts may reach. By default, nothing. */
export interface RemoteOptions {
  /** Hosts, each as `example.org`, `example.org:8080`, `*.example.org` or `*`. */
  readonly allowRemote?: readonly string[];
  /** The folder under which `file:` URLs are read. */
  readonly importDir?: string;
}

/** Throws a `UsageError` if the options make no sense. */
export function nodeRemoteAccess(
  { allowRemote = [], importDir, location }: RemoteOptions & { readonly location?: string },
  stallMs = STALL_MILLISECONDS,
): RemoteAccess {
  const isAllowed = allowedHosts(allowRemote);
  const folder = importDir === undefined ? undefined : new ImportFolder(importDir, folderOf(location));
  return {
    searchEngine: openSearchAccess(isAllowed, location),
    async get(address, request) {
      const url = parseUrl(address);
      if (url.protocol !== 'file:') return requestDocument(url, { ...request, stallMs }, isAllowed);
      if (folder) return folder.open(url);
      throw new QueryError(
        `<${address}> is not allowed: --import-dir (in the library, importDir) would allow a folder`,
      );
    },
    async query(endpoint, query, request) {
      const form = new URLSearchParams({ query });
      return requestDocument(parseUrl(endpoint), { ...request, form, stallMs }, isAllowed);
    },
  };
}

function parseUrl(address: string): URL {
  if (!URL.canParse(address)) throw new QueryError(`<${address}> is not an absolute URL`);
  return new URL(address);
}
