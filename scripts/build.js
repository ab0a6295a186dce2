// Bundles src-main/ into dist/main/, and src-renderer/ into dist/renderer/. `npm run typecheck` checks the types.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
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
export const OPTIONS = {
  cwd: ROOT,
  platform: 'node',
  // Node 20 has no `using`.
  transform: { target: 'node20' },
  external: (id) => EXTERNAL.includes(id.split('/')[0]),
  // The `main` of jsonc-parser hides its imports from a bundler.
  resolve: { mainFields: ['module', 'main'] },
  // An index.ts then loads only what is used of its tool.
  treeshake: { moduleSideEffects: false },
  // Otherwise shared code may land in the desktop's entry, and the server would load Electron with it.
  preserveEntrySignatures: 'strict',
  checks: { ineffectiveDynamicImport: false, bundlerTimings: false },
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

/** The types for scripts, as one file with only what the entry reaches: a user may not have Node's types, or SQLite's. */
export async function buildTypes() {
  // Away from node_modules, since the bundler would spend most of its time on the packages' types.
  const folder = mkdtempSync(join(tmpdir(), 'sidewall-'));
  const tsc = 'node_modules/typescript-native/bin/tsc';
  const flags = '--noEmit false --noCheck --declaration --emitDeclarationOnly --rootDir . --outDir'.split(' ');
  await promisify(execFile)(process.execPath, [tsc, ...flags, folder], { cwd: ROOT });
  const compilerOptions = { module: 'preserve', lib: ['esnext'], types: [], skipLibCheck: true };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const filePath = join(folder, ENTRIES.script.replace(/ts$/, 'd.ts'));
  const [types] = generateDtsBundle([{ filePath, output: { exportReferencedTypes: false, noBanner: true } }]);
  rmSync(folder, { recursive: true });
  // It merges with Node's or the DOM's, and stands in where there is neither.
  writeFileSync(`${ROOT}/dist/script.d.ts`, `declare global { interface AbortSignal {} }\n${types}`);
}
