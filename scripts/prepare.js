// npm runs this after an install in a clone, before packing, and twice in the temporary clone of an install from git.
// It must work with no package installed, and print nothing on stdout, where `npm pack` names its file.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const NODE20_SQLITE = join(ROOT, 'node_modules/better-sqlite3-node20');
/** npm's own, which it packs and then deletes. */
const isTemporaryClone = /[\\/]tmp[\\/]git-clone\w+$/.test(ROOT);

if (isTemporaryClone) undoGlobalLink();
if (!existsSync(join(ROOT, 'node_modules/vite'))) npm('ci --include=dev --ignore-scripts', ROOT);
if (!isTemporaryClone && process.env.npm_command !== 'pack') buildSqlite();
if (!isTemporaryClone || !existsSync(join(ROOT, 'dist'))) {
  const { buildMain, buildRenderer } = await import('./build.js');
  await Promise.all([buildMain(), buildRenderer()]);
}

/**
 * Up to npm 11, `npm install -g GIT-URL` passes its -g on to the install in the clone. That installs no tools, and puts a
 * link to the clone where the package is about to be unpacked, so that the package is deleted with the clone.
 * It also throws away any dependency that is already there. None is, because of `bundleDependencies` in package.json:
 * npm unpacks a package that has a bundle before it starts on the others.
 */
function undoGlobalLink() {
  const prefix = process.env.npm_config_global_prefix ?? '';
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/sidewall');
  if (!existsSync(place) || realpathSync(place) !== ROOT) return;
  unlinkSync(place);
  mkdirSync(place);
}

/** `allowScripts` cannot tell the two versions apart, so it holds back both, and only the one in need is built. */
function buildSqlite() {
  if (parseInt(process.versions.node) >= 22 || !existsSync(NODE20_SQLITE)) return;
  if (existsSync(join(NODE20_SQLITE, 'build/Release/better_sqlite3.node'))) return;
  console.error('Fetching SQLite for Node 20, or else compiling it, which takes a minute or two.');
  try {
    npm('run install', NODE20_SQLITE);
  } catch (error) {
    console.error(/** @type {Error} */ (error).message);
    console.error('SQLite could not be built. Install Python, make and a C++ compiler, or use Node 22 or later.');
  }
}

/**
 * In that folder, whatever the npm that runs this script was told.
 * @param {string} command
 * @param {string} cwd
 */
function npm(command, cwd) {
  const env = { ...process.env, npm_config_allow_scripts: undefined };
  execSync(`npm ${command} --global=false --location=project --dry-run=false`, {
    cwd,
    env,
    stdio: 'pipe',
    maxBuffer: Infinity,
  });
}
