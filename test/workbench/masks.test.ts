// From a layer to its masks, in Chromium, with the real store and engines.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { oneWayGds, oneWayRects } from '../support/one-way.ts';
import { withChromium } from '../support/outside.ts';
import { demoFiles, it, openDemo, openImported, poll } from './set-up.ts';

/** A cell of upright M1 bars, with these left edges in µm. */
const macro = (name, ...lefts) => `MACRO ${name} CLASS CORE ; SIZE 0.384 BY 0.576 ;
${lefts.map((x, i) => `PIN P${i} DIRECTION INPUT ; PORT LAYER M1 ; RECT ${x} 0.15 ${(x + 0.024).toFixed(3)} 0.4 ; END END P${i}`).join('\n')}
END ${name}\n`;

withChromium('the Masks view', () => {
  let app;

  const field = (name) => app.page.getByLabel(name, { exact: true });
  const figure = async (name) =>
    Number((await app.page.locator(`[data-figure=${name}]`).innerText()).replace(/,/g, ''));
  const windowOf = async () => (await app.canvas().getAttribute('data-window')).split(' ').map(Number);

  async function start(opening) {
    app = await opening;
    await app.view('Masks');
    await app.settled();
  }

  async function type(name, text) {
    await field(name).fill(text);
    await field(name).blur();
    await app.settled();
  }

  it('cuts a dropped layout, follows its rules, steps through what is left, and exports what it shows', async () => {
    await start(openDemo());
    const rects = oneWayRects({ tracks: 12, wiresPerTrack: 5, longestWire: 300, longestGap: 200 });
    await app.drop(['lines.gds', oneWayGds(rects)]);
    await app.canvas('Masks of top').waitFor();
    await app.settled();
    expect([await field('Layer').inputValue(), await field('Process').inputValue()]).toEqual(['19/0', 'dsa']);
    expect(await field('Track pitch, nm').getAttribute('placeholder')).toBe('36');
    const [x0, y0, x1] = rects[7];
    await app.page.mouse.move(...(await app.onScreen([(x0 + x1) / 2, y0 + 9])));
    expect(await app.page.getByRole('tooltip').innerText()).toContain(`Drawn, ${x1 - x0} nm × 18 nm`);

    await type('Least spacing, nm', 'wide');
    await app.page.getByText('No masks for this choice').waitFor();
    await app.button('Reset Least spacing').click();
    await type('Extension limit, nm', '0');
    const conflicts = await figure('conflicts');
    expect(conflicts).toBeGreaterThan(0);
    expect(await figure('extension')).toBe(0);

    await app.button(/^Next violation/).click();
    await app.page.keyboard.press('n');
    await app.page.getByText(/^2 of \d+ violations$/).waitFor();
    const message = await app.page.getByRole('note').innerText();

    await app.button('Export').click();
    await field('Folder').fill('masks');
    await app.page.keyboard.press('Enter');
    await app.button('Done').click();
    const report = JSON.parse(readFileSync(join(app.root, 'masks/report.json'), 'utf8'));
    expect([report.conflicts, report.problems[1].message]).toEqual([conflicts, message]);
  });

  it('decomposes a cell, and cures its odd cycle with a third mask or with a cut', async () => {
    await start(openDemo());
    await app.find('XOR2_X1');
    await app.view('Masks');
    await field('Process').selectOption('lele');
    await field('No stitches').check();
    await poll(() => figure('conflicts')).toBe(1);
    await type('Masks', '3');
    await poll(() => figure('conflicts')).toBe(0);
    await field('Process').selectOption('sadp');
    await poll(() => figure('cuts')).toBe(1);
    expect(await figure('conflicts')).toBe(0);
  });

  it('shows a large layout from afar, and fetches its shapes on the way in', async () => {
    await start(openDemo());
    const rects = oneWayRects({ tracks: 400, wiresPerTrack: 20, longestWire: 900 });
    await app.drop(['large.gds', oneWayGds(rects)]);
    await app.page.getByText('Zoom in or double-click').waitFor();
    const [x0, y0, x1] = rects[4010];
    const [wide, point] = [await windowOf(), [(x0 + x1) / 2, y0 + 9]];
    await app.page.mouse.dblclick(...(await app.onScreen(point)));
    await poll(async () => (await windowOf())[0]).toBeGreaterThan(wide[0]);
    await app.page.mouse.move(...(await app.onScreen(point)));
    await poll(() => app.page.getByRole('tooltip').innerText()).toContain(`Drawn, ${x1 - x0} nm × 18 nm`);
  });

  it("stores the cells' templates, which the editor shows until the cell is changed", async () => {
    const bars = macro('TWO', 0.084, 0.276) + macro('THREE', 0.084, 0.18, 0.276);
    await start(openImported({ ...demoFiles('tech.lef'), 'bars.lef': bars }));
    await app.canvas('Masks of TWO').waitFor();
    expect(await figure('cuts')).toBe(4);
    await app.page.keyboard.press(']');
    await poll(() => figure('cuts')).toBe(6);
    await app.find('Masks of all cells');
    await poll(() => figure('cuts')).toBe(10);
    await app.button('Store the templates').click();
    await app.page.getByText('The templates of 2 cells are stored').waitFor();
    await field('Process').selectOption('ebeam');
    await poll(() => figure('shots')).toBe(0);

    await app.view('Cell');
    await app.find('DSA templates of the cell');
    const status = () => app.page.getByRole('status', { name: 'DSA templates' }).innerText();
    await poll(status).toMatch(/^M1: 6 holes .* as stored$/);
    await app.click([192, 160]);
    await app.page.keyboard.press('Delete');
    await poll(status).toMatch(/^M1: 4 holes .* default rules$/);
  });
});
