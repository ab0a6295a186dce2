// Stopping needs no help from the work that is stopped.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { folderWith } from '../support/files.ts';
import { BIN } from '../support/programs.ts';

it.skipIf(process.platform === 'win32').each(['decompose', 'check'])(
  'Ctrl+C ends %s in a step that has no checkpoint',
  async (command) => {
    const path = folderWith();
    const flags = ['--gds', 'endless.gds', '--layer', '19/0', '--process', 'sadp', '--out', 'out'];
    const NODE_OPTIONS = `--require ${JSON.stringify(join(import.meta.dirname, 'endless.cjs'))}`;
    const child = spawn(process.execPath, [BIN, command, ...flags], { cwd: path(), env: { NODE_OPTIONS } });
    onTestFinished(() => child.kill('SIGKILL'));
    const stderr = child.stderr.toArray();
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    const [status] = await once(child, 'exit');
    expect([status, (await stderr).join(''), readdirSync(path())]).toEqual([
      130,
      'Stopped. No file was changed.\n',
      [],
    ]);
  },
);
