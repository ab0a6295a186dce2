// Installs the working tree as a user would, outside the checkout, with the npm on the PATH.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readJson } from '../support/files.ts';
import { scratch } from '../support/outside.ts';

/** Without what `npm run` and Vitest add, which would lend an install the checkout's tools and settings. */
export const USER_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isAdded(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  npm_config_better_sqlite3_local_prebuilds: prebuiltSqlite(),
};

/** The checkout's SQLite for Node 20, as the download that most users get. It spares each install the compiling. */
function prebuiltSqlite() {
  const [folder, home, binary] = [scratch(), 'node_modules/better-sqlite3-node20', 'build/Release/better_sqlite3.node'];
  if (parseInt(process.versions.node) >= 22 || !existsSync(join(home, binary))) return folder;
  const { version } = readJson(join(home, 'package.json'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  execFileSync('tar', ['-czf', join(folder, name), '-C', home, binary]);
  return folder;
}

function isAdded(name) {
  return /^(npm_(package|lifecycle)_.*|npm_config_(local_prefix|prefix|global_prefix)|NODE_ENV|NODE_PATH)$/.test(name);
}

/** Its stdout. If it fails, the error holds all that it printed. */
export function run(cwd, command, ...args) {
  const options = { cwd, env: USER_ENV, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { status, error, stdout, stderr } = spawnSync(command, args, options);
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(' ')}: status ${status}\n${stdout}\n${stderr}`);
  return stdout;
}

/** A repository of the files as they are now, committed or not. */
function repository() {
  const folder = scratch();
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    encoding: 'utf8',
  });
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--no-gpg-sign', '-m', 'All');
  return folder;
}

let packed;

/** What `npm install` is given. */
export const SOURCES = {
  tarball() {
    if (packed) return packed;
    const folder = repository();
    return (packed = [join(folder, run(folder, 'npm', 'pack', '--silent').trim())]);
  },
  git() {
    const isOptIn = parseInt(run('.', 'npm', '--version')) >= 12;
    return [`git+${pathToFileURL(repository())}`, ...(isOptIn ? ['--allow-git=all'] : [])];
  },
};

/** Each returns the folder that it installed into, the package's own, and the command. */
export const PLACES = {
  dependency(source) {
    const folder = scratch();
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    run(folder, 'npm', 'install', ...source);
    return { folder, home: join(folder, 'node_modules/sidewall'), bin: join(folder, 'node_modules/.bin/sidewall') };
  },
  global(source) {
    const folder = scratch();
    run(scratch(), 'npm', 'install', '-g', '--prefix', folder, ...source);
    return { folder, home: join(folder, 'lib/node_modules/sidewall'), bin: join(folder, 'bin/sidewall') };
  },
};
