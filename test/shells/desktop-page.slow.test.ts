// Whole jobs on the desktop: the real page, shell and store, with the stand-in for Electron between them.
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, expect, it, onTestFinished } from 'vitest';
import { FORMAT_VERSION } from '../../src-main/store/schema.ts';
import { faultsIn } from '../store/crash/process.ts';
import { UNPRIVILEGED, withFaults, withPermissions } from '../store/crash/tools.ts';
import { fixturePath } from '../store/fixtures/contents.ts';
import { launch } from '../support/browser.ts';
import { contentsOf } from '../support/files.ts';
import { scratch, withChromium } from '../support/outside.ts';
import { SMALL_DEF, SMALL_LEF } from '../support/small-routing.ts';
import { poll } from '../workbench/set-up.ts';
import { openDesktop } from './desktop-page.ts';

withChromium('the desktop', () => {
  const errors = [];
  let browser;
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  async function open(args?, options?) {
    const app = await openDesktop((browser ??= await launch()), errors, args, options);
    const item = async (label) => (await app.seen()).items.find((item) => item.label?.match(label));
    /** `paths` answer the system's dialog. */
    async function choose(label, ...paths) {
      await poll(() => item(label)).toMatchObject({ enabled: true });
      if (paths.length > 0) await app.ask('answerDialog', ...paths);
      await app.ask('clickMenu', (await item(label)).label);
    }
    const alert = (text) => app.page.getByRole('alert').filter({ hasText: text }).waitFor();
    return { ...app, item, choose, alert };
  }

  it('takes dropped paths, and works by its own menus and dialogs', async () => {
    const folder = join(scratch(), 'R&D cells');
    const at = (name) => join(folder, name);
    mkdirSync(folder);
    for (const [name, text] of Object.entries(SMALL_LEF)) writeFileSync(at(name), text);
    const app = await open();
    const { page, item, choose, alert } = app;
    const lastDialog = async () => (await app.seen()).dialogs.at(-1);
    await app.button(/^Import/).waitFor();
    expect(await page.getByRole('menubar').count()).toBe(0);

    await choose('Open a library');
    await poll(lastDialog).toMatchObject({ title: 'Open a library', properties: ['openFile'] });
    await app.dropPaths(folder);
    await alert(/R&D cells: .*folder/);
    await app.dropPaths(at('absent.lef'));
    await alert(/absent\.lef: /);

    await app.dropPaths(...Object.keys(SMALL_LEF).map(at));
    await poll(() => page.getByLabel('Library file').inputValue()).toMatch(folder);
    const library = await page.getByLabel('Library file').inputValue();
    // A dialog of the page does not cover the system's menus.
    await poll(() => item('Open the demo')).toMatchObject({ enabled: false });
    await app.dialogButton('Import').click();
    await page.getByRole('grid').waitFor();
    await app.settled();
    expect((await app.seen()).recent).toEqual([library]);

    // What is dragged out of an archive or a mail has no path.
    await app.drop(['small.def', SMALL_DEF]);
    await app.canvas('small.def').waitFor();
    await poll(() => item('Placement view')).toMatchObject({ checked: true, accelerator: 'CmdOrCtrl+4' });

    await choose('Cell view');
    await choose('Add a rectangle');
    await choose(/^Undo: Draw in/);
    await poll(() => item(/^Redo: Draw in/)).toMatchObject({ enabled: true });

    await choose('Save the view as SVG', at('view.svg'));
    await page.getByText(`Saved ${at('view.svg')}`).waitFor();
    expect(readFileSync(at('view.svg'), 'utf8')).toContain('<svg');
    expect((await lastDialog()).defaultPath).toMatch(folder);
    // GTK's dialog does not add the extension.
    await choose('Save the view as PNG', at('picture'));
    await page.getByText(`Saved ${at('picture.png')}`).waitFor();
    await choose('Save the view as SVG', at('view'));
    await poll(lastDialog).toMatchObject({ defaultPath: at('view.svg') });

    await choose('Export the library');
    await app.ask('answerDialog', at('out'));
    await app.dialogButton('Browse…').click();
    await poll(() => page.getByLabel('Folder').inputValue()).toBe(at('out'));
    await app.dialogButton('Export').click();
    await app.dialogButton('Done').click();
    expect(readdirSync(at('out'))).toContain('cells.lef');

    await choose('Close the library');
    await app.button(/^Import/).waitFor();
    await choose('Open a library', library);
    await page.getByRole('contentinfo').getByTitle(library).waitFor();
    expect((await app.seen()).errors).toEqual([]);
  });

  function shelf() {
    const folder = scratch();
    copyFileSync(fixturePath(FORMAT_VERSION), join(folder, 'cells.swlib'));
    return { folder, library: join(folder, 'cells.swlib'), before: contentsOf(folder) };
  }

  /** The library opens and is analysed, an edit is taken back with the reason, and only another place takes an export. */
  async function expectRefusals({ folder, before }, app, ofEdit, ofExport) {
    const { page, choose, alert } = app;
    await page.getByRole('group', { name: 'Verdict' }).waitFor();
    await app.settled();
    await choose('Cell view');
    await app.canvas().waitFor();
    const undo = await app.item(/^Undo/);
    await choose('Add a rectangle');
    await alert(ofEdit);
    await app.settled();
    expect([await app.region('Selection').count(), await app.item(/^Undo/)]).toEqual([0, undo]);
    expect(await page.getByRole('contentinfo').innerText()).not.toMatch(/Saved/);

    await choose('Save the view as SVG', join(folder, 'view.svg'));
    await alert(new RegExp(`view.svg.*${ofExport}`));
    await choose('Export the library');
    await app.dialogButton('Export').click();
    await page.getByRole('dialog').getByRole('alert').getByText(ofExport).waitFor();
    const out = join(scratch(), 'out');
    await page.getByLabel('Folder').fill(out);
    await app.dialogButton('Export').click();
    await app.dialogButton('Done').click();
    expect(readdirSync(out)).toContain('cells.lef');
    expect(contentsOf(folder)).toEqual(before);
  }

  withPermissions('with a read-only library', () => {
    it('refuses what would write there, and loses nothing', async () => {
      const place = shelf();
      chmodSync(place.library, 0o444);
      chmodSync(place.folder, 0o555);
      onTestFinished(() => chmodSync(place.folder, 0o755));
      const app = await open([place.library], { prefix: UNPRIVILEGED });
      await expectRefusals(place, app, 'read-only', 'permission is denied');
    });
  });

  withFaults('with a full disk', () => {
    it('starts for the first time, refuses what needs space, and loses nothing', async () => {
      const place = shelf();
      const env = faultsIn(scratch())({ under: place.folder, kind: 'full', at: 1 });
      const app = await open([place.library], { env, userData: place.folder });
      await expectRefusals(place, app, 'disk is full', 'disk is full');
    });
  });
});
