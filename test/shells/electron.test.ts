// The real thing. No test downloads Electron: `npx install-electron` does.
import { resolve } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { presentBinary } from '../../scripts/electron-binary.js';
import { missingDisplay, sandboxFlags } from '../../scripts/launch.js';
import { scratch } from '../support/outside.ts';

it('opens the demo in Electron, with the bridge and without Node', async ({ skip }) => {
  const executablePath = presentBinary();
  const obstacle = executablePath ? missingDisplay() : "Electron's binary is absent";
  if (obstacle) {
    console.warn(`Skipped the launch of Electron: ${obstacle}.`);
    skip();
  }
  const env = { ...process.env };
  delete env.ELECTRON_RUN_AS_NODE;
  const args = [resolve('.'), ...sandboxFlags(), `--user-data-dir=${scratch()}`, '--demo'];
  const app = await _electron.launch({ executablePath, args, env });
  onTestFinished(() => app.close());

  const page = await app.firstWindow();
  await page.getByText('NAND2').first().waitFor({ timeout: 120_000 });
  expect(await page.title()).toContain('Sidewall');
  const kinds = await page.evaluate('[typeof window.sidewall.call, typeof require, typeof process]');
  expect(kinds).toEqual(['function', 'undefined', 'undefined']);
});
