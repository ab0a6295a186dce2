import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { onLayer, rectsOf } from '../../../src-main/db/cell.ts';
import { applyEdit, changesGeometry, editableLayers } from '../../../src-main/db/edit.ts';
import type { CellEdit } from '../../../src-main/db/edit.ts';
import { ruleLayers } from '../../../src-main/db/rules.ts';
import { layerKey } from '../../../src-main/formats/gds/figure.ts';
import { readInputs } from '../../../src-main/runtime/library/inputs.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import type { LoadedLibrary } from '../../../src-main/runtime/library/loaded.ts';
import { call, inputArguments } from '../../support/call.ts';
import { defOf } from '../../support/designs.ts';
import { areasOf, box, editOf, inLibrary, macroText, steps, storeEdits, structureBytes } from '../../support/edits.ts';
import { cellLef, contentsOf, drawn, folderWith, gds, macro, METAL, obs, TECH } from '../../support/files.ts';
import { LIBRARIES } from '../../support/libraries.ts';
import { klayout, withKlayout, withShared } from '../../support/outside.ts';
import { runs } from '../../support/runs.ts';
import { someCells } from '../../support/some-cells.ts';

const load = (args: object): LoadedLibrary => loadLibrary(readInputs(inputArguments.parse(args)));
const [PIN_A, PIN_Y] = [box('A', METAL[0]), box('Y', METAL[1])];
const MOVE_Y: CellEdit = { removed: [PIN_Y], added: [box('Y', [156, 100, 180, 190])] };

describe('a library with edits', () => {
  async function library(edit = MOVE_Y, name = 'cells.swlib') {
    const path = folderWith({
      'tech.lef': TECH,
      'cells.lef': cellLef(macro('INV'), macro('BUF')),
      'cells.gds': gds.library({ INV: drawn(), BUF: drawn() }),
      'in.def': defOf(['a INV 0 0 N']),
    });
    const files = { lef: [path('tech.lef'), path('cells.lef')], gds: [path('cells.gds')] };
    await call('import', { ...files, library: path(name) });
    storeEdits(path(name), [['INV', edit]]);
    return { path, files, args: { library: path(name), out: path('out'), jobs: 1 } };
  }

  it('reaches export, legalize and check, and is listed even outside --cells', async () => {
    const { path, args } = await library();
    const report = await call('export', { ...args, cells: ['BUF'] });
    expect(report).toMatchObject({
      geometryChanged: ['INV'],
      notes: expect.arrayContaining([expect.stringMatching(/^Editing changed 1 cell/)]),
    });
    const { notes } = await call('legalize', { ...args, def: path('in.def'), out: path('placed') });
    expect(notes.join()).toMatch(/geometry of 1 cell.*INV/);
    expect(readFileSync(path('placed/cells.lef'), 'utf8')).toMatch(/RECT MASK \d 0.156 0.1 0.18 0.19/);
    const { violations } = await call('check', { library: args.library });
    expect(violations.filter(({ message }) => message.startsWith('Y ')).map(({ where }) => where[0][0])).toEqual([
      156, 60,
    ]);
  });

  it('exports locks that conflict, and lists the conflict but no change of geometry', async () => {
    const { args } = await library({
      removed: [PIN_A, PIN_Y],
      added: [PIN_A, PIN_Y].map((one) => ({ ...one, mask: 2 })),
    });
    expect(await call('export', args)).toMatchObject({
      geometryChanged: [],
      violations: [{ cell: 'INV', rule: 'pins.sameMaskSpacing' }],
    });
  });

  it.each([
    [macro('BUF'), 'no longer has the cell'],
    [macro('INV', { y: 'RECT 0.06 0.1 0.084 0.2 ;' }), 'no longer has the shapes'],
    [macro('INV', { extra: obs('POLYGON 0.2 0.1 0.22 0.1 0.2 0.12 ;') }), 'slanted shape on M1'],
  ])('refuses new files that the edit does not fit, and stays as it was (%#)', async (changed, cause) => {
    const { path, args } = await library();
    const before = readFileSync(args.library);
    writeFileSync(path('cells.lef'), cellLef(changed));
    const again = call('import', { library: args.library, lef: [path('cells.lef')], add: true });
    await expect(again).rejects.toThrow(new RegExp(`^cell INV: .*${cause}.*\\nTake that edit back`));
    expect(readFileSync(args.library).equals(before)).toBe(true);
  });

  it('keeps its edits when files are added', async () => {
    const { path, args } = await library();
    writeFileSync(path('more.lef'), cellLef(macro('NOR')));
    await call('import', { library: args.library, lef: [path('more.lef')], add: true });
    expect((await call('export', args)).geometryChanged).toEqual(['INV']);
  });

  it('is left alone by a run that only finds it in its output folder', async () => {
    const { path, files, args } = await library(MOVE_Y, 'out/library.swlib');
    const stored = () => inLibrary(args.library, (file, log) => [file.inputs(), log.history()]);
    const before = stored();
    writeFileSync(path('cells.lef'), cellLef(macro('BUF')));
    const report = await call('prepare', { ...files, out: args.out, jobs: 1 });
    expect(report.notes[0]).toContain('its edits were not applied');
    expect(contentsOf(args.out)['cells.lef']).not.toContain('INV');
    expect(stored()).toEqual(before);
  });
});

