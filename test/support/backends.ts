import { MemoryBackend } from '../../src/storage/backends/memory-backend.js';

/** Keeps blocks in memory but never answers at once, like a back end across a network. */
export function asynchronousBackend(inner = new MemoryBackend()) {
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(inner)).filter((name) => name !== 'constructor');
  const delayed =
    (method) =>
    async (...args) => {
      await Promise.resolve();
      return inner[method](...args);
    };
  return Object.fromEntries(methods.map((method) => [method, delayed(method)]));
}

/** So small that a few dozen rows make a tree of several levels. */
export const TINY_LIMITS = { leafBytes: 64, leafRows: 8, children: 4, heldLeaves: 32 };

/** What every query and search test runs on. `options` are those of a `Store`. */
export const TEST_STORES = [
  { name: 'in memory', backend: () => new MemoryBackend(), options: {} },
  {
    name: 'on an asynchronous back end with a tiny cache',
    backend: () => asynchronousBackend(),
    options: { cacheBytes: 2000, nodeLimits: TINY_LIMITS, quadsPerStep: 50 },
  },
];
