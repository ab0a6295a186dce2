// Bundles src-main/ into dist/main/, and src-renderer/ into dist/renderer/. `npm run typecheck` checks the types.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** These are loaded from node_modules. */
const PACKAGES = ['electron', ...Object.keys(JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8')).dependencies)];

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
  external: (id) => PACKAGES.includes(id.split('/')[0]),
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