/** Edits cells at random, exports, and compares what was written with what the edits mean. */
async function exportAtRandom(files: object, count: number) {
  const path = folderWith();
  const library = path('cells.swlib');
  await call('import', { ...files, library });
  const imported = load({ library });
  const layers = ruleLayers(imported.deck.rules);
  const small = imported.library.cells.filter((cell) => cell.layout && cell.width < 4 * cell.height);
  const chosen = small.filter((_, i) => i % Math.max(2, Math.floor(small.length / count)) === 0);
  const sequences = fc.sample(steps, chosen.length);
  const edits = new Map(chosen.map((cell, i) => [cell.name, editOf(cell, editableLayers(cell, layers), sequences[i])]));
  storeEdits(library, edits);
  const meant = chosen.map((cell) => applyEdit(cell, edits.get(cell.name)!));

  const loaded = load({ library });
  const report = await call('export', { library, out: path('out'), cells: [chosen[0].name], jobs: 1 });
  const written = load({
    lef: [path('out/tech.lef'), path('out/cells.lef')],
    gds: [path('out/cells.gds')],
    layerMap: path('out/layers.map'),
    rules: path('out/rules.json'),
  });
  const cellIn = ({ library: { cells } }: LoadedLibrary, name: string) => cells.find((cell) => cell.name === name)!;
  for (const cell of meant) {
    expect(areasOf(cellIn(loaded, cell.name), true)).toEqual(areasOf(cell, true));
    expect(areasOf(cellIn(written, cell.name))).toEqual(areasOf(cell));
  }
  for (const { name } of small.filter((cell) => !chosen.includes(cell))) {
    expect(macroText(loaded, name)).toBe(macroText(imported, name));
    expect(structureBytes(loaded, name)).toBe(structureBytes(imported, name));
  }
  const reshaped = chosen.filter((cell) => changesGeometry(cell, edits.get(cell.name)!));
  expect(report.geometryChanged).toEqual(reshaped.map(({ name }) => name));
  expect(reshaped.length).toBeGreaterThan(0);

  const keyOf = (layer: string): string => layerKey(imported.layouts!.map.find(({ name }) => name === layer)!.drawn);
  const expected = meant.map(({ name, layout }) => [
    name,
    Object.fromEntries(
      layers.map((layer) => [keyOf(layer), rectsOf(onLayer(layout!, layer)).map((rect) => rect.map(toNm))]),
    ),
  ]);
  writeFileSync(path('expected.json'), JSON.stringify(Object.fromEntries(expected)));
  return { after: path('out/cells.gds'), expected: path('expected.json'), cells: meant.length };
}

it('exports random edits of the demo cells', () => exportAtRandom({ demo: true }, 20));

withShared('random edits of real cells', () =>
  withKlayout('as KLayout sees them', () => {
    const script = fileURLToPath(new URL('../../support/drawn.py', import.meta.url));
    it.each(['asap7', 'nangate45', 'sky130hd'] as const)('are exported for %s', async (name) => {
      const files = someCells(
        LIBRARIES[name],
        (_, i) => i % runs({ asap7: 8, nangate45: 5, sky130hd: 16 }[name], 1) === 0,
      );
      const { cells, ...variables } = await exportAtRandom(files, runs(10, 40));
      expect(JSON.parse(klayout(script, { ...variables, before: LIBRARIES[name].gds[0] }))).toEqual({
        cells,
        faults: [],
      });
    });
  }),
);
