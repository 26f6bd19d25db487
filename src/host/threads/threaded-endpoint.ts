import type { OpenedEndpoint } from '../endpoint.js';
import type { ThreadedLocation } from './shared-store.js';
import { SharedThreads, type SharedThreadsOptions } from './shared-threads.js';

/** One location on threads of its own, which end when it is closed. */
export async function openThreadedEndpoint(options: ThreadedLocation & SharedThreadsOptions): Promise<OpenedEndpoint> {
  const { queryThreads, resourceLimits, onThreadDeath, ...location } = options;
  const threads = new SharedThreads({ queryThreads, resourceLimits, onThreadDeath });
  try {
    const { endpoint, ...opening } = await threads.open(location);
    return { ...opening, endpoint: { ...endpoint, close: () => endpoint.close().finally(() => threads.close()) } };
  } catch (error) {
    await threads.close();
    throw error;
  }
}
