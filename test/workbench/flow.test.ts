// From a placed design to its masks by one action, in Chromium.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { withChromium } from '../support/outside.ts';
import { SMALL_DEF, SMALL_LEF } from '../support/small-routing.ts';
import { it, openImported } from './set-up.ts';

withChromium('the flow', () => {
  it('runs from the palette with the chosen masks, and shows the verdict on each layer', async () => {
    const app = await openImported(SMALL_LEF);
    const { page } = app;
    const dialog = page.getByRole('dialog');
    await app.drop(['small.def', SMALL_DEF]);
    await app.canvas().waitFor();
    await app.settled();
    await app.find('Run the flow');
    await dialog.getByLabel('Masks', { exact: true }).selectOption('3');
    await dialog.getByLabel('Settings').fill('M2.nothing=1');
    await app.dialogButton('Run').click();
    expect(await dialog.getByRole('alert').innerText()).toContain('no setting "nothing"');
    expect(await dialog.getByLabel('Settings').getAttribute('aria-invalid')).toBe('true');

    await page.reload();
    await app.canvas().waitFor();
    await app.find('Run the flow');
    expect(await dialog.getByLabel('Settings').inputValue()).toBe('M2.nothing=1');
    await dialog.getByLabel('Settings').fill('');
    await app.dialogButton('Run').click();
    expect(await dialog.getByRole('group', { name: 'Verdict' }).getAttribute('data-verdict')).toBe('clean');
    expect(await dialog.getByRole('row').first().innerText()).toMatch(/M1\s+Clean\s+LELE on 3 masks/);
    expect(existsSync(join(app.root, 'small-flow/masks/M2/masks.gds'))).toBe(true);
  });
});
