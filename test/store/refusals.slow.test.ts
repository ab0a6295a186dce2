// Places that cannot be written, through the real process.
import { chmodSync, closeSync, copyFileSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { FORMAT_VERSION } from '../../src-main/store/schema.ts';
import { contentsOf, folderWith } from '../support/files.ts';
import { run, served } from './crash/process.ts';
import { UNPRIVILEGED, withPermissions } from './crash/tools.ts';
import { fixturePath, inputPath, stretch } from './fixtures/contents.ts';

const LEF = ['--lef', inputPath('tech.lef'), inputPath('cells.lef')];
const options = { prefix: UNPRIVILEGED };
const refusal = (message) => ({ status: 2, stderr: expect.stringMatching(message) });

function lock(path, mode) {
  chmodSync(path, mode);
  onTestFinished(() => chmodSync(path, 0o755));
}

function shelf(version, { file = 0o644, folder = 0o755 }) {
  const path = folderWith();
  const library = path('shelf/cells.swlib');
  mkdirSync(path('shelf'));
  copyFileSync(fixturePath(version), library);
  lock(library, file);
  lock(path('shelf'), folder);
  return { path, library, before: contentsOf(path('shelf')) };
}

withPermissions('a read-only', () => {
  it.each([
    ['file', FORMAT_VERSION, { file: 0o444 }, 'it is read-only'],
    ['folder', 1, { folder: 0o555 }, 'its folder is read-only'],
    ['file', 2, { file: 0o444 }, 'it is read-only'],
  ])('%s of version %i exports, says that it keeps no results, and refuses an import', async (...given) => {
    const [, version, modes, cause] = given;
    const { path, library, before } = shelf(version, modes);
    const exported = await run(
      ['export', '--library', library, '--out', path('out'), '--recolor', '--method', 'relaxed'],
      options,
    );
    expect(exported).toMatchObject({ status: 0, stderr: expect.stringMatching(`${cause}.\nThe outputs are complete`) });
    expect(readFileSync(path('out/cells.lef'), 'utf8')).toMatch(version > 1 ? /MASK.* 0\.20* ;/ : /MASK/);
    expect(await run(['import', ...LEF, '--library', library], options)).toMatchObject(refusal(cause));
    expect(contentsOf(path('shelf'))).toEqual(before);
  });

  it('library gives masks, but does not claim to hold their templates', async () => {
    const { path, library } = shelf(2, { file: 0o444 });
    const args = ['cuts', '--library', library, '--layer', 'M2', '--process', 'dsa', '--out', path('out'), '--json'];
    const { outputs, storedIn, notStored } = JSON.parse((await run(args, options)).stdout).run;
    expect(outputs).toContain(path('out/masks.gds'));
    expect([storedIn, notStored]).toEqual([undefined, expect.stringContaining('read-only')]);
  });

  it('library opens in the workbench, which refuses an edit and does not show it', async () => {
    const { path, library, before } = shelf(2, { file: 0o444, folder: 0o555 });
    const { ask, stop } = await served(path('shelf'), library, options);
    onTestFinished(stop);
    const view = await ask('view');
    expect(view.result.designs).toEqual(['top.def']);
    const { failure } = await ask('edit', { label: 'Stretch', edits: [['BUF', stretch(190, 200)]] });
    expect(failure).toEqual({ kind: 'input', message: expect.stringContaining('read-only') });
    expect([await ask('view'), contentsOf(path('shelf'))]).toEqual([view, before]);
  });

  it('folder takes neither outputs nor a new library', async () => {
    const { path, before } = shelf(FORMAT_VERSION, { folder: 0o555 });
    const denied = refusal(/^\S*shelf\S*: cannot .*: permission is denied\.\n.+\n$/);
    expect(await run(['check', ...LEF, '--out', path('shelf')], options)).toMatchObject(denied);
    expect(await run(['import', ...LEF, '--library', path('shelf/new.swlib')], options)).toMatchObject(denied);
    expect(contentsOf(path('shelf'))).toEqual(before);
  });
});

withPermissions('a standard output that is full', () => {
  async function printTo(path, prefix) {
    const descriptor = openSync(path, 'a');
    onTestFinished(() => closeSync(descriptor));
    return run(['rules', ...LEF, '--json'], { prefix, stdio: ['ignore', descriptor, 'pipe'] });
  }

  it('from the start is named', async () => {
    expect(await printTo('/dev/full')).toMatchObject(refusal(/^standard output: .*the disk is full\.\n.+\n$/));
  });

  it('midway is not cut off in silence', async () => {
    const file = folderWith()('rules.json');
    writeFileSync(file, '');
    expect(await printTo(file, ['prlimit', '--fsize=100'])).toMatchObject(refusal(/^standard output: cannot write/));
  });
});
