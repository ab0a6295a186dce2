import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/build.ts', 'test/support/scratch-root.ts'],
    setupFiles: ['test/support/seed.ts'],
    reporters: ['default', './test/support/tally-reporter.ts'],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    // No test measures time; this only ends a hang.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
