// Calls that reach the store in another order than they left the page: a result is shown only for what it is of.
import { expect } from 'vitest';
import { withChromium } from '../support/outside.ts';
import { it, openDemo, poll, show, unaware } from './set-up.ts';

withChromium('a result', () => {
  async function openAt(cell) {
    const app = await openDemo();
    await app.openCell(cell);
    return app;
  }

  /** Breaks the odd cycle of NOR3_X1. */
  async function cure(app) {
    await app.drag([96, 336], [96, 312]);
    await saved(app);
    await poll(() => app.number('Conflicts')).toBe(0);
  }

  /** Gives NAND2_X1 more valid access. */
  async function stretch(app) {
    await app.click([192, 240]);
    await app.drag([192, 324], [192, 372]);
    await saved(app);
  }

  async function saved({ page }) {
    await page.getByText('edited', { exact: true }).waitFor();
    await page.getByText('Saved', { exact: true }).waitFor();
  }

  it('of an analysis that an edit has overtaken is not shown for the cell without that edit', async () => {
    const app = await openAt('NAND2_X1');
    const { page } = app;
    // No analysis reaches the store unless it is let through.
    const held = [];
    await page.route('**/api/analyse', (route) => held.push(route));
    await stretch(app);
    await poll(() => held.length).toBe(1);

    await app.find('NOR3_X1');
    await app.canvas('NOR3_X1').waitFor();
    await cure(app);
    const asking = await page.getByRole('progressbar').elementHandle();
    await held[0].continue();
    await asking.waitForElementState('hidden');

    await page.keyboard.press('Control+Z');
    await page.getByText('edited', { exact: true }).waitFor({ state: 'detached' });
    await page.locator('.stage[aria-busy=false]').waitFor();
    expect(await app.number('Conflicts')).toBe(1);
  });

  async function relaxRules(app) {
    await app.view('Rules');
    await app.page.getByLabel('pins.sameMaskSpacing').fill('24');
    await app.button('Apply').click();
    await app.region('The rules in force').waitFor();
  }

  it.each([
    ['cells', cure, '21/24'],
    ['rules', relaxRules, '24/24'],
  ])(
    "of another window's %s is shown once this one has caught up, without its own edit",
    async (_, change, colourable) => {
      const app = await openAt('NAND2_X1');
      await unaware(app);
      const other = await show(app.server.url);
      await other.page.getByRole('grid').waitFor();
      await other.openCell('NOR3_X1');
      await change(other);

      await app.button('Lock').click();
      await app.page.getByRole('alert').getByText('Your last change was not made').waitFor();
      await app.page.getByText('The last change failed').waitFor();
      await app.view('Library');
      await poll(() => app.figure('Two-colourable').innerText()).toBe(colourable);
    },
  );

  it('of tried rules is not compared with a cell that was edited since', async () => {
    const app = await openAt('NAND2_X1');
    const changing = app.page.getByRole('list', { name: 'Cells that change' });
    await app.view('Rules');
    await app.page.getByLabel('pins.sameMaskSpacing').fill('24');
    const before = await changing.innerText();
    expect(before).not.toContain('Valid');

    await app.view('Cell');
    await stretch(app);
    await app.view('Rules');
    expect(await changing.innerText()).toBe(before);
  });
});
