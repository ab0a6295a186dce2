// Six journeys through the workbench, in Chromium, with the real store and engines.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { fromNm } from '../../src-main/base/units.ts';
import { onLayer, rectsOf } from '../../src-main/db/cell.ts';
import { subtract, union } from '../../src-main/geometry/region.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { call } from '../support/call.ts';
import { folderWith } from '../support/files.ts';
import { data, LIBRARIES } from '../support/libraries.ts';
import { withChromium, withShared } from '../support/outside.ts';
import { runs } from '../support/runs.ts';
import { analysedDemo, it, openDemo, openImported, openServed, openStartScreen, poll } from './set-up.ts';

const WORST = 'DFFASRHQNx1_ASAP7_75t_R';

/** A LEF with only some of its cells, since analysing all takes long. */
function lefWith(path, isKept) {
  let [index, count] = [0, 0];
  const lef = readFileSync(path, 'utf8').replace(/^MACRO (\S+)[^]*?^END \1$/gm, (macro, name) => {
    if (!isKept(name, index++)) return '';
    count++;
    return macro;
  });
  return { lef, count };
}

withChromium('the workbench', () => {
  let app;

  const text = (role, name) => app.page.getByRole(role, { name, exact: true }).innerText();

  async function exportTo(out) {
    await app.page.getByRole('banner').getByRole('button', { name: 'Export', exact: true }).click();
    await app.page.getByLabel('Folder').fill(out);
    await app.dialogButton('Export').click();
    await app.dialogButton('Done').waitFor();
    const said = await app.page.getByRole('dialog').innerText();
    await app.dialogButton('Done').click();
    return said;
  }

  /** How much of the canvas around a point has about this colour. */
  async function shareOfColor([red, green, blue], point, reach = 14) {
    const [[x, y], box] = [await app.onScreen(point), await app.canvas().boundingBox()];
    const pixels = await app
      .canvas()
      .locator('canvas')
      .first()
      .evaluate(
        (canvas, area) => [...canvas.getContext('2d').getImageData(...area).data],
        [x - box.x - reach, y - box.y - reach, 2 * reach, 2 * reach],
      );
    const like = pixels.filter(
      (_, i) => i % 4 === 0 && Math.hypot(pixels[i] - red, pixels[i + 1] - green, pixels[i + 2] - blue) < 30,
    );
    return (4 * like.length) / pixels.length;
  }

  withShared('with ASAP7', () => {
    it('1: imports it, shows the progress, sorts by weakest access and opens the worst cell', async () => {
      const isKept = (name, i) => i % runs(10, 1) === 0 || name === WORST;
      const [tech, cells] = LIBRARIES.asap7.lef;
      const { lef, count } = lefWith(cells, isKept);
      app = await openStartScreen();
      const { page } = app;
      await app.button(/^Import/).click();
      await app.drop(tech, [basename(cells), lef], ...LIBRARIES.asap7.gds);
      const progress = page.waitForFunction(
        (total) =>
          new RegExp(`pin access \\d+ of ${total}`).test(document.querySelector('body > * > footer').textContent),
        count,
      );
      await app.dialogButton('Import').click();
      await progress;
      await app.settled();
      expect(await app.figure('With access').innerText()).toBe(`${count - 1}/${count}`);

      await app.button('Valid access').click();
      const rows = page.getByRole('grid').locator('tbody').getByRole('row');
      const shares = (await rows.locator('.share').allInnerTexts()).map(parseFloat);
      expect(shares.length).toBeGreaterThan(15);
      // The worst tenth of the library comes first.
      expect(shares[Math.floor(count / 10)]).toBeLessThan(20);
      expect(shares).toEqual(shares.toSorted((a, b) => a - b));
      await rows.first().dblclick();
      await app.canvas(WORST).waitFor();
      await app.settled();
      expect(await app.number('Valid')).toBe(0);
      expect(await text('group', 'What forbids it')).toMatch(/via\.sameMaskDistance.*odd cycle/s);
    });
  });

  it('2: solves picked hit points, draws the rule that forbids an impossible set, and promotes a pattern', async () => {
    app = await openDemo();
    await app.openCell('NAND2_X1');
    const { page } = app;
    await page.keyboard.press('p');
    // The left half of a hit point sends its wire to the left.
    for (const point of [
      [91, 216],
      [187, 312],
      [245, 72],
    ])
      await app.click(point);
    await page.getByText('Your picks, solved').waitFor();
    for (const name of ['A leaves left', 'B leaves left', 'Y leaves right'])
      expect(await app.button(name).getAttribute('aria-pressed')).toBe('true');
    expect(await shareOfColor([224, 32, 47], [96, 216], 24)).toBe(0);

    // B's wire would now run into A's.
    await app.click([187, 216]);
    await app.button('A leaves right').click();
    await page.getByText('No access pattern has these picks').waitFor();
    await app.settled();
    expect(await text('group', 'What forbids it')).toMatch(/access\.onTrackSpace.*wire of A.*wire of B.*32 nm/s);
    expect(await shareOfColor([224, 32, 47], [96, 216], 24)).toBeGreaterThan(0.02);
    expect(await app.button('Promote').isDisabled()).toBe(true);

    await page.getByLabel('Hit point of B').selectOption({ index: 4 });
    await page.getByText('Your picks, solved').waitFor();
    await app.button('Promote').click();
    await page.getByText('On M2 already: A, B and Y.').waitFor();
    expect(await text('region', 'Checks')).toContain('no new violation');
  });

  it('3: stretches a pin, breaks an odd cycle, marks a short, undoes it after a restart, and exports', async () => {
    const root = folderWith({ 'demo.swlib': await analysedDemo() })();
    app = await openServed(root, '--demo');
    await app.openCell('NAND2_X1');
    const valid = await app.number('Valid');
    await app.click([192, 240]);
    await app.drag([192, 324], [192, 372]);
    await app.settled();
    expect(await app.number('Valid')).toBeGreaterThan(valid);

    await app.openCell('NOR3_X1');
    expect(await text('list', 'Conflicts')).toContain('Odd cycle');
    await app.drag([96, 336], [96, 312], { during: () => poll(() => app.number('Conflicts')).toBe(0) });
    await app.settled();
    expect(await text('region', 'Checks')).toContain('no new violation');

    await app.click([192, 336]);
    await app.drag([204, 336], [280, 336], { during: () => app.page.getByText('Short between B and C.').waitFor() });
    await app.page.keyboard.press('Escape');
    await app.page.getByText('Saved', { exact: true }).waitFor();
    await app.settled();
    expect(await shareOfColor([217, 74, 0], [278, 336])).toBeGreaterThan(0.02);
    expect(await exportTo('shorted')).toContain('Failed:');
    expect(readFileSync(join(root, 'shorted/report.html'), 'utf8')).toContain('Short between B and C.');

    await app.page.goto('about:blank');
    await app.server.stop('SIGKILL');
    app = await openServed(root, '--library', 'demo.swlib');
    await app.openCell('NOR3_X1');
    expect(await text('region', 'Checks')).toContain('Short between B and C.');
    await app.page.keyboard.press('Control+Z');
    await poll(() => text('region', 'Checks')).toContain('no new violation');

    expect(await exportTo('out')).toMatch(/Findings:.*Editing changed 2 cells/s);
    const [tech, cells, gds] = ['tech.lef', 'cells.lef', 'cells.gds'].map((name) =>
      readSource(join(root, 'out', name)),
    );
    const { library } = loadLibrary({ lef: [tech, cells], gds: [gds], rules: 'auto' });
    const inNm = (...rect) => rect.map(fromNm);
    for (const [name, pin, rect, freed] of [
      ['NAND2_X1', 'B', inNm(180, 156, 204, 372), inNm(180, 372, 204, 396)],
      ['NOR3_X1', 'A', inNm(84, 180, 108, 396), inNm(84, 396, 108, 420)],
      ['NOR3_X1', 'B', inNm(180, 252, 204, 420), inNm(204, 252, 276, 420)],
    ]) {
      const cell = library.cells.find((other) => other.name === name);
      const drawn = rectsOf(onLayer(cell.layout, 'M1').filter(({ mask }) => !mask));
      expect(union(rectsOf(cell.pins.find((other) => other.name === pin).shapes))).toEqual([rect]);
      expect(subtract([rect, freed], drawn)).toEqual([freed]);
    }
  });

  it('4: abuts two cells, shows their conflict, and clears it by a flip', async () => {
    app = await openDemo();
    await app.view('Abutment');
    await app.page.getByRole('combobox', { name: 'Left cell' }).selectOption('BUF_X2');
    await app.page.getByRole('combobox', { name: 'Right cell' }).selectOption('INV_X2');
    expect(await app.number('Conflicts')).toBe(1);
    await app.page.getByText(/of the left cell and .* of the right cell are \d+ nm apart on one mask/).waitFor();

    await app.page.getByRole('region', { name: 'Right cell' }).getByRole('button', { name: 'Flip' }).click();
    expect(await app.number('Conflicts')).toBe(0);
    await app.page.keyboard.press(']');
    expect(await app.number('Conflicts')).toBe(1);
    await app.drag([144, 288], [240, 288]);
    expect([await app.number('Gap'), await app.number('Conflicts')]).toEqual([96, 0]);
  });

  withShared('with a routed design', () => {
    it('5: steps to a conflict, fixes some by hand, legalises a row and the rest, and exports it clean', async () => {
      const def = data('designs/nangate45/gcd_routed.def');
      const words = new Set(readFileSync(def, 'utf8').split(/\s+/));
      const { lef } = lefWith(data('nangate45/Nangate45.lef'), (name) => runs(words.has(name), true));
      app = await openImported({ 'Nangate45.lef': lef });
      const { page, root } = app;
      await app.drop(def);
      await app.canvas('Row').waitFor();
      await app.settled();
      const conflicts = () => app.number('Conflicts');
      const illegal = () => page.getByText('Overlaps, shorts and others').locator('+ dd').innerText();
      const first = await conflicts();
      expect(first).toBeGreaterThan(100);

      /** Tries a fix at one conflict after another, and takes back those that do not help. */
      async function fixOne(attempt) {
        const before = await conflicts();
        for (let tries = 0; tries < 60; tries++) {
          await page.keyboard.press('n');
          if (await app.button('Flip').last().isDisabled()) continue;
          const wire = await text('group', 'Wirelength');
          if (!(await attempt(before))) continue;
          await page.getByText('Saved', { exact: true }).waitFor();
          await app.settled();
          if ((await conflicts()) < before && (await illegal()) === '0')
            return expect(await text('group', 'Wirelength')).not.toBe(wire);
          await page.keyboard.press('Control+Z');
          await poll(() => text('group', 'Wirelength')).toBe(wire);
          expect(await conflicts()).toBe(before);
        }
        throw new Error('No conflict could be fixed in this way.');
      }
      await fixOne(() => page.keyboard.press('m').then(() => true));
      await fixOne(async (before) => {
        const [x, y] = /\((\S+), (\S+)\)/
          .exec(await text('region', 'Selection'))
          .slice(1)
          .map(Number);
        let helps;
        // The counts follow the drag, before anything is stored.
        const during = async () => {
          helps = (await conflicts()) < before && (await illegal()) === '0';
          if (!helps) await page.keyboard.press('Escape');
        };
        await app.drag([x + 150, y + 700], [x + 340, y + 700], { label: 'Row', during });
        return helps;
      });

      await page.keyboard.press('n');
      await app.settled();
      expect(await text('region', 'Row')).not.toContain('\n0 violations');
      await page.emulateMedia({ reducedMotion: 'no-preference' });
      const pictures = await app
        .canvas('Row')
        .locator('canvas')
        .first()
        .evaluateHandle((canvas) => {
          const seen = new Set();
          const look = () => seen.add(canvas.toDataURL()).size < 8 && requestAnimationFrame(look);
          look();
          return seen;
        });
      await app.button('Legalise row').click();
      await page.getByText(/Legalised a row: \d+ cells flipped or moved/).waitFor();
      await app.settled();
      expect(await text('region', 'Row')).toContain('\n0 violations');
      // Besides the first picture and the last, there were cells on their way.
      expect(await pictures.evaluate((seen) => seen.size)).toBeGreaterThan(2);

      await page.emulateMedia({ reducedMotion: 'reduce' });

      // What has been kept up move by move is what a check of the whole finds.
      const kept = await conflicts();
      await app.find('Check the design again');
      await app.settled();
      expect(await conflicts()).toBe(kept);

      await app.button('Legalise all').click();
      await page.getByText('the placement is legal, and no two cells conflict').waitFor();
      await app.button('Before').click();
      expect(await conflicts()).toBe(first);
      expect(await exportTo('out')).toMatch(/Findings:.*native conflict/);
      const out = (name) => join(root, 'out', name);
      const args = { lef: [out('tech.lef'), out('cells.lef')], def: out('design.def'), allowNative: true };
      // The nets of the cells that moved are to be routed again.
      expect(await call('check', args)).toMatchObject({ verdict: 'findings', design: { violations: 0, conflicts: 0 } });
    });
  });

  it('6: shows which cells a rule changes, cancels a job, and loses nothing to a broken file', async () => {
    app = await openDemo();
    const { page, root } = app;
    await app.view('Rules');
    await page.getByLabel('pins.sameMaskSpacing').fill('0.049');
    expect(await page.getByRole('alert').innerText()).toContain('looks like µm');
    await page.getByLabel('pins.sameMaskSpacing').fill('24');
    await page.getByRole('list', { name: 'Cells that change' }).waitFor();
    expect(await text('list', 'Cells that change')).toMatch(/NOR3_X1\s+Native conflicts 1 → 0/);
    expect(await text('list', 'Cells that change')).not.toContain('FILL_X1');
    await app.button('Apply').click();
    await page.getByText(/with changes in rules.json \(illustrative/).waitFor();
    await app.view('Library');
    await app.settled();
    expect(await app.figure('Two-colourable').innerText()).toBe('24/24');

    // One MILP for each of a hundred thousand combinations is a job long enough to cancel.
    await page.getByLabel('Select all').check();
    await page.getByLabel('Engine').selectOption('milp');
    await app.button('Count access').click();
    await page.getByRole('progressbar', { name: 'Pin access' }).waitFor();
    await app.button('Cancel').click();
    await app.settled();
    expect(await page.getByRole('grid').innerText()).not.toContain('milp');

    const stored = readFileSync(join(root, 'demo.swlib'));
    const lef = readFileSync(new URL('../../resources/demo/cells.lef', import.meta.url), 'utf8');
    for (const [file, message] of [
      [['cut.lef', lef.slice(0, 5000)], /cut\.lef:\d+: .*cut off/s],
      [['noise.gds', 'no stream at all'], /noise\.gds: byte 0/],
      [
        [
          'bad.def',
          'VERSION 5.8 ;\nDESIGN bad ;\nUNITS DISTANCE MICRONS 1000 ;\nCOMPONENTS 1 ;\n- u1 NOPE + PLACED ( 0 0 ) N ;\nEND COMPONENTS\nEND DESIGN\n',
        ],
        /bad\.def:5: .*NOPE/,
      ],
      [['fake.swlib', 'x'.repeat(2000)], /fake\.swlib.*not a Sidewall library/],
    ]) {
      await app.drop(file);
      expect(await page.getByRole('alert').innerText()).toMatch(message);
      await page.getByRole('alert').getByRole('button', { name: 'Dismiss' }).click();
    }
    expect(readFileSync(join(root, 'demo.swlib')).equals(stored)).toBe(true);
    await page.keyboard.press('Control+Z');
    await poll(() => app.figure('Two-colourable').innerText()).toBe('20/24');
  });
});
