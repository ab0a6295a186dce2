import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { call } from '../../support/call.ts';
import {
  cellLef,
  contentsOf,
  drawn,
  folderWith,
  gds,
  macro,
  METAL,
  ODD,
  readJson,
  sidewall,
  TECH,
} from '../../support/files.ts';

const path = folderWith({ 'tech.lef': TECH });

/** Exports a library of these macros, with the GDSII of INV if it is given. */
async function exported(name, macros, layout) {
  writeFileSync(path(`${name}.lef`), cellLef(...macros));
  if (layout) writeFileSync(path(`${name}.gds`), gds.library({ INV: layout }));
  const inputs = { lef: [path('tech.lef'), path(`${name}.lef`)], gds: layout ? [path(`${name}.gds`)] : [] };
  await call('prepare', { ...inputs, library: path(`${name}.swlib`), out: path(name), jobs: 1 });
}

/** A copy of the base export, in one of whose files some text is replaced. */
function spoilt(name, file, from, to) {
  cpSync(path('base'), path(name), { recursive: true });
  const text = readFileSync(path(`${name}/${file}`), 'utf8');
  expect(text).toMatch(from);
  writeFileSync(path(`${name}/${file}`), text.replace(from, to));
}

const diff = (old, now, more) => call('diff', { old: path(old), new: path(now), jobs: 1, ...more });
const worseIn = ({ violations }) => violations.map(({ cell, rule }) => `${cell} ${rule}`);

beforeAll(async () => {
  await exported('base', [macro('INV'), macro('BUF')]);
  await exported('odd', [macro('INV', ODD), macro('<b>NEW', ODD)]);
});

it('finds no difference between a library and its export, and changes neither', async () => {
  const before = [readFileSync(path('base.swlib')), contentsOf(path('base'))];
  expect(await diff('base.swlib', 'base')).toMatchObject({ verdict: 'clean', changed: [], rules: [], unchanged: 2 });
  expect([readFileSync(path('base.swlib')), contentsOf(path('base'))]).toEqual(before);
});

it('lists cells added, removed and changed, and draws them', async () => {
  const report = await diff('base', 'odd', { out: path('changes') });
  expect(report).toMatchObject({ verdict: 'failed', added: ['<b>NEW'], removed: ['BUF'] });
  expect(worseIn(report)).toEqual(['INV conflicts', 'BUF removed']);
  expect(report.changed).toMatchObject([
    {
      name: 'INV',
      old: { conflicts: 0 },
      new: { conflicts: 1 },
      shapes: [{ layer: 'M1', of: 'obstructions', added: [[12, 214, 84, 238]], removed: [] }],
    },
  ]);
  expect(readJson(path('changes/report.json'))).toEqual(report);
  const page = readFileSync(path('changes/report.html'), 'utf8');
  expect(page.match(/<figure/g)).toHaveLength(4);
  expect(page).not.toContain('<b>NEW');
});

it('exits with 1 only if something got worse', () => {
  const statusOf = (old, now) => sidewall('diff', path(old), path(now), '--cells', 'INV', '--jobs', '1').status;
  expect([statusOf('base', 'odd'), statusOf('odd', 'base')]).toEqual([1, 0]);
});

it('lets a waiver excuse what got worse', async () => {
  const waivers = ['removed', 'conflicts'].map((rule) => ({ rule, cell: '*', reason: 'agreed' }));
  writeFileSync(path('waivers.json'), JSON.stringify(waivers));
  const report = await diff('base', 'odd', { waivers: path('waivers.json') });
  expect([report.verdict, report.waived.length]).toEqual(['findings', 2]);
});

const A = /RECT MASK (\d) 0.012 0.1 0.036 0.19 ;/;

it.for([
  ['a shape cut in two', A, 'RECT MASK $1 0.012 0.1 0.036 0.15 ; RECT MASK $1 0.012 0.15 0.036 0.19 ;', [], []],
  ['another mask', A, (all, mask) => all.replace(`MASK ${mask}`, `MASK ${3 - mask}`), ['masks'], ['conflicts']],
  ['no mask', A, 'RECT 0.012 0.1 0.036 0.19 ;', ['masks'], ['uncolored']],
  ['a shorter pin', A, 'RECT MASK $1 0.012 0.1 0.036 0.14 ;', ['shapes', 'access'], ['access']],
  ['a pin that no via fits', A, 'RECT MASK $1 0.012 0.13 0.036 0.154 ;', ['shapes', 'access'], ['access']],
  ['a short', A, 'RECT MASK $1 0.012 0.1 0.07 0.19 ;', ['shapes', 'violations'], ['short']],
  ['a renamed pin', /PIN A\b([^]*?)END A\b/, 'PIN B$1END B', ['properties'], ['removed']],
  ['a direction', /PIN A\b/, 'PIN A DIRECTION OUTPUT ;', ['properties'], []],
  ['another symmetry', /SYMMETRY X Y ;/, 'SYMMETRY X Y R90 ;', ['properties'], []],
])('judges an export as it is: %s', async ([name, from, to, changes, rules]) => {
  spoilt(name, 'cells.lef', from, to);
  const report = await diff('base', name);
  expect(report.verdict).toBe(rules.length > 0 ? 'failed' : changes.length > 0 ? 'findings' : 'clean');
  expect(report.changed.flatMap((cell) => cell.changes)).toEqual(expect.arrayContaining(changes));
  expect(worseIn(report)).toEqual(expect.arrayContaining(rules.map((rule) => `INV ${rule}`)));
});

