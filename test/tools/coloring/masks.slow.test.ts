// Three and four masks through the commands.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { call } from '../../support/call.ts';
import { defOf, legalized } from '../../support/designs.ts';
import { cellLef, folderWith, macro, obs, ODD, readJson, TECH } from '../../support/files.ts';

const text = (path) => readFileSync(path, 'utf8');
const lefIn = (path, folder) => ['tech.lef', 'cells.lef'].map((name) => path(`${folder}/${name}`));
const declared = (path) => /LAYER M1[^]*?MASK (\d) ;/.exec(text(path))[1];

it('exports the demo on four masks, which is read back without the flag', async () => {
  const path = folderWith();
  const report = await call('prepare', { demo: true, masks: 4, cells: ['XOR2*'], out: path('out'), jobs: 1 });
  expect(report.summary).toMatchObject({ nativeConflicts: 0, twoColorable: 0, colorable: report.summary.cells });
  expect([declared(path('out/tech.lef')), readJson(path('out/rules.json')).pins.masks]).toEqual(['4', 4]);
  expect(text(path('out/layers.map'))).toMatch(/M1 +mask3 +\d+ +103\nM1 +mask4 +\d+ +104/);
  expect(text(path('out/report.html'))).not.toMatch(/mandrel|odd cycle/i);
  expect(
    readJson(path('out/abutment.json'))
      .overlays.flat()
      .every((length) => length === 0),
  ).toBe(true);

  const written = { lef: lefIn(path, 'out'), gds: [path('out/cells.gds')], cells: ['OAI21*', 'DFF*'] };
  expect(await call('check', written)).toMatchObject({ verdict: 'clean', deck: { rules: { pins: { masks: 4 } } } });
  const { verdict, violations } = await call('check', { ...written, masks: 3, allowNative: true });
  expect([verdict, violations.some(({ rule }) => rule === 'mask')]).toEqual(['failed', true]);
  // A map that names two masks still has the others read.
  writeFileSync(path('two.map'), text(path('out/layers.map')).replace(/.*mask[34].*\n/g, ''));
  expect((await call('check', { ...written, layerMap: path('two.map') })).verdict).toBe('clean');
});

it('keeps the number in a library until other rules are given, and declares just that many', async () => {
  const path = folderWith({
    'tech.lef': TECH.replace('END M1', '  MASK 4 ;\n$&'),
    'cells.lef': cellLef(macro('ODD', ODD)),
  });
  const library = path('cells.swlib');
  const exported = (more) => call('export', { library, out: path('out'), jobs: 1, ...more });
  await call('import', { lef: lefIn(path, '.'), library, masks: 3 });
  expect([(await exported()).summary.nativeConflicts, declared(path('out/tech.lef'))]).toEqual([0, '3']);
  expect((await exported({ masks: 2 })).summary.nativeConflicts).toBe(1);
  expect((await call('rules', { library })).rules.pins.masks).toBe(3);
  await expect(exported({ repair: 'spread,cut' })).rejects.toThrow(/a cut needs the trim mask/);
  await call('import', { library, rules: 'auto' });
  expect((await call('rules', { library })).rules.pins.masks).toBeUndefined();
});

it('stitches what three masks cannot colour, and changes no metal', async () => {
  // A ring of five wires around a sixth that is near them all.
  const wires = [
    [24, 60, 456, 84],
    [24, 108, 48, 228],
    [432, 108, 456, 228],
    [72, 204, 228, 228],
    [252, 204, 408, 228],
    [72, 108, 408, 180],
  ];
  const figures = wires.map((corners) => `RECT ${corners.map((nm) => nm / 1000).join(' ')} ;`).join(' ');
  const wheel = `MACRO WHEEL CLASS CORE ; SIZE 0.48 BY 0.288 ; SITE core ;\n${obs(figures)}END WHEEL\n`;
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': cellLef(macro('ANY'), wheel) });
  const prepare = (more) => call('prepare', { lef: lefIn(path, '.'), masks: 3, out: path('out'), jobs: 1, ...more });
  const [conflict] = (await prepare()).cells[1].coloring.conflicts;
  expect([conflict.uncolorable.length, conflict.oddCycle]).toEqual([6, undefined]);
  expect(await prepare({ repair: true })).toMatchObject({ repair: { before: 1, after: 0 }, geometryChanged: [] });
  expect(await call('check', { lef: lefIn(path, 'out') })).toMatchObject({ verdict: 'clean', stitches: 1 });
});

it('legalises a full row with a third mask, and rotates three masks by MASKSHIFT', async () => {
  const row = defOf(['a BOTH 0 0 N', 'b BOTH 3 0 FN', 'c BOTH 6 0 N', 'd STIFF 9 0 N']);
  const { report, verdict, input, path } = await legalized(row, { masks: 3, variants: true });
  expect([input.conflicts > 0, report.after.conflicts, verdict.verdict]).toEqual([true, 0, 'clean']);

  const bar = (name, mask) =>
    `MACRO ${name} CLASS CORE ; SIZE 0.048 BY 0.288 ; SITE core ;\n${obs(`RECT MASK ${mask} 0.012 0.1 0.036 0.19 ;`)}END ${name}\n`;
  writeFileSync(path('bars.lef'), cellLef(bar('ONE', 1), bar('THREE', 3), macro('ANY')));
  const conflicts = async (shift) => {
    const def = defOf(['a ONE 0 0 N', `b THREE 1 0 N + MASKSHIFT ${shift}`], { before: 'COMPONENTMASKSHIFT M1 ;\n' });
    writeFileSync(path('shifted.def'), def);
    return (await call('check', { lef: [path('out/tech.lef'), path('bars.lef')], def: path('shifted.def') })).design
      .conflicts;
  };
  expect([await conflicts(0), await conflicts(1), await conflicts(2)]).toEqual([0, 1, 0]);
});
