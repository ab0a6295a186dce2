// Finding instances and nets, reading what was done to them, and choosing cells, in Chromium.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { defOf, LEF } from '../support/designs.ts';
import { readJson, TECH } from '../support/files.ts';
import { data, LIBRARIES } from '../support/libraries.ts';
import { withChromium, withShared } from '../support/outside.ts';
import { it, openImported, poll } from './set-up.ts';

const fact = async (region, name) => {
  const text = await region.locator(`dt:text-is("${name}") + dd`).innerText();
  return /^[\d,]+$/.test(text) ? Number(text.replaceAll(',', '')) : text;
};

withChromium('the Placement view', () => {
  withShared('on Nangate45', () => {
    it('legalises gcd, says why a cell has moved, and shows the figures of the export', async () => {
      const app = await openImported({
        'tech.lef': readFileSync(LIBRARIES.nangate45.lef[0]),
        'cells.lef': readFileSync(LIBRARIES.nangate45.lef[1]),
      });
      const { page, root } = app;
      await app.drop(data('designs/nangate45/gcd_placed.def'));
      await app.button('Legalise all').click();
      await page.getByText('the placement is legal, and no two cells conflict').waitFor();
      await app.settled();
      const verdict = await page.getByRole('group', { name: 'Verdict' }).innerText();
      const panel = app.region('As it stands');
      const names = ['Overlaps, shorts and others', 'Cells moved', 'Cells flipped', 'Native, inside cells'];
      const figures = [await app.number('Conflicts'), ...(await Promise.all(names.map((name) => fact(panel, name))))];
      const text = await panel.innerText();

      await app.button('Export').click();
      await app.dialogButton('Export').click();
      await app.dialogButton('Done').click();
      const { before, after, moved, flipped, moves, grounds } = readJson(join(root, 'gcd_placed-out/report.json'));
      expect(figures).toEqual([after.conflicts, after.violations, moved, flipped, after.nativeConflicts]);
      expect(verdict).toContain(grounds);
      expect(text).toContain(`${before.conflicts} before`);
      expect(Number(/([\d,.]+) µm/.exec(text)![1].replace(',', ''))).toBeCloseTo(after.hpwl / 1000, 1);

      await app.button('List the moved cells').click();
      const list = page.getByRole('grid', { name: 'Moved cells' });
      expect(Number(await list.getAttribute('aria-rowcount'))).toBe(moves.length + 1);
      await list.getByRole('row').nth(1).click();
      const [furthest] = moves.toSorted((a, b) => b.distance - a.distance);
      expect(await fact(app.region('Selection'), 'Instance')).toBe(furthest.instance);

      // After a reload no design is open, and the palette still finds the instance.
      await app.view('Library');
      await page.reload();
      await page.getByRole('grid').waitFor();
      const { instance, to, causes } = moves.find((move) => move.distance > 0 && move.causes[0]?.kind === 'conflict');
      await app.find(instance);
      const done = app.region('What was done');
      await poll(() => done.innerText()).toMatch(/Moved [\d,]+ nm.*, by the legaliser/);
      expect(await done.innerText()).toContain(causes[0].message);
      const [x0, y0, x1, y1] = (await app.canvas().getAttribute('data-window'))!.split(' ').map(Number);
      expect([x0 < to.x && to.x < x1, y0 < to.y && to.y < y1, y1 - y0 < 12_000]).toEqual([true, true, true]);
      await done.getByRole('button', { name: causes[0].instances[0], exact: true }).click();
      expect(await fact(app.region('Selection'), 'Instance')).toBe(causes[0].instances[0]);
    });
  });

  it('keeps the scale, a group’s shape, the locks and the design in use', async () => {
    const app = await openImported({ 'tech.lef': TECH, 'cells.lef': LEF });
    const { page } = app;
    const then = (action) => action.then(app.settled);
    const pairs = [0, 40, 80].flatMap((site) => [`p${site} BOTH ${site} 0 N`, `q${site} BOTH ${site + 3} 0 N`]);
    const def = defOf([...pairs, 'g1 SAFE 3 1 FS', 'g2 SAFE 8 1 FS'], {
      rows: 3,
      sites: 90,
      nets: ['( g1 A ) ( p0 A )'],
    });
    await app.drop(['other.def', defOf(['data\\[31\\] SAFE 0 0 N', 'data\\[3\\] SAFE 3 0 N'])]);
    await app.canvas('other.def').waitFor();
    await app.drop(['top.def', def]);
    await app.canvas('top.def').waitFor();
    await app.settled();
    const find = async (text) => {
      await page.keyboard.press('/');
      await page.keyboard.type(text);
      await then(page.keyboard.press('Enter'));
    };
    const placeOf = async (name) => (await find(name), fact(app.region('Selection'), 'Place'));
    const window = async () => (await app.canvas().getAttribute('data-window'))!.split(' ').map(Number);

    await find('p0');
    const windows = [];
    for (let step = 0; step < 3; step++) windows.push(await then(page.keyboard.press('n')).then(window));
    expect(new Set(windows.map(([x0]) => x0)).size).toBeGreaterThan(1);
    for (const [x0, , x1] of windows) expect(x1 - x0).toBeCloseTo(windows[0][2] - windows[0][0], 0);

    await find('g*');
    await app.drag([450, 430], [-300, 430]);
    await app.settled();
    expect([await placeOf('g2'), await placeOf('g1')]).toEqual(['(240, 288) FS', '(0, 288) FS']);
    expect(await app.region('What was done').innerText()).toContain('Moved 144 nm, by hand');
    await then(page.keyboard.press('k'));
    await then(app.find('Put every cell back'));
    expect([await placeOf('g2'), await placeOf('g1')]).toEqual(['(384, 288) FS', '(0, 288) FS']);
    expect(await app.button('Lock').getAttribute('aria-pressed')).toBe('true');

    await find('n0');
    expect(await app.region('Net').innerText()).toMatch(/1 of 2[^]*0\.48 µm → 0\.34 µm[^]*g1\/A\s+144 nm/);

    await app.button('More…').click();
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Padding').fill('much');
    await app.dialogButton('Export').click();
    await dialog.getByRole('alert').getByText('“Padding”: cannot read "much"').waitFor();
    expect(await dialog.getByLabel('Padding').getAttribute('aria-invalid')).toBe('true');
    await app.dialogButton('Cancel').click();

    await page.getByLabel('Method').selectOption('greedy');
    await page.getByLabel('Design', { exact: true }).selectOption('other.def');
    await app.canvas('other.def').waitFor();
    await page.reload();
    await app.canvas('other.def').waitFor();
    expect(await page.getByLabel('Method').inputValue()).toBe('greedy');
    expect(await placeOf('DATA[3]')).toBe('(144, 0) N');
  });
});

