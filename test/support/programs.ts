// The programs that tests run.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const onPath = (...names) =>
  names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync);

export const BIN = fileURLToPath(new URL('../../bin/sidewall.js', import.meta.url));
export const CHROMIUM = process.env.SIDEWALL_CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');
export const KLAYOUT = onPath('klayout');

export function klayout(script, variables) {
  const definitions = Object.entries(variables).flatMap(([name, value]) => ['-rd', `${name}=${value}`]);
  return execFileSync('klayout', ['-b', '-r', script, ...definitions], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: 'pipe',
  });
}
