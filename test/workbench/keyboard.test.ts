// The workbench without a mouse, and with long names, in Chromium.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { withChromium } from '../support/outside.ts';
import { SMALL_DEF, SMALL_LEF } from '../support/small-routing.ts';
import { demoFiles, it, openDemo, openImported, openStartScreen, poll } from './set-up.ts';

function keyboardOf({ page, canvas }) {
  const dialog = page.getByRole('dialog').last();
  const focused = () =>
    page.evaluate(() => {
      const { activeElement: element } = document;
      const name = element.ariaLabel ?? (element.labels?.[0] ?? element).textContent.trim().slice(0, 40);
      return `${element.role ?? element.localName} ${name}`;
    });
  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }
  return {
    dialog,
    focused,
    press,
    type: (text) => page.keyboard.type(text),
    highlighted: () => dialog.getByRole('option', { selected: true }).innerText(),
    centre: async (label?) => {
      const [x0, y0, x1, y1] = (await canvas(label).getAttribute('data-window')).split(' ').map(Number);
      return [(x0 + x1) / 2, (y0 + y1) / 2];
    },
    async tabTo(wanted, key = 'Tab') {
      for (let i = 0; i < 80 && (await focused()) !== wanted; i++) await press(key);
      expect(await focused()).toBe(wanted);
    },
  };
}

withChromium('the keyboard', () => {
  it('keeps its focus through lists, menus, dialogs and fields, pans, and is explained for each view', async () => {
    const app = await openDemo();
    const { page } = app;
    const { dialog, focused, press, type, highlighted, centre, tabTo } = keyboardOf(app);
    async function help() {
      await press('?');
      const text = await dialog.innerText();
      await press('Escape');
      return text;
    }

    // The rows that scroll out of the table are removed, and Enter removes the table.
    expect(await focused()).toBe('grid Cells of the library');
    expect(await help()).toMatch(/^(?![^]*(Zoom|Ruler|Pan|wire))[^]*Tick a range/);
    await press('End', 'Home', 'ArrowDown');
    const second = await page.getByRole('row', { selected: true }).locator('b').innerText();
    expect(await focused()).toBe('grid Cells of the library');
    await press('Enter');
    await poll(focused).toBe(`application ${second}`);
    expect(await help()).toMatch(/^(?![^]*Tick a range)[^]*Nudge left[^]*Select a whole wire/);
    await tabTo('listbox Cells', 'Shift+Tab');
    await press('ArrowDown', 'Enter', 'ArrowUp');
    expect([await focused(), await app.canvas(second).count()]).toEqual(['listbox Cells', 0]);

    await press('Control+K');
    await type('no such thing');
    await page.getByText('Nothing has this in its name.').waitFor();
    await press('Enter', 'Control+A');
    await type('inv_x');
    await poll(highlighted).toMatch(/INV_X1$/);
    await press('ArrowDown', 'Enter');
    await app.canvas('INV_X2').waitFor();
    expect(await focused()).toBe('listbox Cells');

    // A field keeps plain keys and its text.
    await press('Shift+Tab', 'n', 'Escape');
    expect([await focused(), await page.getByLabel('Filter the cell list').inputValue()]).toEqual([
      'application INV_X2',
      'n',
    ]);

    const [x, y] = await centre();
    await press('ArrowRight', 'ArrowUp');
    const panned = await centre();
    expect([panned[0] > x, panned[1] > y]).toEqual([true, true]);
    await press('s', 'Control+ArrowLeft', 'Control+ArrowDown');
    expect((await centre()).map(Math.round)).toEqual([x, y].map(Math.round));
    const left = page.getByRole('textbox', { name: 'Left' });
    const before = Number(await left.inputValue());
    await press('ArrowRight');
    await poll(async () => Number(await left.inputValue())).toBeGreaterThan(before);
    expect((await centre()).map(Math.round)).toEqual([x, y].map(Math.round));

    // The button is disabled by what it does.
    await tabTo('button Revert to the imported cell', 'Shift+Tab');
    await press('Enter');
    await app.settled();
    expect(await page.locator('.stage > .toolbar').evaluate((bar) => bar === document.activeElement)).toBe(true);

    await app.canvas().focus();
    await page.getByRole('menuitem', { name: 'File' }).focus();
    await press('ArrowRight', 'Enter');
    await poll(focused).toMatch(/^menuitem Undo/);
    await press('ArrowRight');
    await page.getByRole('menu', { name: 'View' }).waitFor();
    await poll(focused).toMatch(/^menu/);
    await type('lib');
    await poll(focused).toMatch(/^menuitem Library view/);
    await press('Enter');
    await poll(focused).toBe('grid Cells of the library');

    await page.setViewportSize({ width: 1024, height: 700 });
    onTestFinished(() => page.setViewportSize({ width: 1440, height: 900 }));
    const exports = { 3: 'Export the library', 6: /^Export the migrated/, 7: /^Export the masks/, 4: /^Export design/ };
    for (const [key, name] of Object.entries(exports)) {
      await press(key);
      await app.canvas().waitFor();
      await app.settled();
      expect(await page.locator('body').evaluate((body) => body.scrollWidth), key).toBe(1024);
      const from = await centre();
      await press('Control+ArrowRight');
      expect(await centre(), key).not.toEqual(from);
      await press('Control+E');
      expect(await dialog.getAttribute('aria-label')).toMatch(name);
      await press('Escape');
      await poll(focused).toMatch(/^application/);
    }
  });

  it('imports, edits, legalises and exports into a new folder', async () => {
    const app = await openStartScreen();
    const { page } = app;
    const { dialog, focused, press, type, highlighted, tabTo } = keyboardOf(app);
    const root = (await page.getByText(/^Serving /).innerText()).replace('Serving ', '');
    for (const [name, text] of Object.entries({ ...SMALL_LEF, 'small.def': SMALL_DEF }))
      writeFileSync(join(root, name), text);

    await press('Control+I');
    await tabTo('button Add files…');
    await press('Enter');
    await poll(highlighted).toMatch(/\.lef/);
    for (const name of Object.keys(SMALL_LEF)) {
      await press('Control+A');
      await type(`${name} `);
    }
    await press('Enter');
    await poll(focused).toBe('button Add files…');
    await poll(() => app.dialogButton('Import').isEnabled()).toBe(true);
    await tabTo('button Import');
    await press('Enter');
    await poll(focused).toBe('grid Cells of the library');
    await app.settled();

    await press('Home', 'Enter');
    await poll(focused).toMatch(/^application/);
    await press('Shift+D');
    await tabTo('input Right');
    const right = Number(await page.getByRole('textbox', { name: 'Right' }).inputValue());
    await type(String(right + 8));
    await press('Escape');
    await page.getByRole('button', { name: /^Undo: Stretch in/ }).waitFor();
    await press('Delete');
    await page.getByRole('button', { name: /^Undo: Delete in/ }).waitFor();

    await press('Control+D');
    await poll(highlighted).toMatch(/^small\.def/);
    await press('Enter');
    await app.canvas('small.def').waitFor();
    await app.settled();
    // The cross is panned until it is over an instance.
    await tabTo('application Row');
    for (let step = 0; step < 30 && (await app.button('Flip').first().isDisabled()); step++)
      await press('ArrowLeft', 'Enter');
    await press('m');
    await page.getByRole('button', { name: /^Undo: Flip/ }).waitFor();
    await app.settled();
    await press('Shift+L');
    await app.settled();

    await press('Control+E');
    await tabTo('button Browse…');
    await press('Enter');
    await poll(highlighted).toMatch(/This folder/);
    await tabTo('button New folder', 'Shift+Tab');
    await press('Enter');
    const refusals = { '': 'needs a name', '../up': 'slash', '..': 'dot', 'small.def': 'already there' };
    for (const [name, why] of Object.entries({ ...refusals, ['x'.repeat(300)]: 'too long' })) {
      await page.getByLabel('Name of the new folder').fill(name);
      await press('Enter');
      await dialog.getByRole('alert').getByText(why).waitFor();
    }
    expect(existsSync(join(root, '../up'))).toBe(false);
    await page.getByLabel('Name of the new folder').fill('release 1');
    await press('Enter');
    await poll(focused).toBe('input Filter');
    await press('Backspace');
    await dialog.getByRole('option', { name: 'release 1' }).waitFor();
    await press('ArrowDown', 'Enter');
    await poll(() => dialog.getByRole('option').count()).toBe(1);
    await press('Enter');
    await poll(focused).toBe('button Browse…');
    await press('Shift+Tab', 'Enter');
    await poll(focused).toBe('button Done');
    await press('Enter');
    await poll(focused).toMatch(/^application/);
    expect(readdirSync(join(root, 'release 1'))).toContain('report.json');
    expect(readFileSync(join(root, 'release 1/design.def'), 'utf8')).toContain('END COMPONENTS');
  });
});

