// From a placed design to its routes, in Chromium, with the real store, router and checker.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { withChromium } from '../support/outside.ts';
import { SMALL_DEF, SMALL_LEF } from '../support/small-routing.ts';
import { it, openImported, poll } from './set-up.ts';

withChromium('the Routing view', () => {
  it('routes a design, follows a net, mends it after a move, compares two processes, and exports', async () => {
    const app = await openImported(SMALL_LEF);
    const { page } = app;
    const field = (name) => page.getByLabel(name, { exact: true });
    const verdict = () => page.getByRole('group', { name: 'Verdict' }).first().getAttribute('data-verdict');
    const then = (action) => action.then(app.settled);
    await app.view('Routing');
    await app.drop(['small.def', SMALL_DEF]);
    await page.getByText('No net is routed yet').waitFor();

    await field('Method').selectOption({ label: 'panels' });
    await field('Weight: jog').fill('many');
    expect(await app.button('Route all').isDisabled()).toBe(true);
    await field('Method').selectOption({ label: 'one-way' });
    await then(app.button('Route all').click());
    expect([await verdict(), await app.number('Nets routed')]).toEqual(['clean', 4]);
    expect(await page.getByRole('group', { name: 'Convergence' }).innerText()).toContain('0 left');

    await page.keyboard.press('/');
    await page.keyboard.type('n3');
    await page.keyboard.press('Enter');
    expect(await app.region('Selection').innerText()).toContain('d/Y and e/A');

    await then(app.view('Placement'));
    await app.click([1650, 1400]);
    await then(page.keyboard.press('ArrowRight'));
    await then(app.view('Routing'));
    expect(await page.getByRole('group', { name: 'Out of date' }).innerText()).toContain('1 net out of date');
    expect(await verdict()).toBe('failed');
    expect(await app.region('Selection').innerText()).toMatch(/Pins moved\s+1 of 2[^]*A cell on it has been moved/);
    expect(await app.region('What was done').innerText()).toContain('by hand');
    await page.keyboard.press('n');
    expect(await app.region('Routes').innerText()).toMatch(/1 of \d[^]*n3/);
    await then(app.button('Reroute these').click());
    expect(await verdict()).toBe('clean');
    expect(await app.region('Selection').innerText()).toContain('routed here');

    await field('Method to compare with').selectOption({ label: 'no patterning' });
    await then(app.button('Side by side').click());
    expect(
      await app
        .region('Compare')
        .getByRole('row', { name: /Verdict/ })
        .innerText(),
    ).toMatch(/Clean\s+Clean/);
    await page.keyboard.press('+');
    const windowOf = (label) => app.canvas(`${label} of small.def`).getAttribute('data-window');
    expect(await windowOf('Compared routes')).toBe(await windowOf('Routes'));
    await app.button('End').click();

    await app.button('Export').click();
    await app.dialogButton('Export').click();
    await app.dialogButton('Done').click();
    const text = readFileSync(join(app.root, 'small-routed/design.def'), 'utf8');
    expect(text).toContain('- d INV_X1 + PLACED ( 1632 1152 ) FS');

    // The wire under the pointer is the one in the file.
    const [, x0, y, mask, x1] = /- n0 [^;]*?M2 \( (\d+) (\d+)[ \d]*\) MASK (\d) \( (\d+) /.exec(text).map(Number);
    await page.keyboard.press('f');
    await field('Layer').selectOption('M2');
    await app.click([(x0 + x1) / 2, y]);
    await poll(() => page.getByRole('tooltip').innerText()).toMatch(new RegExp(`Net n0\\s+M2, mask ${mask}`));
    await then(page.keyboard.press('Delete'));
    expect([await verdict(), await app.number('Nets routed')]).toEqual(['failed', 3]);

    await app.view('Library');
    await page.keyboard.press('Control+Z');
    await poll(() => app.number('Nets routed')).toBe(4);
    await field('Method').selectOption({ label: 'panels' });
    expect([await field('Weight: jog').inputValue(), await field('Layer').inputValue()]).toEqual(['many', 'M2']);

    await app.drop(['overlapping.def', SMALL_DEF.replace('( 1152 576 )', '( 192 576 )')]);
    await page
      .getByRole('alert')
      .getByText(/a and b overlap/)
      .waitFor();
    expect(await app.button('Route all').isDisabled()).toBe(true);
    await app.button('Legalise it in the Placement view').click();
    await app.button('Legalise all').waitFor();
  });
});
