/** What serves a request. It is kept with the request, since the app may be somebody else's. */
import type { IncomingMessage } from 'node:http';
import type { Limits } from '../../base/limits.js';
import type { BodyMemory } from '../bodies/body-memory.js';
import type { Metrics } from '../monitoring/metrics.js';

export interface Serving {
  readonly limits: Limits;
  readonly bodyMemory: BodyMemory;
  /** Where the routes of its repository begin, such as `/repositories/books`. Mostly empty. */
  mountPath: string;
  /** Those of its repository, once it has reached one. */
  metrics?: Metrics;
}

const SERVING = Symbol('serving');

type ServedRequest = IncomingMessage & { [SERVING]?: Serving };

export function beginServing(request: ServedRequest, serving: Serving): void {
  request[SERVING] = serving;
}

export function servingOf(request: ServedRequest): Serving {
  const serving = request[SERVING];
  if (!serving) throw new Error('a request has reached a route without passing the entrance');
  return serving;
}

export function limitsOf(request: IncomingMessage): Limits {
  return servingOf(request).limits;
}
