/** The entry point of every worker thread: an `Endpoint`, once `open` has been called. */
import { parentPort } from 'node:worker_threads';
import type { Opening } from '../endpoint.js';
import type { LocationOptions } from '../open-location.js';
import { openEndpoint } from '../open-endpoint.js';
import { Channel } from './channel.js';

const service = {
  async open(options: LocationOptions): Promise<Opening> {
    const { endpoint, ...opening } = await openEndpoint(options);
    Object.assign(service, endpoint);
    return opening;
  },
  ping() {},
  close() {},
};

if (parentPort) new Channel(parentPort, service);
