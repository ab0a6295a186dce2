// What `npm start` does after its set-up, with a stand-in for the electron package, so that nothing is downloaded.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { missingDisplay, sandboxFlags } from '../../scripts/launch.js';
import { scratch } from '../support/outside.ts';
import { serving } from '../support/serve.ts';

const LAUNCH = new URL('../../scripts/launch.js', import.meta.url);
const DISPLAY = { DISPLAY: 'stand-in', SSH_CONNECTION: '' };
const NO_DISPLAY = { DISPLAY: '', WAYLAND_DISPLAY: '', SSH_CONNECTION: 'stand-in' };

/** An installer whose binary notes its arguments and ends with this status. */
const installing = (status) => `
  const fs = require('node:fs');
  fs.mkdirSync('dist');
  fs.writeFileSync('path.txt', 'binary');
  fs.writeFileSync('dist/binary', '#!/bin/sh\\necho "$@$ELECTRON_RUN_AS_NODE" > arguments; exit ${status}', { mode: 0o755 });`;

function start(installer, display) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'install.js'), installer);
  writeFileSync(join(cwd, 'start.mjs'), `await (await import('${LAUNCH}')).launch(process.argv.slice(2), '.');`);
  const env = { ...process.env, ...display, ELECTRON_RUN_AS_NODE: '1', ELECTRON_OVERRIDE_DIST_PATH: undefined };
  return { cwd, command: [process.execPath, ['start.mjs', '--demo', '--port', '0'], { cwd, env }] };
}

/** What it said before it served. */
async function fallback({ cwd, command }) {
  const { url, stop, stderr } = await serving(spawn(...command));
  const { status } = await fetch(url);
  expect([status, await stop(), existsSync(join(cwd, 'demo.swlib'))]).toEqual([200, 0, true]);
  return stderr();
}

describe.skipIf(process.platform === 'win32')('npm start', () => {
  it('serves where there is no display, and fetches nothing', async () => {
    const run = start(installing(0), NO_DISPLAY);
    expect(await fallback(run)).toMatch(/cannot open: (there is no display|this is an ssh login)/);
    expect(existsSync(join(run.cwd, 'dist'))).toBe(false);
  });

  it('serves if the binary cannot be fetched', async () => {
    const said = await fallback(start('throw new TypeError("fetch failed");', DISPLAY));
    expect(said).toContain('could not be fetched (TypeError: fetch failed)');
  });

  it('serves if Electron ends at once', async () => {
    expect(await fallback(start(installing(5), DISPLAY))).toContain('ended at once (status 5)');
  });

  it('otherwise fetches Electron once, and opens it with the arguments', () => {
    const { cwd, command } = start(installing(0), DISPLAY);
    expect(String(spawnSync(...command).stderr)).toContain('Fetching Electron');
    const again = spawnSync(...command);
    expect([again.status, String(again.stdout), String(again.stderr)]).toEqual([0, '', '']);
    const expected = [`${resolve('.')}/`, ...sandboxFlags(), '--demo --port 0\n'];
    expect(readFileSync(join(cwd, 'arguments'), 'utf8')).toBe(expected.join(' '));
  });
});

it('turns the sandbox off for root alone', () => {
  expect([sandboxFlags(0), sandboxFlags(1000)]).toEqual([['--no-sandbox'], []]);
});

it('finds a display under Wayland, macOS and Windows', () => {
  expect(missingDisplay({ platform: 'linux', env: { WAYLAND_DISPLAY: 'wayland-0' } })).toBeUndefined();
  for (const platform of ['darwin', 'win32']) expect(missingDisplay({ platform, env: {} })).toBeUndefined();
});
