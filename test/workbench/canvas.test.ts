// The canvas and the editor beyond the six journeys.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { withChromium } from '../support/outside.ts';
import { it, openDemo, poll } from './set-up.ts';

withChromium('the canvas', () => {
  let app, page;

  async function start(cell) {
    ({ page } = app = await openDemo());
    await app.openCell(cell);
  }

  const sides = () =>
    Promise.all(
      ['Left', 'Bottom', 'Right', 'Top'].map((name) => page.getByRole('textbox', { name }).inputValue().then(Number)),
    );

  async function download(action) {
    const [file] = await Promise.all([page.waitForEvent('download'), app.find(action)]);
    return [file.suggestedFilename(), readFileSync(await file.path())];
  }

  it('zooms about the cursor, pans, fits, names what is under the pointer, measures, and saves the view', async () => {
    await start('NAND2_X1');
    const [fitted, before] = [await app.onScreen([0, 0]), await app.onScreen([96, 336])];
    await page.mouse.move(...before.map(Math.round));
    expect(await page.getByRole('tooltip').innerText()).toMatch(/Pin A on M1\s+24 × 168 nm, mask [12]/);
    await page.mouse.wheel(0, -200);
    await expect.poll(() => app.onScreen([0, 0])).not.toEqual(fitted);
    expect(await app.onScreen([96, 336])).toEqual(before.map((at) => expect.closeTo(at, -0.5)));

    for (const button of ['middle', 'left']) {
      const [x, y] = await app.onScreen([96, 336]);
      if (button === 'left') await page.keyboard.down(' ');
      await page.mouse.down({ button });
      await page.mouse.move(Math.round(x) + 40, Math.round(y), { steps: 4 });
      await page.mouse.up({ button });
      expect((await app.onScreen([96, 336]))[0]).toBeCloseTo(x + 40, -0.5);
    }
    await page.keyboard.up(' ');
    await page.emulateMedia({ reducedMotion: 'no-preference' });
    await page.keyboard.press('f');
    await poll(() => app.onScreen([0, 0])).toEqual(fitted);

    await page.keyboard.press('r');
    await app.drag([109, 240], [179, 242]);
    await page.getByLabel('Mask 2, trim').uncheck();
    const [name, svg] = await download('Save the view as SVG');
    expect(name).toBe('NAND2_X1.svg');
    expect(String(svg)).toMatch(/class="mask1".*>72 nm</s);
    expect(String(svg)).not.toContain('class="mask2"');
    expect((await download('Save the view as PNG'))[1].subarray(1, 4).toString()).toBe('PNG');
  });

  it('draws, nudges, takes typed coordinates, deletes, locks a mask, compares and reverts', async () => {
    await start('NAND2_X1');
    await page.keyboard.press('d');
    await app.drag([30, 300], [84, 330]);
    await page.keyboard.press('v');
    const [x0, y0, x1, y1] = await sides();
    expect(await page.getByLabel('Net').locator('option:checked').innerText()).toBe('Pin A');
    for (const key of ['ArrowUp', 'ArrowUp', 'Shift+ArrowUp']) await page.keyboard.press(key);
    await page.getByRole('textbox', { name: 'Left' }).fill(`${x0 + 5.4} nm`);
    await page.keyboard.press('Enter');
    await app.settled();
    expect(await sides()).toEqual([x0 + 5, y0 + 12, x1, y1 + 12]);
    await app.button('Delete').click();
    await page.getByRole('region', { name: 'Checks' }).waitFor({ state: 'detached' });

    await app.click([96, 340]);
    const free = /mask (\d)/.exec(await page.getByRole('tooltip').innerText())[1];
    await app.button(`Lock ${3 - free}`).click();
    await app.click([192, 240]);
    await app.button(`Lock ${3 - free}`).click();
    await app.click([240, 340]);
    await app.button(`Lock ${3 - free}`).click();
    await page.getByText('Caused by a locked mask').first().waitFor();
    await page.keyboard.press('c');
    await page.getByText('As imported: 0 native conflicts.').waitFor();
    await app.button('Revert to the imported cell').click();
    await app.settled();
    expect(await app.number('Conflicts')).toBe(0);
  });

  it('leaves a locked cell where it is when it legalises', async () => {
    ({ page } = app = await openDemo());
    await app.view('Placement');
    await app.canvas('Row').waitFor();
    await app.settled();
    await page.keyboard.press('n');
    await page.keyboard.press('k');
    await poll(() => app.button('Lock').getAttribute('aria-pressed')).toBe('true');
    const selection = () => page.getByRole('region', { name: 'Selection' }).innerText();
    const locked = await selection();
    await app.button('Legalise all').click();
    await page.getByText('the placement is legal, and no two cells conflict').waitFor();
    expect(await selection()).toBe(locked);
  });
});
