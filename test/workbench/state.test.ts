// What a window keeps, and how it keeps step with the store.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readJson } from '../support/files.ts';
import { withChromium } from '../support/outside.ts';
import { it, openDemo, poll } from './set-up.ts';

withChromium('a window', () => {
  it('keeps what is typed or chosen, can be closed from any view, and exports no rules unannounced', async () => {
    const app = await openDemo();
    const { page, root } = app;
    const spacing = page.getByLabel('pins.sameMaskSpacing');
    const pick = page.getByLabel('Hit point of A');
    await app.view('Rules');
    await spacing.fill('24');
    await app.view('Abutment');
    await app.button('Widen the gap').click();
    await app.find('Flip the left cell');
    const pair = await page.locator('aside').innerText();
    await app.openCell('NAND2_X1');
    await pick.selectOption('1');

    await page.reload();
    await app.canvas('NAND2_X1').waitFor();
    expect(await pick.inputValue()).toBe('1');
    for (const view of ['Masks', 'Migration', 'Placement', 'Routing', 'Rules', 'Abutment']) {
      await app.view(view);
      await app.find('Close the library');
      await page.getByRole('tablist').waitFor({ state: 'detached' });
      await app.find('Open demo.swlib');
      expect(await page.getByRole('tab', { selected: true }).innerText()).toBe(view);
    }
    await poll(() => page.locator('aside').innerText()).toBe(pair);

    await app.find('Export the library');
    await app.dialogButton('Export without them').waitFor();
    expect(await page.getByRole('status', { name: 'Not applied' }).innerText()).toContain('pins.sameMaskSpacing 24');
    await app.dialogButton('Apply first').click();
    await app.dialogButton('Export').click();
    await app.dialogButton('Done').click();
    const { deck } = readJson(join(root, 'demo-out/report.json'));
    expect([deck.rules.pins.sameMaskSpacing, deck.basedOn]).toEqual([24, expect.any(String)]);
    expect(readJson(join(root, 'demo-out/rules.json')).basedOn).toBe(deck.basedOn);
    expect(readFileSync(join(root, 'demo-out/report.html'), 'utf8')).toContain('with changes in rules.json (illustr');
    expect(await page.getByRole('contentinfo').innerText()).toContain('with changes (illustrative)');

    await app.openCell('NAND2_X1');
    await page.getByText('1 pick is set aside').waitFor();
    await page.keyboard.press('Control+Z');
    await poll(() => pick.inputValue()).toBe('1');
  });

  it('shows that a tried rule breaks a cure, and applies it on the way to the masks', async () => {
    const app = await openDemo();
    const { page } = app;
    await app.openCell('XOR2_X1');
    await page.getByRole('list', { name: 'Conflicts' }).getByRole('button').first().click();
    await app
      .button(/Merge and cut/)
      .first()
      .click();
    await page.getByText('edited', { exact: true }).waitFor();
    await app.view('Rules');
    await page.getByLabel('pins.cutWidth').fill('100');
    await page.getByRole('group', { name: 'Verdict' }).getByText('Failed').waitFor();
    expect(await page.getByRole('list', { name: 'Cells that change' }).innerText()).toMatch(
      /^XOR2_X1\s+Violations 0 → \d+ \(.*cut/,
    );

    await app.find('Run the flow');
    await app.dialogButton('Run without them').waitFor();
    await app.dialogButton('Cancel').click();
    await app.view('Masks');
    await app.region('Result').getByRole('group', { name: 'Verdict' }).waitFor();
    await app.settled();
    await app.find('Export the masks');
    await app.dialogButton('Apply first').click();
    await app.dialogButton('Export').click();
    await page.getByRole('dialog').getByText('Written to').waitFor();
  });
});
