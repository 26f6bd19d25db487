import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    globalSetup: 'test/support/find-chromium.ts',
    expect: { poll: { timeout: 20_000 } },
    // Many tests start real servers; these limits only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
