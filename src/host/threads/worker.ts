/** The entry point of every worker thread: an `Endpoint` for each store that it is told to open. */
import { parentPort, workerData } from 'node:worker_threads';
import { CacheBudget } from '../../storage/blocks/node-cache.js';
import type { Endpoint, Opening } from '../endpoint.js';
import type { LocationOptions } from '../locations/open-location.js';
import { openEndpoint } from '../open-endpoint.js';
import { Channel } from './channel.js';
import { storeClosed } from './shared-store.js';

const cacheBudget = new CacheBudget((workerData as { cacheBytes: number }).cacheBytes);
const endpoints = new Map<number, Endpoint>();

const service = {
  async open(key: number, options: LocationOptions): Promise<Opening> {
    const { endpoint, ...opening } = await openEndpoint({ ...options, cacheBudget });
    endpoints.set(key, endpoint);
    return opening;
  },
  use(key: number, method: keyof Endpoint, ...args: unknown[]): unknown {
    const endpoint = endpoints.get(key);
    if (!endpoint) throw storeClosed();
    return (endpoint[method] as (...args: unknown[]) => unknown)(...args);
  },
  async close(key: number): Promise<void> {
    const endpoint = endpoints.get(key);
    endpoints.delete(key);
    await endpoint?.close();
  },
  ping() {},
};

if (parentPort) new Channel(parentPort, service);
