// Curing a conflict in the Cell view, and the rules for that, in Chromium, with the real store and engines.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { call } from '../support/call.ts';
import { withChromium } from '../support/outside.ts';
import { demoFiles, it, openDemo, openImported, poll } from './set-up.ts';

withChromium('repairs', () => {
  it('cures a conflict in one undoable edit, which reaches the export', async () => {
    const app = await openDemo();
    const { page, root } = app;
    const conflicts = () => poll(() => app.number('Conflicts'));
    await app.find('XOR2_X1');
    await conflicts().toBeGreaterThan(0);
    await app.settled();
    const before = await app.number('Conflicts');

    await page.getByRole('list', { name: 'Conflicts' }).getByRole('button').first().click();
    const cure = app.button(/Merge and cut.*of edge exposed/).first();
    await cure.waitFor();
    const plain = await app.canvas().screenshot();
    await cure.hover();
    await app.settled();
    expect(plain.equals(await app.canvas().screenshot())).toBe(false);
    await cure.click();
    await conflicts().toBe(before - 1);
    await app.settled();

    const out = join(root, 'out');
    await call('export', { library: join(root, 'demo.swlib'), out }, {});
    expect(readFileSync(join(out, 'cells.lef'), 'utf8')).toContain('SIDEWALL_CURES "CUT ');
    await page.keyboard.press('Control+Z');
    await conflicts().toBe(before);
  });

  it('shows a redrawn cell before and after, and can revert it once it is applied', async () => {
    const app = await openDemo();
    const { page } = app;
    const conflicts = () => poll(() => app.number('Conflicts'));
    await app.openCell('NOR3_X1');
    await page.getByRole('list', { name: 'Conflicts' }).getByRole('button').first().click();
    await app.button(/^Redraw…/).click();
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Merge and cut').uncheck();
    await dialog.getByText('The extracted circuit is unchanged').waitFor();
    expect(await dialog.getByRole('group', { name: 'Conflicts' }).innerText()).toContain('1 → 0');
    await app.dialogButton('Apply').click();
    await conflicts().toBe(0);
    await app.region('Checks').getByText('no new violation').waitFor();
    await app.find('Revert to the imported');
    await conflicts().toBe(1);
    await app.region('Checks').waitFor({ state: 'detached' });
  });

  it('says that redrawing needs GDSII, and fills in and adopts what it would take without', async () => {
    const app = await openImported(demoFiles('tech.lef', 'cells.lef'));
    const { page } = app;
    await app.find('Select the listed cells');
    await app.button('Redraw…').click();
    await page.getByRole('alert').getByText('needs the GDSII').waitFor();
    await app.dialogButton('Close').click();

    await app.button('Compute').click();
    const row = (name) => page.getByRole('row', { name, exact: true });
    await row('2 masks, no cures').getByText('as now').waitFor();
    expect(await row('2 masks, no cures').locator('b').innerText()).toBe('4');
    await row('3 masks, no cures').getByRole('button', { name: 'Adopt' }).click();
    await row('3 masks, no cures').getByText('as now').waitFor();
    await poll(() => app.figure('Three-colourable').innerText()).toBe('24/24');
  });

  it('keeps the rules of repairs while another rule is changed, and drops one that is emptied', async () => {
    const app = await openDemo();
    const { root } = app;
    const field = (key) => app.page.getByLabel(`pins.${key}`, { exact: true });
    async function apply(key, text) {
      await field(key).fill(text);
      await app.button('Apply').click();
      await app.region('The rules in force').waitFor();
      return (await call('rules', { library: join(root, 'demo.swlib') }, {})).rules.pins;
    }
    await app.view('Rules');
    expect(await field('stitchOverlap').getAttribute('placeholder')).toBe('12');
    await field('cutSpacing').fill('60');
    await field('stitchOverlap').fill('8');
    await apply('cutWidth', '30 nm');
    const pins = { layer: 'M1', sameMaskSpacing: 40, spacer: 24, cutSpacing: 60, stitchOverlap: 8 };
    expect(await apply('sameMaskSpacing', '40')).toEqual({ ...pins, cutWidth: 30 });
    expect(await apply('cutWidth', '')).toEqual(pins);
  });
});
