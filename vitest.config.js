import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

/** `npm run test:quick` leaves these out. */
const SLOW = ['**/*.slow.test.ts', 'test/{workbench,e2e,limits}/**'];

/** Test files share their loaded modules, which saves most of their start. One that mocks a module needs its own. */
const mocking = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && readFileSync(path, 'utf8').includes('vi.mock('));

const COMMON = {
  setupFiles: ['test/support/seed.ts'],
  // No test measures time; this only ends a hang.
  testTimeout: 600_000,
  hookTimeout: 600_000,
};

export default defineConfig(({ mode }) => {
  const project = (name, { exclude = [], ...options }) => ({
    test: { ...COMMON, ...options, name, exclude: mode === 'quick' ? [...exclude, ...SLOW] : exclude },
  });
  return {
    test: {
      // The tests of installing make their own builds.
      globalSetup: ['test/support/scratch-root.ts', ...(mode === 'install' ? [] : ['test/support/build.ts'])],
      reporters: ['default', './test/support/tally-reporter.ts'],
      // Removing all that the tests have written can take longer than the default.
      teardownTimeout: 120_000,
      // The default leaves a core idle, which is half of a small machine.
      maxWorkers: '100%',
      projects:
        mode === 'install'
          ? [project('install', { include: ['test/install/matrix.ts'] })]
          : [
              project('shared', { include: ['test/**/*.test.ts'], exclude: mocking, isolate: false }),
              project('isolated', { include: mocking }),
            ],
    },
  };
});
