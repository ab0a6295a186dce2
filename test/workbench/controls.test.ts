// Jobs that once took a flag, done with controls in Chromium, and compared with the command line.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { call } from '../support/call.ts';
import { gds } from '../support/files.ts';
import { data } from '../support/libraries.ts';
import { oneWayGds, oneWayRects } from '../support/one-way.ts';
import { scratch, withChromium, withShared } from '../support/outside.ts';
import { serve } from '../support/serve.ts';
import { it, openDemo, openStartScreen, poll, show } from './set-up.ts';

function driving(app) {
  const { page } = app;
  const field = (name) => page.getByLabel(name, { exact: true });
  return {
    field,
    figure: async (name) => Number((await page.locator(`[data-figure=${name}]`).innerText()).replace(/,/g, '')),

    /** The message that a control is marked with. */
    async errorOf(name) {
      await poll(() => field(name).getAttribute('aria-invalid')).toBe('true');
      expect(await field(name).isVisible()).toBe(true);
      return page.locator(`#${await field(name).getAttribute('aria-describedby')}`).innerText();
    },

    /** Files, after the folders that lead to them. */
    async pick(...names) {
      for (const name of names) await page.getByRole('dialog').last().getByText(name, { exact: true }).click();
      await page
        .getByRole('dialog')
        .last()
        .getByRole('button', { name: /^Choose/ })
        .click();
    },

    async exportTo(folder) {
      await app.settled();
      await app.button('Export').click();
      await field('Folder').fill(folder);
      await app.dialogButton('Export').click();
      await app.button('Done').click();
    },
  };
}

function expectSameMasks(a, b) {
  for (const name of ['masks.gds', 'layers.map', 'report.json'])
    expect(readFileSync(join(a, name), 'latin1'), name).toBe(readFileSync(join(b, name), 'latin1'));
}

withChromium('a GDSII alone', () => {
  withShared('of the public data', () => {
    it('is opened by the command line, and gives its masks for the chosen cell, layers and rule', async () => {
      const [root, file] = [scratch(), data('nangate45/NangateOpenCellLibrary.gds')];
      const map = join(root, 'names.map');
      writeFileSync(map, 'poly drawing 9 0\nmetal1 drawing 11 0\n');
      const waivers = join(root, 'known.json');
      writeFileSync(waivers, JSON.stringify([{ rule: 'conflict', cell: 'DFF_X1', reason: 'Known.' }]));
      const server = await serve([file], { cwd: root });
      onTestFinished(() => server.stop());
      const app = await show(server.url);
      const { field, errorOf, pick, exportTo } = driving(app);

      await app.region('Input').waitFor();
      expect(await errorOf('Top cell')).toMatch(/ambiguous: there are 135 top cells[^]*Choose one with “Top cell”/);
      await field('Top cell').selectOption('DFF_X1');
      await field('Layer map').click();
      await pick('names.map');
      await field('Layer').selectOption('metal1');
      await field('Joined with').selectOption('10/0');
      await field('Process').selectOption('lele');
      await field('Colouring distance, nm').fill('110');
      await app.settled();
      await app.page.locator('[data-verdict=failed]').waitFor();
      await field('Waivers').click();
      await pick('known.json');
      await app.page.locator('[data-verdict=clean]').waitFor();
      await app.page.reload();
      await app.canvas('Masks of DFF_X1').waitFor();
      await exportTo('shown');

      const flags = { gds: [file], top: 'DFF_X1', layerMap: map, layer: 'metal1,10/0', distance: 110, jobs: 1 };
      await call('decompose', { ...flags, waivers, process: 'lele', out: join(root, 'typed') });
      expectSameMasks(join(root, 'shown'), join(root, 'typed'));

      await app.find('Check files');
      await app.dialogButton('Masks').click();
      const inDialog = (name) => app.page.getByRole('dialog').getByLabel(name, { exact: true });
      await inDialog('GDSII').click();
      await pick('shown', 'masks.gds');
      await inDialog('Process').selectOption('lele');
      await app.dialogButton('Check').click();
      await poll(() => inDialog('Layer').getAttribute('aria-invalid')).toBe('true');
      await inDialog('Layer').fill('11/0,10/0');
      await inDialog('Colouring distance').fill('400');
      await app.dialogButton('Check').click();
      await app.page.getByRole('list', { name: 'Violations' }).waitFor();
      expect(await inDialog('Verdict').getAttribute('data-verdict')).toBe('failed');

      await app.dialogButton('Done').click();
      await app.find('Close the GDSII');
      await app.button(/Make masks/).click();
      await pick('masks.gds');
      await app.canvas('Masks of DFF_X1').waitFor();
    });
  });

  it('is dropped on the start screen, is recoloured, and keeps the rules of each file and layer', async () => {
    const app = await openStartScreen();
    const { page } = app;
    const { field, errorOf, figure } = driving(app);
    await app.button(/Make masks/).waitFor();
    const bar = (x, layer) => gds.rect([x, 0, x + 18, 200], layer);
    const colored = gds.library({ TOP: [bar(0, [19, 101]), bar(36, [19, 102]), bar(72, [19, 103]), bar(0, [20, 0])] });
    await app.drop(['colored.gds', colored]);
    await field('Layer').selectOption('19/0');
    await app.region('Input').getByRole('button', { name: 'Input' }).click();
    await field('Process').selectOption('lele');
    expect(await errorOf('Replace given masks')).toContain('Give more “Masks”, or turn on “Replace given masks”.');
    expect(await field('Masks').getAttribute('aria-invalid')).toBe('true');

    // The answer comes while the user is typing.
    const held = gate();
    await page.route('**/api/runMasks', (route) => held.promise.then(() => route.continue()), { times: 1 });
    const asked = page.waitForRequest('**/api/runMasks');
    await field('Replace given masks').check();
    await asked;
    const distance = field('Colouring distance, nm');
    await distance.pressSequentially('10');
    held.resolve();
    await distance.pressSequentially('0', { delay: 50 });
    await app.settled();
    expect([await distance.inputValue(), await figure('conflicts')]).toEqual(['100', 1]);
    expect(await page.locator('[aria-invalid=true]').count()).toBe(0);

    await distance.blur();
    await distance.fill('20');
    await poll(() => figure('conflicts')).toBe(0);
    await page.keyboard.press('Control+Z');
    await app.settled();
    expect([await distance.inputValue(), await figure('conflicts')]).toEqual(['100', 1]);

    await field('Layer').selectOption('20/0');
    await field('Process').selectOption('lele');
    expect(await distance.inputValue()).toBe('');
    await field('Layer').selectOption('19/0');
    await app.drop(['lines.gds', oneWayGds(oneWayRects({ tracks: 2, wiresPerTrack: 2 }))]);
    await app.canvas('Masks of top').waitFor();
    await app.drop(['colored.gds', colored]);
    await app.canvas('Masks of TOP').waitFor();
    expect([await distance.inputValue(), await figure('conflicts')]).toEqual(['100', 1]);
  });
});

