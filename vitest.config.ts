import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Most tests start the command, some of them many times, and a busy machine must not fail them.
    testTimeout: 120_000,
  },
});
