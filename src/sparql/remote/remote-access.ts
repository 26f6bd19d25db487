import type { Deadline } from '../../base/deadline.js';
import { QueryError } from '../../base/errors.js';
import type { Json } from '../../storage/section.js';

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

export interface EngineRequest {
  readonly method: 'GET' | 'PUT' | 'POST' | 'DELETE';
  readonly path: string;
  readonly body?: Json;
  /** In place of a body: JSON texts, one for each line. */
  readonly lines?: readonly string[];
}

export interface EngineAnswer {
  readonly status: number;
  readonly body: unknown;
}

export interface EngineAccess {
  /** Differs between a store and a copy of it, as far as the host can tell. */
  storePlace(): string;
  /** Throws a `UsageError` that says what to install, if it is missing. Nothing is sent. */
  loadDriver(): Promise<unknown>;
  /** Throws an `UnavailableError` if no answer comes. */
  send(request: EngineRequest, deadline: Deadline): Promise<EngineAnswer>;
}

/**
 * All that the engine can reach outside its store, for SERVICE, LOAD and JSON-LD contexts.
 * A refusal or a failure is a `QueryError` that names the URL and the cause.
 */
export interface RemoteAccess {
  get(url: string, request: RemoteRequest): Promise<RemoteDocument>;
  /** Sends a query by the SPARQL Protocol. */
  query(endpoint: string, query: string, request: RemoteRequest): Promise<RemoteDocument>;
  /** For `mdlc:engineUrl`. Throws a `UsageError` unless the operator has allowed it. */
  searchEngine?(url: string): EngineAccess;
}

function refuse(url: string): Promise<never> {
  return Promise.reject(new QueryError(`<${url}> is not allowed: this repository has no remote access`));
}

export const NO_REMOTE_ACCESS: RemoteAccess = { get: refuse, query: refuse };
