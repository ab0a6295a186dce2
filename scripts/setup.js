// Makes a clone ready to run: installs when the packages are missing or older than the lock file, and builds.
import { statSync } from 'node:fs';
import { installPackages, installSqlite } from './install.js';

/** @param {string} path */
const modified = (path) => statSync(new URL(`../${path}`, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) installPackages();
installSqlite();
const { buildMain, buildRenderer } = await import('./build.js');
await Promise.all([buildMain(), buildRenderer()]);
