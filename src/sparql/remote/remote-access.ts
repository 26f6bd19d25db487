import { QueryError } from '../../rdf/errors.js';
import type { Deadline } from '../../store/deadline.js';

export interface RemoteDocument {
  /** After any redirects. */
  readonly url: string;
  /** The `Content-Type`, if there was one. */
  readonly mediaType?: string;
  /** Read it once. Leaving the loop early closes the connection. */
  readonly content: AsyncIterable<Uint8Array>;
}

export interface RemoteRequest {
  /** An `Accept` header. */
  readonly accept: string;
  /** If the answer is not JSON, a `Link` to an alternate of this JSON media type is followed like a redirect. */
  readonly jsonAlternate?: string;
  /** Ends the request, the reading of its content included. */
  readonly deadline?: Deadline;
}

/**
 * All that the engine can reach outside its store, for SERVICE, LOAD and JSON-LD contexts.
 * A refusal or a failure is a `QueryError` that names the URL and the cause.
 */
export interface RemoteAccess {
  get(url: string, request: RemoteRequest): Promise<RemoteDocument>;
  /** Sends a query by the SPARQL Protocol. */
  query(endpoint: string, query: string, request: RemoteRequest): Promise<RemoteDocument>;
}

function refuse(url: string): Promise<never> {
  return Promise.reject(new QueryError(`<${url}> is not allowed: this repository has no remote access`));
}

export const NO_REMOTE_ACCESS: RemoteAccess = { get: refuse, query: refuse };