it('lets a cell pay for fewer conflicts with hit points', async () => {
  await exported('repaired', [macro('INV', { a: 'RECT 0.012 0.1 0.036 0.14 ;', ...ODD })]);
  const { verdict, changed } = await diff('odd', 'repaired', { cells: ['INV'] });
  expect(changed[0].new.access.valid).toBeLessThan(changed[0].old.access.valid);
  expect([verdict, changed[0].new.conflicts]).toEqual(['findings', 0]);
});

it('names the rules that differ, unless both are judged by one deck', async () => {
  spoilt('strict', 'rules.json', /"sameMaskSpacing": \d+/, '"sameMaskSpacing": 100');
  const report = await diff('base', 'strict');
  expect(report.rules).toEqual([expect.stringMatching(/^pins.sameMaskSpacing: \d+ → 100$/)]);
  expect(worseIn(report)).toContain('INV conflicts');
  expect((await diff('base', 'strict', { rules: path('base/rules.json') })).verdict).toBe('clean');
});

it('compares the GDSII under the metal, and says so if it cannot', async () => {
  const withGate = (x) => [...drawn(METAL), gds.rect([x, 20, x + 20, 260], [7, 0])];
  await exported('drawn', [macro('INV')], withGate(100));
  await exported('moved', [macro('INV')], withGate(110));
  expect((await diff('drawn', 'moved')).changed[0].shapes).toEqual([
    { layer: '7/0', of: 'GDSII', added: [[120, 20, 130, 260]], removed: [[100, 20, 110, 260]] },
  ]);
  expect((await diff('base', 'drawn', { cells: ['INV'] })).unchecked).toContain('The GDSII, since base has none.');
});

it('fails a release whose GDSII has lost a cell', async () => {
  writeFileSync(path('both.gds'), gds.library({ INV: drawn(), BUF: drawn() }));
  await call('prepare', {
    lef: [path('tech.lef'), path('base.lef')],
    gds: [path('both.gds')],
    out: path('both'),
    jobs: 1,
  });
  await exported('one', [macro('INV'), macro('BUF')], drawn());
  expect(worseIn(await diff('both', 'one'))).toEqual(['BUF removed']);
});

it('refuses what is no release, and writes into neither', async () => {
  await expect(diff('base', 'absent')).rejects.toThrow(/absent: there is no such file or folder/);
  await expect(diff('changes', 'base')).rejects.toThrow(/it is no export/);
  await expect(diff('base.lef', 'base')).rejects.toThrow(/base.lef: /);
  for (const out of ['base', 'odd'])
    await expect(diff('base', 'odd', { out: path(out), replace: true })).rejects.toMatchObject({ name: 'InputError' });
});

const LAST = 'END LIBRARY';

it.for([
  ['manufacturinggrid', /MANUFACTURINGGRID \S+ ;|(?=LAYER M1)/, 'MANUFACTURINGGRID 0.002 ;\n'],
  ['clearancemeasure', LAST, `CLEARANCEMEASURE MAXXY ;\n${LAST}`],
  ['nondefaultrule WIDE', LAST, `NONDEFAULTRULE WIDE LAYER M2 WIDTH 0.05 ; END M2 END WIDE\n${LAST}`],
  ['layer M2', 'END M2', 'ANTENNAAREARATIO 400 ;\nEND M2'],
  ['edge spacing table', /(EDGETYPE SW\d+ SW\d+) [\d.]+/, '$1 0.48'],
])('finds a change of the technology: %s', async ([name, from, to]) => {
  spoilt(name, 'tech.lef', from, to);
  expect(await diff('base', name)).toMatchObject({ verdict: 'findings', technology: [name] });
});

it("compares a block's GDSII through its hierarchy, and a cell's labels", async () => {
  const block = 'MACRO RAM CLASS BLOCK ; SIZE 2 BY 2 ; END RAM\n';
  writeFileSync(path('ram.lef'), cellLef(macro('INV'), block));
  for (const [name, x] of [
    ['ram', 0],
    ['other-ram', 10],
  ]) {
    const INV = [...drawn(), gds.label([20, 150 + x], 'A')];
    const structures = { INV, BIT: [gds.rect([x, 0, 50, 50], [7, 0])], RAM: [gds.ref('BIT', [0, 0])] };
    writeFileSync(path('ram.gds'), gds.library(structures));
    await call('prepare', {
      lef: [path('tech.lef'), path('ram.lef')],
      gds: [path('ram.gds')],
      out: path(name),
      jobs: 1,
    });
  }
  expect((await diff('ram', 'ram')).verdict).toBe('clean');
  expect((await diff('ram', 'other-ram')).changed.flatMap(({ properties }) => properties)).toEqual([
    'label A: layer 19 at (20, 150) → layer 19 at (20, 160)',
    'GDSII: differs in 7/0',
  ]);
});

it('spares a file that the old library has imported', async () => {
  mkdirSync(path('own'));
  cpSync(path('base.lef'), path('own/report.html'));
  await call('import', { lef: [path('tech.lef'), path('own/report.html')], library: path('own.swlib') });
  await expect(diff('own.swlib', 'base', { out: path('own'), replace: true })).rejects.toThrow(/was imported/);
});
