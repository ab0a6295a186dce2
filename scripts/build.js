// Bundles src-main/ into dist/main/, and src-renderer/ into dist/renderer/. `npm run typecheck` checks the types.
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * These are loaded from node_modules, as SQLite is. All others are bundled, which halves the start of each thread.
 * They stay among the dependencies, so that their licences are installed with them.
 */
const EXTERNAL = ['electron', 'glpk.js', 'highs'];

const ENTRIES = {
  cli: 'src-main/shells/cli/main.ts',
  script: 'src-main/shells/script/index.ts',
  desktop: 'src-main/shells/desktop/main.ts',
  job: 'src-main/shells/threads/job.ts',
  worker: 'src-main/shells/threads/worker.ts',
  workbench: 'src-main/shells/threads/workbench.ts',
};

/** @type {import('rolldown').InputOptions} */
const OPTIONS = {
  cwd: ROOT,
  platform: 'node',
  external: (id) => EXTERNAL.includes(id.split('/')[0]),
  // The `main` of jsonc-parser hides its imports from a bundler.
  resolve: { mainFields: ['module', 'main'] },
  // An index.ts then loads only what is used of its tool.
  treeshake: { moduleSideEffects: false },
  checks: { ineffectiveDynamicImport: false },
};

export async function buildMain() {
  await build({ ...OPTIONS, input: ENTRIES, output: { dir: 'dist/main', cleanDir: true } });
  const preload = 'src-main/shells/desktop/preload.cts';
  await build({ ...OPTIONS, input: preload, output: { file: 'dist/main/preload.cjs', format: 'cjs' } });
}

export async function buildRenderer() {
  const vite = await import('vite');
  await vite.build({ configFile: `${ROOT}/vite.config.js` });
}
