import { defineConfig } from 'vitest/config';
import { importCompiledSource } from './test/support/compile-source.ts';

/** Tests that need much data, a long wait or many pages of a browser. */
const SLOW_TESTS = 'test/**/*.slow.test.ts';
/** Tests that start MongoDB and OpenSearch. */
const CLUSTER_TESTS = 'test/cluster/**/*.test.ts';

/** Each process that a test starts would parse these certificates first, and none needs them. */
const ENV = { NODE_EXTRA_CA_CERTS: '' };
const LONG_WAITS = { testTimeout: 300_000, hookTimeout: 300_000 };
const MODES = {
  full: {
    exclude: [CLUSTER_TESTS],
    env: { ...ENV, TRIMARAN_ROUNDS: process.env.TRIMARAN_ROUNDS ?? '5' },
    ...LONG_WAITS,
  },
  cluster: { include: [CLUSTER_TESTS], exclude: [], fileParallelism: false, ...LONG_WAITS },
};

export default defineConfig(({ mode }) => ({
  plugins: [importCompiledSource],
  test: {
    include: ['test/**/*.test.{js,ts}'],
    exclude: [SLOW_TESTS, CLUSTER_TESTS],
    globalSetup: ['test/support/compile-source.ts', 'test/support/find-chromium.ts'],
    server: { deps: { external: [/\/(build|dist)\/.*\.js$/] } },
    // Files share a process, so that the product is loaded and optimized once. A test must leave no global state behind.
    isolate: false,
    maxWorkers: '100%',
    // Most of what a test allocates dies young.
    execArgv: ['--max-semi-space-size=64'],
    env: ENV,
    expect: { poll: { timeout: 20_000 } },
    // Many tests start real servers; these limits only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    ...MODES[mode],
  },
}));
