// The Release view.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { call } from '../support/call.ts';
import { readJson } from '../support/files.ts';
import { it, openDemo, poll } from './set-up.ts';

it('waives a violation, compares with a baseline, sweeps a rule, and saves their tables', async () => {
  const { page, root } = await openDemo();
  const button = (name) => page.getByRole('button', { name, exact: true });
  const verdict = page.getByRole('complementary').getByRole('group', { name: 'Verdict' });
  async function saved(name) {
    const [download] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
    return readFileSync(await download.path(), 'utf8');
  }
  const baseline = await call('prepare', { demo: true, out: join(root, 'baseline'), jobs: 1 });

  await page.keyboard.press('9');
  const rows = page.getByRole('table', { name: 'Violations' }).locator('tbody tr');
  await poll(() => rows.count()).toBe(baseline.nativeConflicts.length);
  await button('Waive…').first().click();
  await page.getByLabel('Reason').fill('=Agreed, "for now"');
  await page.keyboard.press('Enter');
  await poll(() => verdict.allTextContents()).toEqual([expect.stringContaining('1 violation waived')]);
  expect(await saved('CSV…')).toContain(`"'=Agreed, ""for now"""`);
  expect((await saved('For KLayout…')).match(/<item>/g)).toHaveLength(baseline.nativeConflicts.length);

  await page.keyboard.press('Control+e');
  await page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true }).click();
  const out = /Written to (\S+)\./.exec(await page.getByRole('dialog').getByRole('status').textContent())[1];
  expect(readJson(join(out, 'waivers.json'))).toMatchObject([{ cell: baseline.nativeConflicts[0].cell }]);
  expect(await verdict.textContent()).toContain(readJson(join(out, 'report.json')).grounds);
  await button('Done').click();
  await page.keyboard.press('Control+z');
  await poll(() => verdict.allTextContents()).toEqual([expect.not.stringContaining('waived')]);

  await button('Baseline').click();
  await page.getByRole('textbox', { name: 'Baseline' }).fill('baseline');
  await page.keyboard.press('Enter');
  await page.getByText('no difference').waitFor();

  await button('Sweep').click();
  for (const [label, value] of Object.entries({ From: '49', To: '40' }))
    await page.getByLabel(label, { exact: true }).fill(value);
  await button('Run').click();
  await poll(() => page.getByLabel('To', { exact: true }).getAttribute('aria-invalid')).toBe('true');
  await page.getByLabel('To', { exact: true }).fill('50');
  await button('Run').click();
  await page.getByRole('table', { name: 'Values' }).waitFor();
  expect((await saved('CSV…')).split('\n')[1]).toMatch(new RegExp(`^49,24,${baseline.summary.nativeConflicts},`));
});
