// The real thing: the checkout in Electron's binary, or the installed application that SIDEWALL_APPLICATION names.
// No test downloads Electron: `npx install-electron` does. With SIDEWALL_REQUIRE_ELECTRON, its absence is a failure.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { presentBinary } from '../../scripts/electron-binary.js';
import { missingDisplay, sandboxFlags } from '../../scripts/launch.js';
import { scratch } from '../support/outside.ts';

const { SIDEWALL_APPLICATION: application, SIDEWALL_REQUIRE_ELECTRON: isRequired } = process.env;

it('opens the demo in Electron, solves and exports it, and quits', async ({ skip }) => {
  const executablePath = application ?? presentBinary();
  const obstacle = executablePath ? missingDisplay() : "Electron's binary is absent";
  if (obstacle) {
    if (isRequired) throw new Error(`Electron cannot be launched: ${obstacle}.`);
    console.warn(`Skipped the launch of Electron: ${obstacle}.`);
    skip();
  }
  const out = scratch();
  const app = await _electron.launch({
    executablePath,
    args: [...(application ? [] : [resolve('.')]), `--user-data-dir=${scratch()}`, '--demo'],
    chromiumSandbox: sandboxFlags().length === 0,
  });
  const child = app.process();
  const exited = once(child, 'exit');
  onTestFinished(() => void child.kill());
  expect(await app.evaluate(({ app }) => app.isPackaged)).toBe(application !== undefined);

  const page = await app.firstWindow();
  await page.getByText('NAND2').first().waitFor({ timeout: 120_000 });
  expect(await page.title()).toContain('Sidewall');
  const kinds = await page.evaluate('[typeof window.sidewall.call, typeof require, typeof process]');
  expect(kinds).toEqual(['function', 'undefined', 'undefined']);

  // These need SQLite, the workers and the WebAssembly solver.
  const call = async (name, args) =>
    JSON.parse(
      await page.evaluate((given) => window.sidewall.call(...given), [name, name, { library: 'demo.swlib', ...args }]),
    );
  await call('run', { cells: ['INV_X1'], method: 'joint', engine: 'milp' });
  expect((await call('analyse')).result.cells[0].access.value.engine).toBe('milp');
  expect(await call('export', { out })).toMatchObject({ result: { verdict: 'findings' } });
  expect(existsSync(join(out, 'cells.gds'))).toBe(true);

  await app.close();
  expect(await exited).toEqual([0, null]);
});
