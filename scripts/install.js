// Installs what a clone needs. This must work with no package installed, and print nothing on stdout.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const ROOT = new URL('..', import.meta.url);
const NODE20_SQLITE = new URL('node_modules/better-sqlite3-node20/', ROOT);

export function installPackages() {
  console.error('Installing the packages that Sidewall is built with.');
  try {
    npm('ci --include=dev --ignore-scripts', ROOT);
  } catch (error) {
    console.error(/** @type {Error} */ (error).message);
    process.exit(1);
  }
}

/** `allowScripts` cannot tell the two versions apart, so it holds back both, and only the one in need is built. */
export function installSqlite() {
  if (parseInt(process.versions.node) >= 22 || !existsSync(NODE20_SQLITE)) return;
  if (existsSync(new URL('build/Release/better_sqlite3.node', NODE20_SQLITE))) return;
  console.error('Fetching SQLite for Node 20, or else compiling it, which takes a minute or two.');
  try {
    npm('run install', NODE20_SQLITE);
  } catch (error) {
    console.error(/** @type {Error} */ (error).message);
    console.error('SQLite could not be built. Install Python, make and a C++ compiler, or use Node 22 or later.');
  }
}

/**
 * In that folder, whatever the npm that runs this script was told. Only an error shows what it printed.
 * @param {string} command
 * @param {URL} cwd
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
