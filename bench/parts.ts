import type { Part } from './harness/part.js';

/** In the order of a whole run. A part's modules load only if it runs. */
export const PARTS: Record<string, () => Promise<Part>> = {
  // For example, text: async () => (await import('./text/part.js')).textPart,
};
