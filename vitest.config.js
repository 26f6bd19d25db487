import { defineConfig } from 'vitest/config';
import { importCompiledSource } from './test/support/compile-source.ts';

/** Tests whose point is a great deal of data or a long wait. */
const LARGE_TESTS = 'test/**/*.large.test.ts';
/** Tests that start MongoDB and OpenSearch. */
const CLUSTER_TESTS = 'test/cluster/**/*.test.ts';

const LONG_WAITS = { testTimeout: 300_000, hookTimeout: 300_000 };
const MODES = {
  large: { include: [LARGE_TESTS], exclude: [], ...LONG_WAITS },
  cluster: { include: [CLUSTER_TESTS], exclude: [], fileParallelism: false, ...LONG_WAITS },
};

export default defineConfig(({ mode }) => ({
  plugins: [importCompiledSource],
  test: {
    include: ['test/**/*.test.{js,ts}'],
    exclude: [LARGE_TESTS, CLUSTER_TESTS],
    globalSetup: ['test/support/compile-source.ts', 'test/support/find-chromium.ts'],
    server: { deps: { external: [/\/(build|dist)\/.*\.js$/] } },
    // Files share a process, so that the product is loaded and optimized once. A test must leave no global state behind.
    isolate: false,
    maxWorkers: '100%',
    // Most of what a test allocates dies young.
    execArgv: ['--max-semi-space-size=64'],
    // Each process that a test starts would parse these first, and none leaves this machine.
    env: { NODE_EXTRA_CA_CERTS: '' },
    expect: { poll: { timeout: 20_000 } },
    // Many tests start real servers; these limits only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    ...MODES[mode],
  },
}));
