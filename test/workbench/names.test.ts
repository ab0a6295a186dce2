// Names from users' files stay text, and change no result: in every command, report and view.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect } from 'vitest';
import { folderWith, readJson } from '../support/files.ts';
import { withChromium } from '../support/outside.ts';
import { BIN } from '../support/programs.ts';
import { AWKWARD, filesUnder } from './awkward-names.ts';
import { it, openServed, show } from './set-up.ts';

const inputs = (name) => [
  '--lef',
  name('tech.lef'),
  name('cells.lef'),
  '--gds',
  name('cells.gds'),
  '--layer-map',
  name('layers.map'),
];

/** By output folder: the command, and the plain names that its report shows. Words that are plain names are renamed. */
const RUNS = {
  imported: ['import INPUTS --library stored.swlib --cells NOR3_X1', 'NOR3_X1 A B C Y M1 V1 M2 tech.lef'],
  exported: ['export --library stored.swlib', 'INV_X1 INV_X2 BUF_X2 NAND2_X1 NOR2_X1 XOR2_X1 FILL_X1'],
  prepared: ['prepare INPUTS --repair --promote', 'NOR3_X1 XOR2_X1 VDD'],
  legalized: ['legalize INPUTS --def design.def --variants --access', 'top design.def u0 u1'],
  checked: ['check INPUTS --def design.def', 'NAND2_X1 B'],
  rechecked: [
    'check --lef legalized/tech.lef legalized/cells.lef --def legalized/design.def --allow-native',
    'NOR3_X1',
  ],
  migrated: ['migrate INPUTS', 'INV_X1 NAND2_X1 XOR2_X1 M1 B'],
  cuts: [
    'cuts INPUTS --def design.def --layer M2 --process dsa --templates templates.json --max-extension 0',
    'top M2',
  ],
  vias: ['vias INPUTS --def design.def --layer V1 --masks 1 --litho-pitch 40 --hotspots hotspots.txt', 'V1 pair'],
  lele: ['decompose INPUTS --layer M1 --process lele --whole', 'M1 INV_X1 NAND2_X1 XOR2_X1'],
  leleChecked: ['check --gds lele/masks.gds --layer 19/0 --process lele --distance 49', 'XOR2_X1'],
};

const isInput = (word) => /^\w+\.(lef|gds|map|def|json|txt)$/.test(word);
const namer = (names) => (word) => (isInput(word) ? `${names.my ?? 'my'}${word}` : (names[word] ?? word));
const awkward = namer(AWKWARD);
/** As a page or a terminal shows it. */
const shown = (plain) => awkward(plain).replace(/\p{Cc}/gu, '\uFFFD');

function runAll(names) {
  const [name, path] = [namer(names), folderWith(filesUnder(names))];
  const run = (line) => {
    const args = line.split(' ').flatMap((word) => (word === 'INPUTS' ? inputs(name) : name(word)));
    return spawnSync(process.execPath, [BIN, ...args], { cwd: path(), encoding: 'utf8' });
  };
  const runs = Object.entries(RUNS).map(([out, [line]]) => [out, run(`${line} --out ${out} --jobs 1`)]);
  return { path, run, runs: new Map(runs) };
}

/** Every number and verdict, in its place, but for what is read from names: SPICE's findings and the logic functions. */
const figuresOf = (path) =>
  JSON.parse(readFileSync(path, 'utf8'), (key, value) => {
    if (key === 'violations' && Array.isArray(value)) return value.filter(({ rule }) => rule !== 'name');
    return (typeof value === 'string' && value !== 'name') || key === 'notes' || key === 'functions' ? '' : value;
  });

const injected = (page) => page.locator('img[src=x], [onerror], [onload], body script:nth-of-type(2)').count();

/** The window must be blank, since the workbench's content policy would object. */
const isXml = ({ page }, xml) =>
  page.evaluate((text) => !new DOMParser().parseFromString(text, 'text/xml').querySelector('parsererror, img'), xml);