withChromium('the Library view', () => {
  it('sorts and filters by violations, and keeps hidden ticks out of an action and across a reload', async () => {
    const thin = LEF.replace('RECT 0.06 0.1 0.084 0.19', 'RECT 0.06 0.1 0.07 0.19');
    const app = await openImported({ 'tech.lef': TECH, 'cells.lef': thin });
    const { page } = app;
    const rows = () => page.getByRole('grid').getByRole('row').allInnerTexts();
    await app.button('Violations').click();
    expect((await rows())[1]).toMatch(/SAFE\s+\d \w+/);
    await page.getByLabel('Show', { exact: true }).selectOption('With violations of width');
    expect((await rows()).length).toBe(2);
    await page.getByRole('row', { name: /SAFE/ }).click();
    expect(await page.getByRole('list', { name: 'Violations' }).innerText()).toContain('width');

    await page.getByLabel('Select all').check();
    await page.getByLabel('Show', { exact: true }).selectOption('All cells');
    for (const name of ['LEFT', 'FREE']) await page.getByLabel(`Select ${name}`).check();
    await page.getByLabel('Filter the table').fill('left');
    await page.reload();
    const bar = page.getByRole('toolbar', { name: 'Selected cells' });
    expect(await bar.innerText()).toMatch(/1 selected\s+2 more hidden/);
    await app.settled();
    await app.button('Promote').click();
    await page.getByText('Done: Promote a pattern of LEFT').waitFor();
    await app.button(/more hidden/).click();
    expect(
      (await rows())
        .slice(1)
        .map((row) => /\w+( edited)?/.exec(row.replace(/\s+/g, ' '))![0])
        .sort(),
    ).toEqual(['FREE', 'LEFT edited', 'SAFE']);
  });
});
