// npm runs this after an install in a clone, before packing, and twice in the temporary clone of an install from git.
// It must work with no package installed, and print nothing on stdout, where `npm pack` names its file.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installPackages, installSqlite } from './install.js';

const ROOT = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
/** npm's own, which it packs and then deletes. */
const isTemporaryClone = /[\\/]tmp[\\/]git-clone\w+$/.test(ROOT);

if (isTemporaryClone) undoGlobalLink();
if (!existsSync(join(ROOT, 'node_modules/vite'))) installPackages();
if (!isTemporaryClone && process.env.npm_command !== 'pack') installSqlite();
if (!isTemporaryClone || !existsSync(join(ROOT, 'dist'))) {
  const { buildMain, buildRenderer, buildTypes } = await import('./build.js');
  await Promise.all([buildMain(), buildRenderer(), buildTypes()]);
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