withChromium('awkward names', () => {
  let plain, odd;
  beforeAll(() => {
    [plain, odd] = [runAll({}), runAll(AWKWARD)];
  });

  it.each(Object.keys(RUNS))('change no figure of "%s", and print no control character', (out) => {
    const [{ status, stdout, stderr }, expected] = [odd.runs.get(out), plain.runs.get(out)];
    expect([expected.stderr, stderr, status]).toEqual(['', '', expected.status]);
    expect(stdout).not.toMatch(/(?!\n)\p{Cc}/u);
    expect(readdirSync(odd.path(out))).toEqual(readdirSync(plain.path(out)));
    for (const name of readdirSync(odd.path(out)).filter((file) => file.endsWith('.json')))
      expect(figuresOf(odd.path(`${out}/${name}`)), name).toEqual(figuresOf(plain.path(`${out}/${name}`)));
  });

  it('make no file outside --out, and come back from the library and from a rules file as they were', () => {
    const made = [...Object.keys(filesUnder(AWKWARD)), ...Object.keys(RUNS), 'stored.swlib'];
    expect(readdirSync(odd.path()).sort()).toEqual(made.sort());
    expect(readdirSync(odd.path('..')).filter((name) => name.includes('escaped'))).toEqual([]);
    const cells = (folder) => readJson(folder.path('exported/report.json')).cells.map(({ name }) => name);
    expect(cells(odd)).toEqual(cells(plain).map(awkward));

    const { stdout } = odd.run('rules INPUTS');
    expect(stdout).not.toMatch(/(?!\n)\p{Cc}/u);
    const deck = folderWith({ 'rules.json': stdout })('rules.json');
    const { rules } = JSON.parse(odd.run(`rules INPUTS --json --rules ${deck}`).stdout);
    expect([rules.pins.layer, rules.via.layer, rules.access.layer]).toEqual(['M1', 'V1', 'M2'].map(awkward));
  });

  it('stay one word in the command that a summary proposes', () => {
    const line = /^ {2}sidewall (check .*)$/m.exec(
      odd.run('vias INPUTS --def design.def --layer V1 --out ' + "$HOME'`id`").stdout,
    )[1];
    const { stdout } = spawnSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' });
    expect(stdout.split('\n')).toContain("$HOME'`id`/masks.gds");
  });

  it('stay text in every report and layer file', async () => {
    const window = await show('about:blank');
    const { page } = window;
    for (const out of ['prepared', 'cuts'])
      expect(await isXml(window, readFileSync(odd.path(`${out}/layers.lyp`), 'utf8'))).toBe(true);

    for (const [out, [, names]] of Object.entries(RUNS)) {
      await page.goto(pathToFileURL(odd.path(`${out}/report.html`)).href);
      const text = await page.locator('body').textContent();
      expect(
        names.split(' ').filter((name) => !text.includes(shown(name))),
        out,
      ).toEqual([]);
      expect(await injected(page), out).toBe(0);
      expect(await page.evaluate(() => document.body.scrollWidth - innerWidth), out).toBeLessThanOrEqual(0);
    }

    await page.goto(pathToFileURL(odd.path('exported/report.html')).href);
    await page.getByRole('searchbox').fill('</script>');
    const card = page.locator('article:visible');
    expect(await card.getAttribute('data-name')).toBe(AWKWARD.NAND2_X1);
    expect(await card.locator('svg').last().locator('text').allTextContents()).toContain(AWKWARD.Y);
  });

  it('stay text in every view, and in what the workbench stores and saves', async () => {
    const path = folderWith(filesUnder(AWKWARD));
    const app = await openServed(path(), ...inputs(awkward), '--def', awkward('design.def'));
    const { page } = app;
    async function expectShown(...names) {
      await app.settled();
      const text = await page.locator('body').textContent();
      expect(names.filter((name) => !text.includes(awkward(name)))).toEqual([]);
      expect([await injected(page), text.includes('This view failed')]).toEqual([0, false]);
      expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
    }

    await app.canvas('Row').waitFor();
    await app.settled();
    expect(await app.number('Conflicts')).toBe(readJson(plain.path('legalized/report.json')).before.conflicts);
    // The design's wiring has violations too, and some come before the first conflict.
    const conflict = page.getByText('apart on one mask');
    for (let i = 0; i < 40 && !(await conflict.count()); i++) await page.keyboard.press('n');
    await expectShown('design.def', 'u0', 'u1', 'BUF_X2');

    await app.view('Library');
    await expectShown('INV_X1', 'INV_X2', 'NAND2_X1', 'NOR2_X1', 'XOR2_X1', 'FILL_X1', 'tech.lef');
    const { conflictFree } = readJson(plain.path('exported/report.json')).summary;
    expect(await app.figure('Two-colourable').innerText()).toBe(`${conflictFree}/8`);

    const svgs = [];
    for (const cell of ['INV_X1', 'XOR2_X1', 'BUF_X2', 'NOR3_X1']) {
      await app.openCell(AWKWARD[cell]);
      await expectShown('A', 'Y', 'M1', 'V1', 'M2');
      const [file] = await Promise.all([page.waitForEvent('download'), app.find('Save the view as SVG')]);
      expect(file.suggestedFilename()).toMatch(/^[\p{L}\d_-]{1,80}\.svg$/u);
      svgs.push(readFileSync(await file.path(), 'utf8'));
      await app.find('Select all');
      await page.keyboard.press('Delete');
      await page.keyboard.press('Control+Z');
      await page.getByText(`Undone: Delete in ${AWKWARD[cell]}`).waitFor();
    }

    await app.view('Abutment');
    await expectShown('NOR3_X1');
    await app.view('Migration');
    await app.canvas(`${AWKWARD.NOR3_X1} migrated`).waitFor();
    await expectShown('A', 'B', 'C', 'Y');
    await app.view('Rules');
    await page.getByLabel('pins.sameMaskSpacing').fill('24');
    await page.getByRole('list', { name: 'Cells that change' }).getByText(AWKWARD.NOR3_X1).waitFor();
    await expectShown('M1', 'V1', 'M2');

    const before = readdirSync(path());
    await app.view('Masks');
    await app.find(AWKWARD.INV_X2);
    await app.canvas(`Masks of ${AWKWARD.INV_X2}`).waitFor();
    await expectShown('M1');
    for (const action of ['Export the masks', 'Export the library', 'Export the design']) {
      await app.find(action);
      await app.dialogButton('Export without them').click();
      await app.dialogButton('Done').click();
    }
    const proposed = readdirSync(path()).filter((name) => !before.includes(name));
    expect(proposed).toEqual(Array(3).fill(expect.stringMatching(/^[\w-]+$/)));

    await page.goto('about:blank');
    for (const svg of svgs) expect(await isXml(app, svg)).toBe(true);
  });
});
