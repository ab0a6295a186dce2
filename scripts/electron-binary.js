import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ELECTRON_PACKAGE = fileURLToPath(new URL('../node_modules/electron', import.meta.url));
const FETCH_MINUTES = 3;

/** The binary's path, if it is there. Importing the package would tell too, but might download without end. */
export function presentBinary(folder = ELECTRON_PACKAGE) {
  const note = join(folder, 'path.txt');
  const name = existsSync(note) ? readFileSync(note, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

/** Has the package download its binary, and returns what went wrong, should the binary still be absent. */
export function fetchBinary(folder = ELECTRON_PACKAGE) {
  console.error(`Fetching Electron, for at most ${FETCH_MINUTES} minutes. "npm run serve" does without it.`);
  const { error, stderr } = spawnSync(process.execPath, [join(folder, 'install.js')], {
    encoding: 'utf8',
    timeout: FETCH_MINUTES * 60_000,
  });
  if (error) return 'code' in error && error.code === 'ETIMEDOUT' ? 'it took too long' : error.message;
  return /^\w*Error.*/m.exec(stderr)?.[0] ?? 'its installer gave no reason';
}
