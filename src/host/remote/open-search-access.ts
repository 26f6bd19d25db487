/** Reaches OpenSearch through its driver. The operator says where, since a model may come from somebody else. */
import { realpathSync, statSync } from 'node:fs';
import type { Client } from '@opensearch-project/opensearch';
import type { Deadline } from '../../base/deadline.js';
import { messageOf, UnavailableError, UsageError } from '../../base/errors.js';
import { importOptional } from '../../base/import-optional.js';
import { engineAddress } from '../../search/text/node/engine-address.js';
import type { EngineAccess, EngineAnswer, EngineRequest } from '../../sparql/remote/remote-access.js';
import { isMongoAddress } from '../../storage/backends/mongodb/address.js';
import type { UrlTest } from './allowed-hosts.js';

const DRIVER = '@opensearch-project/opensearch';
const URL_VARIABLE = 'TRIMARAN_OPENSEARCH_URL';
const MILLISECONDS_PER_REQUEST = 60_000;
const MILLISECONDS_PER_DEADLINE_CHECK = 50;

/** All repositories of a thread share their connections. */
const clients = new Map<string, Client>();

/** Credentials go only to an address in the variable, never to one that `--allow-remote` merely lets through. */
export function openSearchAccess(isAllowed: UrlTest, location: string | undefined): (url: string) => EngineAccess {
  let place: string | undefined;
  return (url) => {
    const isNamed = (process.env[URL_VARIABLE] ?? '').split(',').some((named) => engineAddress(named.trim()) === url);
    if (!isNamed && !isAllowed(new URL(url))) {
      throw new UsageError(
        `OpenSearch at ${url} is not allowed: ${URL_VARIABLE}=${url} in the environment would allow it`,
      );
    }
    return {
      storePlace: () => (place ??= placeOf(location)),
      loadDriver,
      send: async (request, deadline) => send(await clientFor(url, isNamed), url, request, deadline),
    };
  };
}

/** A copied folder has another path or another inode. Servers that share a database may name its hosts differently. */
function placeOf(location: string | undefined): string {
  if (location === undefined) return '';
  if (isMongoAddress(location)) return location.replace(/^[^/]*\/\/[^/]*|\?[^#]*/g, '');
  const folder = statSync(location, { bigint: true, throwIfNoEntry: false });
  return folder ? `${folder.ino} ${realpathSync(location)}` : location;
}

function loadDriver() {
  return importOptional(DRIVER, 'mdlc:openSearchEngine', () => import('@opensearch-project/opensearch'));
}

async function clientFor(url: string, getsCredentials: boolean): Promise<Client> {
  const { TRIMARAN_OPENSEARCH_USERNAME: username, TRIMARAN_OPENSEARCH_PASSWORD: password = '' } = process.env;
  const auth = getsCredentials && username ? { username, password } : undefined;
  const key = JSON.stringify([url, auth]);
  const known = clients.get(key);
  if (known) return known;
  const driver = await loadDriver();
  const client =
    clients.get(key) ?? new driver.Client({ node: url, auth, maxRetries: 1, requestTimeout: MILLISECONDS_PER_REQUEST });
  clients.set(key, client);
  return client;
}

async function send(client: Client, url: string, request: EngineRequest, deadline: Deadline): Promise<EngineAnswer> {
  deadline.check();
  const { method, body, lines } = request;
  const [path, querystring] = request.path.split('?');
  const content = lines ? { bulkBody: `${lines.join('\n')}\n` } : { body: body && JSON.stringify(body) };
  const parameters = { method, path, querystring, ...content };
  const sent = client.transport.request(parameters as { method: string; path: string });
  const checks = setInterval(() => {
    try {
      deadline.check();
    } catch {
      sent.abort();
    }
  }, MILLISECONDS_PER_DEADLINE_CHECK);
  try {
    const answer = await sent;
    return { status: answer.statusCode ?? 200, body: answer.body };
  } catch (error) {
    deadline.check();
    const { name, meta } = error as { name: string; meta?: { statusCode: number; body: unknown } };
    if (name === 'ResponseError' && meta) return { status: meta.statusCode, body: meta.body };
    // No cause is given, since the driver's error holds the request, and so the credentials
    throw new UnavailableError(`OpenSearch at ${url} cannot be reached: ${messageOf(error)}`);
  } finally {
    clearInterval(checks);
  }
}
