import { availableParallelism, totalmem } from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';

const MEBIBYTE = 2 ** 20;

export interface ThreadSizes {
  readonly queryThreads: number;
  /** Each thread has a cache of its own. */
  readonly cacheBytes: number;
  readonly resourceLimits: ResourceLimits;
}

/** The caches together may take a quarter of the memory. A heap is only a ceiling, so each may reach half of it. */
export function threadSizes(queryThreads = clamp(availableParallelism(), 2, 8)): ThreadSizes {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return {
    queryThreads,
    cacheBytes: clamp(memory / 4 / (queryThreads + 1), 16 * MEBIBYTE, 1024 * MEBIBYTE),
    resourceLimits: {
      maxOldGenerationSizeMb: Math.round(clamp(memory / 2 / MEBIBYTE, 512, 16_384)),
      maxYoungGenerationSizeMb: 96,
    },
  };
}

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
