import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { inputPath } from '../store/fixtures/contents.ts';
import { folderWith } from '../support/files.ts';

it('takes the stored results of the same build, wherever it lies, and of no other', () => {
  const path = folderWith();
  for (const part of ['bin', 'dist', 'resources', 'package.json'])
    cpSync(part, path(`copy/${part}`), { recursive: true });
  symlinkSync(resolve('node_modules'), path('copy/node_modules'), 'junction');
  const flags = ['--lef', inputPath('tech.lef'), inputPath('cells.lef'), '--out', path('out'), '--jobs', '1', '--json'];
  const computed = (root) =>
    JSON.parse(spawnSync(process.execPath, [`${root}/bin/sidewall.js`, 'prepare', ...flags]).stdout).run.computed
      .access;
  const counts = [computed('.'), computed(path('copy'))];
  appendFileSync(path('copy/dist/main/worker.js'), '// Another build.\n');
  expect([...counts, computed(path('copy'))]).toEqual([2, 0, 2]);
});
