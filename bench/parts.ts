import type { Part } from './harness/part.js';

/** In the order of a whole run. A part's modules load only if it runs. */
export const PARTS: Record<string, () => Promise<Part>> = {
  load: async () => (await import('./parts/load.js')).loadPart,
  disk: async () => (await import('./parts/disk.js')).diskPart,
  queries: async () => (await import('./parts/queries.js')).queriesPart,
  export: async () => (await import('./parts/export.js')).exportPart,
  void: async () => (await import('./parts/void.js')).voidPart,
  text: async () => (await import('./text/part.js')).textPart,
  requests: async () => (await import('./service/requests.js')).requestsPart,
  writes: async () => (await import('./service/writes.js')).writesPart,
  stopping: async () => (await import('./stopping/part.js')).stoppingPart,
  churn: async () => (await import('./parts/churn.js')).churnPart,
  scale: async () => (await import('./parts/scale.js')).scalePart,
  cluster: async () => (await import('./parts/cluster.js')).clusterPart,
};