function gate() {
  let resolve;
  return { promise: new Promise((done) => (resolve = done)), resolve };
}

withChromium('the controls of a library', () => {
  it("export a tab's own masks whatever other tabs have made, and take the flags of migrate, export and check", async () => {
    const app = await openDemo();
    const { page, root, server } = app;
    const { field, errorOf, pick, exportTo } = driving(app);
    const library = join(root, 'demo.swlib');
    await app.view('Masks');
    await app.find('Masks of all cells');
    await page.getByRole('textbox', { name: 'Cells', exact: true }).fill('NAND* XOR*');
    await field('Layer').selectOption('M1');
    await field('Process').selectOption('lele');
    await field('Masks').fill('3');
    await app.settled();

    // More of them than the workbench holds the masks of.
    const headers = { Authorization: `Bearer ${new URL(server.url).searchParams.get('token')}` };
    for (const viewer of 'abcdefgh') {
      const request = { library, viewer, source: { kind: 'cell', cell: 'INV_X1' }, settings: {} };
      const answer = await page.request.post(new URL('/api/runMasks', server.url).href, { headers, data: request });
      expect(await answer.text()).toContain('"summary"');
    }
    await exportTo('shown');
    const flags = { cells: ['NAND*', 'XOR*'], layer: 'M1', masks: 3, jobs: 1 };
    writeFileSync(join(root, 'copy.swlib'), readFileSync(library));
    await call('decompose', { ...flags, library: join(root, 'copy.swlib'), out: join(root, 'typed') });
    expectSameMasks(join(root, 'shown'), join(root, 'typed'));

    await app.view('Rules');
    await field('pins.sameMaskSpacing').fill('100');
    await app.find('Apply these rules');
    await app.view('Masks');
    const distance = () => field('Colouring distance, nm').getAttribute('placeholder');
    await poll(distance).toBe('100');
    await page.keyboard.press('Control+Z');
    await poll(distance).toBe('49');
    expect(await field('Masks').inputValue()).toBe('3');

    await app.view('Migration');
    await field('Trade-off').fill('much');
    expect(await errorOf('Trade-off')).toBe('“Trade-off”: must be a number.');
    await field('Trade-off').fill('0.5');
    await page.getByRole('textbox', { name: 'Cells', exact: true }).fill('INV_X1');
    await page.reload();
    await app.button('Migrate the chosen cells').click();
    expect([await app.number('Migrated'), await field('Trade-off').inputValue()]).toEqual([1, '0.5']);

    await app.view('Library');
    await app.button('Export').click();
    const options = page.getByText(/^Options, for this export/);
    await options.click();
    await field('Masks').selectOption('3');
    await field('cut').check();
    await options.click();
    await app.dialogButton('Export').click();
    expect(await errorOf('Cures')).toContain('set “Masks” to 2');
    await field('cut').uncheck();
    await app.dialogButton('Export').click();
    await app.button('Done').click();
    expect(JSON.parse(readFileSync(join(root, 'demo-out/rules.json'), 'utf8')).pins.masks).toBe(3);

    await app.find('Check files');
    await app.dialogButton('Check').click();
    expect(await errorOf('Library file')).toContain('Give the LEF, or a “Library file”.');
    await field('Library file').fill('../outside.swlib');
    await app.dialogButton('Check').click();
    await poll(() => errorOf('Library file')).toContain('outside the served folder');
    await field('Library file').fill('');
    await field('LEF').click();
    await pick('demo-out', 'tech.lef', 'cells.lef');
    await field('Allow native conflicts').check();
    await app.dialogButton('Check').click();
    const lef = ['tech.lef', 'cells.lef'].map((name) => join(root, 'demo-out', name));
    const { verdict } = await call('check', { lef, allowNative: true, jobs: 1 });
    expect(await page.getByRole('dialog').getByLabel('Verdict').getAttribute('data-verdict')).toBe(verdict);
  });
});
