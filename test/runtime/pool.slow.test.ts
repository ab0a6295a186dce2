import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { FORMAT_VERSION } from '../../src-main/store/schema.ts';
import { run, served } from '../store/crash/process.ts';
import { rowsOf, withSql } from '../store/crash/state.ts';
import { fixturePath } from '../store/fixtures/contents.ts';
import { contentsOf, folderWith } from '../support/files.ts';

const PRELOAD = fileURLToPath(new URL('dying-worker.cjs', import.meta.url));

function doomed(death) {
  const path = folderWith({ death });
  const library = path('cells.swlib');
  copyFileSync(fixturePath(FORMAT_VERSION), library);
  withSql(library, (database) => database.exec('DELETE FROM results'));
  const NODE_OPTIONS = `--require ${JSON.stringify(PRELOAD)} --max-old-space-size=96`;
  return { path, library, options: { env: { NODE_OPTIONS, WORKER_DEATH: path('death') } } };
}

it.each([
  ['exit working', /^A worker died \(it exited with status 7\)/],
  ['exit loading', /^A worker died \(it exited with status 7\)/],
  ['crash working', /^A worker died \(a crash\)/],
  ['crash loading', /^A worker died \(a crash\)/],
  ['memory working', /^A worker ran out of memory/],
])('a command whose workers die (%s) says so, and changes nothing', async (death, message) => {
  const { path, library, options } = doomed(death);
  mkdirSync(path('out'));
  writeFileSync(path('out/cells.lef'), 'old');
  const before = readFileSync(library);
  const { status, stdout, stderr } = await run(
    ['export', '--library', library, '--out', path('out'), '--replace', '--jobs', '1'],
    options,
  );
  expect([status, stdout, stderr, stderr.split('\n').length]).toEqual([3, '', expect.stringMatching(message), 3]);
  expect([contentsOf(path('out')), readFileSync(library).equals(before)]).toEqual([{ 'cells.lef': 'old' }, true]);
});

// Repeated, since it matters in which order two workers die.
it(
  'a workbench whose workers die fails the call, stores nothing of it, and goes on with new ones',
  { repeats: 2 },
  async () => {
    const { path, library, options } = doomed('');
    const { ask, stop } = await served(path(), library, options);
    onTestFinished(stop);
    for (const death of ['crash loading', 'exit working', 'memory working']) {
      writeFileSync(path('death'), death);
      expect((await ask('analyse')).failure).toEqual({ kind: 'fault', message: expect.stringMatching(/^A worker/) });
    }
    expect(rowsOf(library).results.map(({ task }) => task)).toEqual(['model']);
    rmSync(path('death'));
    const { result, failure } = await ask('analyse');
    expect(failure).toBeUndefined();
    expect(result.cells.map(({ access, coloring }) => access.error ?? coloring.error)).toEqual([undefined, undefined]);
  },
);
