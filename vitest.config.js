import { defineConfig } from 'vitest/config';

/** These start MongoDB and OpenSearch, so they have a command of their own. */
const CLUSTER_TESTS = 'test/cluster/**/*.test.ts';
const CLUSTER = {
  include: [CLUSTER_TESTS],
  exclude: [],
  globalSetup: [],
  fileParallelism: false,
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    exclude: [CLUSTER_TESTS],
    globalSetup: 'test/support/find-chromium.ts',
    // Node loads the built product many times faster than vitest transforms it.
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: '100%',
    expect: { poll: { timeout: 20_000 } },
    // Many tests start real servers; these limits only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    ...(mode === 'cluster' && CLUSTER),
  },
}));
