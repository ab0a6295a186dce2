// electron-builder lays the application out around a binary that has only fuses, away from the checkout, and Node then runs it.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { scratch } from '../support/outside.ts';

const NODE20_SQLITE = 'node_modules/better-sqlite3-node20';
/** How Electron's binary marks them: a sentinel, the version, and their number. */
const FUSES = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';
const folder = scratch();
const app = join(folder, 'linux-unpacked/resources/app');

beforeAll(() => {
  const electronDist = scratch();
  writeFileSync(join(electronDist, 'electron'), `${FUSES}11111111`);
  const flags = ['--dir', '--linux', '--x64', `-c.electronDist=${electronDist}`, `-c.directories.output=${folder}`];
  execFileSync(process.execPath, ['node_modules/electron-builder/cli.js', ...flags], {
    env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
  });
  provideRuntime();
});

/** What Electron would bring goes in a folder above the application: its module, and a Node that SQLite 13 runs on. */
function provideRuntime() {
  const electron = join(folder, 'node_modules/electron');
  mkdirSync(electron, { recursive: true });
  writeFileSync(join(electron, 'package.json'), JSON.stringify({ type: 'module', exports: './packaged-driver.js' }));
  for (const name of ['packaged-driver.js', 'electron-stand-in.js'])
    copyFileSync(new URL(name, import.meta.url), join(electron, name));
  if (parseInt(process.versions.node) < 22)
    symlinkSync(resolve(NODE20_SQLITE), join(folder, NODE20_SQLITE), 'junction');
}

function run() {
  const cwd = scratch();
  const { main } = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'));
  // The stand-in says that it is packaged, so the script's name must not count as an argument.
  const script = `process.argv = ['sidewall', '--demo']; await import(${JSON.stringify(pathToFileURL(join(app, main)))});`;
  writeFileSync(join(cwd, 'run.mjs'), script);
  return { cwd, ...JSON.parse(execFileSync(process.execPath, ['run.mjs'], { cwd, maxBuffer: 2 ** 28 })) };
}

it('runs the page, the store, the workers and the WebAssembly solver', () => {
  const answers = run();
  expect(answers).toMatchObject({
    page: 200,
    errors: [],
    export: { result: { verdict: 'findings' } },
  });
  expect(answers.access.map(({ value }) => value.engine)).toEqual(['milp', ...Array(23).fill('native')]);
  expect(answers.access[0].value.valid).toBeGreaterThan(0);
  expect(readFileSync(join(answers.cwd, 'workbench/demo.swlib'), 'latin1')).toMatch(/^SQLite format 3/);
  expect(existsSync(join(answers.cwd, 'workbench/out/report.html'))).toBe(true);
  expect(existsSync(answers.icon)).toBe(true);
});

it('takes that solver from the package and from nowhere else', () => {
  const wasm = join(app, 'node_modules/glpk.js/dist/glpk.wasm');
  renameSync(wasm, `${wasm}.away`);
  onTestFinished(() => renameSync(`${wasm}.away`, wasm));
  expect(run().failure.message).toContain('glpk.wasm');
});

it('turns off running as Node, NODE_OPTIONS and the privileges of file:', () => {
  expect(readFileSync(join(folder, 'linux-unpacked/sidewall'), 'latin1')).toBe(`${FUSES}01011110`);
});

it("holds SQLite's binary for each platform, and nothing that only development needs", () => {
  const holds = (path) => existsSync(join(app, path));
  for (const platform of ['linux-x64', 'linux-arm64', 'darwin-x64', 'darwin-arm64', 'win32-x64'])
    expect(holds(`node_modules/better-sqlite3/prebuilds/${platform}.node`), platform).toBe(true);
  expect([NODE20_SQLITE, 'node_modules/electron', 'node_modules/vite', 'src-main', 'test'].filter(holds)).toEqual([]);
});
