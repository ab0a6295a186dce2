// From a drawn library to a migrated one, in Chromium, with the real store and engines.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { withChromium } from '../support/outside.ts';
import { demo, demoFiles, it, openDemo, openImported, poll } from './set-up.ts';

withChromium('the Migration view', () => {
  let app;

  const pixels = (label) =>
    app
      .canvas(label)
      .locator('canvas')
      .first()
      .evaluate((canvas) => canvas.toDataURL());

  async function start(opening) {
    app = await opening;
    await app.view('Migration');
  }

  async function show(name) {
    await app.find(name);
    await app.canvas(`${name} migrated`).waitFor();
    await app.settled();
  }

  it('traces a net on both sides, reruns, and accepts a library without native conflicts', async () => {
    await start(openDemo());
    await show('NAND2_X1');
    expect(await app.region('Result').innerText()).toMatch(
      /Same circuit\. Its 4 transistors[^]*Native conflicts\s+\d+\s+0/,
    );

    const both = () => Promise.all(['NAND2_X1 drawn', 'NAND2_X1 migrated'].map(pixels));
    const plain = await both();
    // The lower rail.
    await app.click([96, 0], 'NAND2_X1 migrated');
    await app.page.mouse.move(0, 0);
    await poll(() => app.region('Nets').getByRole('button', { pressed: true }).innerText()).toBe('VSS');
    await app.settled();
    (await both()).forEach((picture, side) => expect(picture).not.toBe(plain[side]));
    await app.page.keyboard.press('Escape');
    await poll(both).toEqual(plain);
    await app.page.getByRole('switch', { name: 'Poly' }).click();
    await app.settled();
    (await both()).forEach((picture, side) => expect(picture).not.toBe(plain[side]));

    await app.page.getByLabel('Tracks').first().selectOption('10');
    await poll(() => app.region('Migrated').innerText()).toContain('× 528 nm');
    await app.button('Exact').click();
    await app.region('Result').getByText('proved optimal', { exact: true }).waitFor();
    await app.button('Fast').click();

    await app.find('Migrate the whole library');
    const migrated = await app.number('Migrated');
    expect(await app.region('Library').getByRole('group', { name: 'Verdict' }).innerText()).toMatch(/^Clean/);
    expect(migrated).toBe(readFileSync(demo('cells.lef'), 'utf8').match(/^MACRO /gm).length);
    await app.button('Accept into a new library…').click();
    await app.page.getByRole('textbox', { name: 'File' }).fill('demo.swlib');
    await app.dialogButton('Accept').click();
    expect(await app.page.getByRole('alert').innerText()).toContain('exists already');
    await app.page.getByRole('textbox', { name: 'File' }).fill('ten');
    await app.dialogButton('Accept').click();
    await poll(() => app.page.getByRole('contentinfo').innerText()).toContain(`ten.swlib · ${migrated} cells`);
    await app.settled();
    expect(await app.figure('Two-colourable').innerText()).toBe(`${migrated}/${migrated}`);
  });

  it('migrates to a preset or to a deck file, and names a mistake in one', async () => {
    await start(openDemo());
    await show('INV_X1');
    await app.page.getByLabel('Target', { exact: true }).selectOption({ label: 'asap7' });
    await poll(() => app.region('Migrated').innerText()).toContain('the target has room for 20 nm');

    const open = async (gatePitch) => {
      const deck = { gatePitch, gateLength: 24, finPitch: 30, metalPitch: 40, metalWidth: 20, tracks: 8 };
      writeFileSync(join(app.root, 'mine.json'), JSON.stringify(deck));
      await app.button('Open a target deck…').click();
      await app.page.getByRole('dialog').getByText('mine.json').dblclick();
    };
    await open(65);
    await app.page.getByText('must be a multiple of 2 nm').waitFor();
    await open(64);
    await poll(() => app.region('Migrated').innerText()).toContain('128 × 360 nm');
    expect(await app.region('Result').innerText()).toMatch(/Migrated\s+Area, µm²\s+0.111\s+0.046/);
  });

  it('steps to a cell that fails, and exports a report that names it first', async () => {
    const lef = readFileSync(demo('cells.lef'), 'utf8');
    const [inverter] = /^MACRO INV_X1$[^]*?^END INV_X1$/m.exec(lef);
    // It has no GDSII.
    const undrawn = inverter.replaceAll('INV_X1', 'UNDRAWN');
    await start(
      openImported({
        ...demoFiles('tech.lef', 'cells.gds'),
        'cells.lef': lef.replace(inverter, `${inverter}\n${undrawn}`),
      }),
    );
    await show('NAND2_X1');
    await app.button(/^Migrate all/).click();
    await app
      .region('Library')
      .getByText(/^1 failed/)
      .waitFor();
    for (let name; name !== 'UNDRAWN'; name = await app.page.locator('aside h2').innerText()) {
      await app.page.keyboard.press('n');
      await app.settled();
    }
    expect(await app.region('Migrated').innerText()).toMatch(/Not migrated[^]*GDSII/);

    await app.page.getByRole('banner').getByRole('button', { name: 'Export', exact: true }).click();
    await app.page.getByLabel('Folder').fill('out');
    await app.dialogButton('Export').click();
    await app.dialogButton('Done').waitFor();
    expect(await app.page.getByRole('dialog').innerText()).toMatch(/Failed[^]*UNDRAWN/);

    const { totals } = JSON.parse(readFileSync(join(app.root, 'out/report.json'), 'utf8'));
    await app.page.goto(pathToFileURL(join(app.root, 'out/report.html')).href);
    expect(await app.page.locator('section').first().innerText()).toContain('UNDRAWN');
    expect(await app.page.getByRole('img', { name: / migrated$/ }).count()).toBe(totals.migrated);
  });

  it('asks for the GDSII of a library that has none, and goes on once it is added', async () => {
    await start(openImported(demoFiles('tech.lef', 'cells.lef')));
    await app.button('Add GDSII…').waitFor();
    await app.drop(demo('cells.gds'));
    await app.dialogButton('Import').click();
    await app.page.getByRole('dialog').waitFor({ state: 'detached' });
    await show('INV_X1');
  });
});
