// From a drawn library to a migrated one, in Chromium, with the real store and engines.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { launch, openWorkbench } from '../support/browser.ts';
import { scratch, withChromium } from '../support/outside.ts';

const demo = (name) => join(import.meta.dirname, '../../resources/demo', name);
const HOSTILE = '<img/src=x/onerror=alert(1)>';

withChromium('the Migration view', () => {
  let browser, app;
  beforeAll(async () => (browser = await launch()));
  afterAll(() => browser.close());
  afterEach(async () => {
    await app.close();
    expect(app.problems).toEqual([]);
  });

  const poll = (read) => expect.poll(read, { timeout: 60_000 });
  const region = (name) => app.page.getByRole('region', { name, exact: true });
  const dialogButton = (name) => app.page.getByRole('dialog').getByRole('button', { name, exact: true });
  const pixels = (label) =>
    app
      .canvas(label)
      .locator('canvas')
      .first()
      .evaluate((canvas) => canvas.toDataURL());

  async function start(root, ...args) {
    app = await openWorkbench(browser, root, args);
    await app.page.getByRole('grid').waitFor();
    await app.view('Migration');
  }

  async function show(name) {
    await app.find(name);
    await app.canvas(`${name} migrated`).waitFor();
    await app.settled();
  }

  it('traces a net on both sides, reruns, and accepts a library without native conflicts', async () => {
    await start(scratch(), '--demo');
    await show('NAND2_X1');
    expect(await region('Result').innerText()).toMatch(
      /Same circuit\. Its 4 transistors[^]*Native conflicts\s+\d+\s+0/,
    );

    const both = () => Promise.all(['NAND2_X1 drawn', 'NAND2_X1 migrated'].map(pixels));
    const plain = await both();
    // The lower rail.
    await app.click([96, 0], 'NAND2_X1 migrated');
    await app.page.mouse.move(0, 0);
    await poll(() => region('Nets').getByRole('button', { pressed: true }).innerText()).toBe('VSS');
    await app.settled();
    (await both()).forEach((picture, side) => expect(picture).not.toBe(plain[side]));
    await app.page.keyboard.press('Escape');
    await poll(both).toEqual(plain);
    await app.page.getByRole('switch', { name: 'Poly' }).click();
    await app.settled();
    (await both()).forEach((picture, side) => expect(picture).not.toBe(plain[side]));

    await app.page.getByLabel('Tracks').first().selectOption('10');
    await poll(() => region('Migrated').innerText()).toContain('× 528 nm');
    await app.button('Exact').click();
    await region('Result').getByText('proved optimal', { exact: true }).waitFor();
    await app.button('Fast').click();

    await app.find('Migrate the whole library');
    const migrated = await app.number('Migrated');
    expect(migrated).toBe(readFileSync(demo('cells.lef'), 'utf8').match(/^MACRO /gm).length);
    await app.button('Accept into a new library…').click();
    await app.page.getByRole('textbox', { name: 'File' }).fill('demo.swlib');
    await dialogButton('Accept').click();
    expect(await app.page.getByRole('alert').innerText()).toContain('exists already');
    await app.page.getByRole('textbox', { name: 'File' }).fill('ten');
    await dialogButton('Accept').click();
    await poll(() => app.page.getByRole('contentinfo').innerText()).toContain(`ten.swlib · ${migrated} cells`);
    await app.settled();
    expect(await app.figure('Two-colourable').innerText()).toBe(`${migrated}/${migrated}`);
  });

  it('steps to a cell that fails, and exports a report in which its name stays text', async () => {
    const root = scratch();
    const lef = readFileSync(demo('cells.lef'), 'utf8');
    const [inverter] = /^MACRO INV_X1$[^]*?^END INV_X1$/m.exec(lef);
    // It has no GDSII.
    writeFileSync(
      join(root, 'cells.lef'),
      lef.replace(inverter, `${inverter}\n${inverter.replaceAll('INV_X1', HOSTILE)}`),
    );
    await start(root, '--lef', demo('tech.lef'), 'cells.lef', '--gds', demo('cells.gds'));
    await show('NAND2_X1');
    await app.button(/^Migrate all/).click();
    await region('Library')
      .getByText(/^1 failed/)
      .waitFor();
    for (let name; name !== HOSTILE; name = await app.page.locator('aside h2').innerText()) {
      await app.page.keyboard.press('n');
      await app.settled();
    }
    expect(await region('Migrated').innerText()).toMatch(/Not migrated[^]*GDSII/);

    await app.page.getByRole('banner').getByRole('button', { name: 'Export', exact: true }).click();
    await app.page.getByLabel('Folder').fill('out');
    await dialogButton('Export').click();
    await dialogButton('Done').waitFor();
    expect(await app.page.getByRole('dialog').innerText()).toContain(HOSTILE);

    const { totals } = JSON.parse(readFileSync(join(root, 'out/report.json'), 'utf8'));
    await app.page.goto(pathToFileURL(join(root, 'out/report.html')).href);
    expect(await app.page.locator('section').first().innerText()).toContain(HOSTILE);
    expect(await app.page.locator('img').count()).toBe(0);
    expect(await app.page.getByRole('img', { name: / migrated$/ }).count()).toBe(totals.migrated);
  });

  it('asks for the GDSII of a library that has none, and goes on once it is added', async () => {
    await start(scratch(), '--lef', demo('tech.lef'), demo('cells.lef'));
    await app.button('Add GDSII…').waitFor();
    await app.drop(demo('cells.gds'));
    await dialogButton('Import').click();
    await app.page.getByRole('grid').waitFor();
    await app.view('Migration');
    await show('INV_X1');
  });
});
