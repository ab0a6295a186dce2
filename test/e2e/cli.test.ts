import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { range } from '../../src-main/base/collections.ts';
import { call } from '../support/call.ts';
import { cellLef, contentsOf, drawn, folderWith, gds, macro, ODD, sidewall, TECH } from '../support/files.ts';
import { BIN } from '../support/programs.ts';

const CELLS = cellLef(macro('INV'), macro('ODD', ODD));
const GDS = gds.library({ INV: drawn() });

it('helps, with examples', () => {
  for (const args of [['--help'], ['prepare', '--help']]) {
    expect(sidewall(...args)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('sidewall prepare --demo --out demo'),
    });
  }
});

it('does not pass a check that has nothing to check', () => {
  const block = 'MACRO RAM\n  CLASS BLOCK ;\n  SIZE 5 BY 5 ;\nEND RAM\n';
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': cellLef(macro('INV'), block) });
  expect(sidewall('check', '--lef', path('tech.lef'), path('cells.lef'), '--cells', 'RAM')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--cells: there is no standard cell here'),
  });
});

it('prepares, says what to look at next, and checks, in a path with spaces and accents', () => {
  const path = folderWith({ 'téch 1.lef': TECH, 'cells.lef': CELLS });
  const out = path('my résult');
  const { status, stdout, stderr } = sidewall(
    'prepare',
    '--lef',
    path('cells.lef'),
    '--lef',
    path('téch 1.lef'),
    '--out',
    out,
  );
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(
    /Prepared 2 cells[^]*derived from the technology LEF[^]*1 native conflict[^]*Next\n.*report\.html/,
  );

  const check = (...more) => sidewall('check', '--lef', `${out}/tech.lef`, `${out}/cells.lef`, ...more);
  expect(check()).toMatchObject({ status: 1, stdout: expect.stringMatching(/Native conflicts[^]*ODD: /) });
  expect(check('--allow-native', '--quiet')).toMatchObject({ status: 0, stdout: '' });
  expect(JSON.parse(check('--json', '--cells', 'INV').stdout)).toMatchObject({ passed: true, checked: 1 });
  expect(sidewall('check', '--lef', path('téch 1.lef'), path('cells.lef'), '--allow-native').status).toBe(1);
});

describe('exits with 2, and leaves the outputs and the library as they were, on', () => {
  const path = folderWith({
    'tech.lef': TECH,
    'cells.lef': CELLS,
    'empty.lef': '',
    'cut.lef': CELLS.slice(0, 300),
    'cut.gds': GDS.subarray(0, 150),
    'bad.json': '{',
  });
  const good = ['--lef', path('tech.lef'), path('cells.lef')];
  sidewall('prepare', ...good, '--out', path('out'));
  const before = contentsOf(path('out'));

  it.each([
    ['a missing file', ['--lef', path('gone.lef')], /gone\.lef: cannot read it: there is no such file/],
    ['a folder', ['--lef', path()], /it is a folder/],
    ['an empty file', ['--lef', path('empty.lef')], /empty\.lef: the file is empty/],
    ['a cut-off LEF', ['--lef', path('tech.lef'), path('cut.lef')], /cut\.lef:\d+: the file ends/],
    ['a cut-off GDSII', [...good, '--gds', path('cut.gds')], /cut\.gds: byte \d+: the file ends in cell INV/],
    ['no technology', ['--lef', path('cells.lef')], /cells\.lef:11: .*\nAdd the technology LEF/],
    ['no cells', ['--lef', path('tech.lef')], /tech\.lef:\d+: the LEF ends without any MACRO/],
    ['bad rules', [...good, '--rules', path('bad.json')], /bad\.json:1: /],
    ['a misspelt preset', [...good, '--rules', 'asap'], /Did you mean "asap7"/],
    ['no input', [], /No library is given/],
    ['a bad number', [...good, '--jobs', 'many'], /--jobs: must be a whole number/],
    ['an unknown method', [...good, '--method', 'best'], /joint, sequential, relaxed, conventional/],
    ['an unknown flag', [...good, '--promot'], /Did you mean --promote/],
  ])('%s', (_, args, message) => {
    const { status, stdout, stderr } = sidewall('prepare', ...args, '--out', path('out'));
    expect([status, stdout, /^\s+at /m.test(stderr)]).toEqual([2, '', false]);
    expect(stderr).toMatch(message);
    expect(Object.keys(before)).toContain('library.swlib');
    expect(contentsOf(path('out'))).toEqual(before);
  });
});

describe('stopping', () => {
  // A quarter of a million MILPs: it would take many minutes.
  const pins = range(5).map((i) => `PIN P${i} PORT LAYER M1 ; RECT 0.${2 + i}0 0 0.${2 + i}24 0.288 ; END END P${i}\n`);
  const slow = cellLef(`MACRO SLOW SIZE 0.96 BY 0.288 ;\n${pins.join('')}END SLOW\n`);

  it('ends the workers in the middle of a cell, and writes nothing', async () => {
    const path = folderWith({ 'tech.lef': TECH, 'cells.lef': slow });
    const stop = new AbortController();
    const onProgress = ({ stage }) => stage === 'Pin access' && setTimeout(() => stop.abort(), 300);
    const run = call(
      'prepare',
      { lef: [path('tech.lef'), path('cells.lef')], engine: 'milp', out: path('out') },
      { signal: stop.signal, onProgress },
    );
    await expect(run).rejects.toMatchObject({ name: 'AbortError' });
    expect(existsSync(path('out'))).toBe(false);
  });

  it.skipIf(process.platform === 'win32')('by Ctrl+C says so, and exits with 130', async () => {
    const path = folderWith({ 'tech.lef': TECH });
    // Once the pipe is open the command is running, so the signal cannot come too early.
    execFileSync('mkfifo', [path('cells.lef')]);
    const child = spawn(process.execPath, [
      BIN,
      'prepare',
      '--lef',
      path('tech.lef'),
      path('cells.lef'),
      '--engine',
      'milp',
      '--out',
      path('out'),
    ]);
    const stderr = child.stderr.toArray();
    await once(createWriteStream(path('cells.lef')).end(slow), 'close');
    child.kill('SIGINT');
    const [status] = await once(child, 'exit');
    expect([status, (await stderr).join(''), existsSync(path('out'))]).toEqual([
      130,
      'Stopped. No file was changed.\n',
      false,
    ]);
  });
});
