// The user's files in the workbench: what it asks before it replaces or takes in one, and how an import is taken back.
import { cpSync, readFileSync, statSync } from 'node:fs';
import { expect } from 'vitest';
import { inputPath } from '../store/fixtures/contents.ts';
import { cellLef, contentsOf, drawn, folderWith, gds, macro, readJson } from '../support/files.ts';
import { withChromium } from '../support/outside.ts';
import { it, openImported, openServed, poll } from './set-up.ts';

withChromium('the workbench', () => {
  async function openMine() {
    const names = ['tech.lef', 'cells.lef', 'cells.gds'];
    const app = await openImported(Object.fromEntries(names.map((name) => [name, readFileSync(inputPath(name))])));
    return { ...app, dialog: app.page.getByRole('dialog') };
  }

  it('exports over no imported file, and asks before it replaces an export', async () => {
    const path = folderWith();
    cpSync(inputPath(''), path('mine'), { recursive: true });
    const inputs = ['--lef', 'mine/tech.lef', 'mine/cells.lef', '--gds', 'mine/cells.gds'];
    const { page, dialogButton, find } = await openServed(path(), ...inputs);
    const dialog = page.getByRole('dialog');
    async function exportTo(folder) {
      await dialog.getByLabel('Folder').fill(folder);
      await dialogButton('Export').click();
    }
    const before = contentsOf(path('mine'));
    await find('Export the library');
    await exportTo('mine');
    await dialog.getByRole('alert').getByText('this file was imported').waitFor();
    expect([await dialogButton('Replace').count(), contentsOf(path('mine'))]).toEqual([0, before]);

    await exportTo('out');
    const shown = await dialog.getByRole('group', { name: 'Verdict' }).getAttribute('data-verdict');
    expect(shown).toBe(readJson(path('out/report.json')).verdict);
    await dialogButton('Done').click();
    const inode = () => statSync(path('out/cells.lef')).ino;
    const first = inode();
    await find('Export the library');
    await exportTo('out');
    await dialog.getByRole('alert').getByText('it holds an exported library').waitFor();
    expect(inode()).toBe(first);
    await dialogButton('Replace').click();
    await dialogButton('Done').click();
    expect(inode()).not.toBe(first);
  });

  it('questions a foreign GDSII, removes a file, and undoes both', async () => {
    const { page, dialog, dialogButton, drop, find, region } = await openMine();
    const files = () => region('Files').getByRole('listitem').allInnerTexts();
    await drop(['sram.gds', gds.library({ SRAM: drawn() })], ['more.lef', cellLef(macro('NAND'))]);
    await dialogButton('Into the open library').click();
    await dialogButton('Import').click();
    await dialog.getByRole('alert').getByText("none of the library's cells").waitFor();
    await dialogButton('Import anyway').click();
    await poll(files).toEqual(['tech.lef', 'cells.lef', 'more.lef', 'cells.gds', 'sram.gds']);

    await find('Remove an imported file');
    await dialog.getByLabel('sram.gds').check();
    await dialogButton('Remove').click();
    await poll(files).not.toContain('sram.gds');
    await page.keyboard.press('Control+Z');
    await poll(files).toContain('sram.gds');
    await page.keyboard.press('Control+Z');
    await poll(files).toEqual(['tech.lef', 'cells.lef', 'cells.gds']);
  });

  it('proposes another folder for the masks of another file', async () => {
    const { page, dialog, dialogButton, drop, find, settled, view } = await openMine();
    const shown = page.waitForResponse('**/api/maskSheet');
    await view('Masks');
    await shown;
    const folders = [];
    for (const name of ['first.gds', 'second.gds']) {
      const made = page.waitForResponse('**/api/maskSheet');
      await drop([name, gds.library({ TOP: drawn() })]);
      await made;
      await settled();
      await find('Export the masks');
      folders.push(await dialog.getByLabel('Folder').inputValue());
      await dialogButton('Cancel').click();
    }
    expect(folders).toEqual([expect.stringMatching(/first-19_0-\w+$/), expect.stringMatching(/second-19_0-\w+$/)]);
  });
});