withChromium('long cell names', () => {
  it('show what tells them apart, and are found, named and copied in full', async () => {
    const PREFIX = 'sky130_fd_sc_hd__';
    const files = demoFiles('tech.lef', 'cells.lef');
    const macros = String(files['cells.lef']).match(/^MACRO ((?:INV|NAND2)_X\d)$[^]*?^END \1$/gm);
    const lef = macros.join('\n').replace(/\b(INV|NAND2)_X\d/g, `${PREFIX}$&`);
    const { page } = await openImported({ ...files, 'cells.lef': lef });
    const name = `${PREFIX}NAND2_X1`;
    await page.getByLabel('Filter the cell list').fill(name);
    await page.keyboard.press('Control+K');
    await page.keyboard.type(name);
    for (const list of [page.getByRole('navigation'), page.getByRole('grid'), page.getByRole('dialog')]) {
      const shown = list.getByTitle(name, { exact: true }).last();
      const widths = await shown.evaluate((element) =>
        [element, element.firstElementChild].map((part) => {
          const range = document.createRange();
          range.selectNodeContents(part);
          return range.getBoundingClientRect().width;
        }),
      );
      expect([await shown.innerText(), widths[0] > 40 && widths[0] < 90, widths[1]]).toEqual([name, true, 0]);
    }
    expect(await page.getByRole('dialog').getByRole('option', { name }).count()).toBe(1);
  });
});
