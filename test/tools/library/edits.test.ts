import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { onLayer, rectsOf } from '../../../src-main/db/cell.ts';
import { applyEdit, changesGeometry, editableLayers } from '../../../src-main/db/edit.ts';
import type { CellEdit } from '../../../src-main/db/edit.ts';
import { ruleLayers } from '../../../src-main/db/rules.ts';
import { pointsOf } from '../../../src-main/formats/gds/element.ts';
import { layerKey } from '../../../src-main/formats/gds/figure.ts';
import { flattener } from '../../../src-main/formats/gds/flatten.ts';
import { readInputs } from '../../../src-main/runtime/library/inputs.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import type { LoadedLibrary } from '../../../src-main/runtime/library/loaded.ts';
import { call, inputArguments } from '../../support/call.ts';
import { defOf } from '../../support/designs.ts';
import { areasOf, box, editOf, inLibrary, steps, storeEdits } from '../../support/edits.ts';
import {
  A,
  cellLef,
  contentsOf,
  drawn,
  folderWith,
  gds,
  macro,
  METAL,
  obs,
  source,
  TECH,
} from '../../support/files.ts';
import { LIBRARIES } from '../../support/libraries.ts';
import { klayout, withKlayout, withShared } from '../../support/outside.ts';

const load = (args: object): LoadedLibrary => loadLibrary(readInputs(inputArguments.parse(args)));
const [PIN_A, PIN_Y] = [box('A', METAL[0]), box('Y', METAL[1])];
const MOVE_Y: CellEdit = { removed: [PIN_Y], added: [box('Y', [156, 100, 180, 190])] };

const edited = (lef: string | Buffer, edit: CellEdit, layouts?: object): LoadedLibrary =>
  loadLibrary({
    lef: [source(TECH), source(lef)],
    gds: layouts ? [source(gds.library(layouts))] : [],
    rules: 'auto',
    edits: new Map([['INV', edit]]),
  });

const macroText = ({ lef }: LoadedLibrary, name = 'INV'): string => {
  const { file, start, end } = lef.macros.find(({ cell }) => cell.name === name)!.block;
  return file.text.slice(start, end);
};

function structureBytes({ layouts }: LoadedLibrary, name: string): string {
  const { file, start, end } = layouts!.gds.structures.get(name)!;
  return file.bytes.toString('hex', start, end);
}

describe('an edit in the LEF', () => {
  const expectText = (before: string, edit: CellEdit, after: string): void =>
    expect(`${macroText(edited(cellLef(before), edit))}\n`).toBe(after);

  it('replaces one statement, and leaves the others and the comments', () => {
    const a = `RECT  .012 .1 .036 .19 ; # caf\xe9`;
    const lef = gzipSync(Buffer.from(cellLef(macro('INV', { a })).replaceAll('\n', '\r\n'), 'latin1'));
    expect(`${macroText(edited(lef, MOVE_Y))}\n`).toBe(macro('INV', { a, y: 'RECT 0.156 0.1 0.18 0.19 ;' }));
  });

  it('writes a lock as a mask, from the ORIGIN', () => {
    const shifted = (a: string): string => macro('INV', { a }).replace('ORIGIN 0 0', 'ORIGIN 0.002 0');
    const before = box('A', [14, 100, 38, 190]);
    const edit = { removed: [before], added: [{ ...before, mask: 2 }] };
    expectText(shifted(A), edit, shifted('RECT MASK 2 0.012 0.1 0.036 0.19 ;'));
  });

  it('makes an OBS or a PORT that is missing, and removes one that is emptied', () => {
    const bar = box(null, [108, 100, 132, 190]);
    const withBar = macro('INV', { extra: obs('RECT 0.108 0.1 0.132 0.19 ;') });
    expectText(macro('INV'), { removed: [], added: [bar] }, withBar);
    expectText(withBar, { removed: [bar], added: [] }, macro('INV'));
    const withoutPort = macro('INV').replace(/ {4}PORT[^]*?END\n/, '');
    expectText(macro('INV'), { removed: [PIN_A], added: [] }, withoutPort);
    expectText(withoutPort, { removed: [], added: [PIN_A] }, macro('INV'));
  });

  it('keeps the rest of a VIA and an ITERATE, and no LAYER without geometry', () => {
    const a = `${A} LAYER M2 ; WIDTH 0.024 ; PATH 0.1 0.12 0.2 0.12 ; VIA 0.024 0.12 V12 ;`;
    const extra = obs('RECT ITERATE 0.108 0.1 0.132 0.19 DO 2 BY 1 STEP 0.048 0 ;');
    const m2 = [
      [88, 108, 212, 132],
      [6, 108, 42, 132],
    ].map((rect) => box('A', rect, { layer: 'M2' }));
    const text = macroText(
      edited(cellLef(macro('INV', { a, extra })), { removed: [...m2, box(null, [108, 100, 132, 190])], added: [] }),
    );
    expect(text).not.toMatch(/M2|WIDTH|PATH|VIA|ITERATE/);
    expect(text).toMatch(/RECT 0.012 0.106 0.036 0.134 ;[^]*LAYER V1 ;\s+RECT 0.012 0.108 0.036 0.132 ;/);
    expect(text).toContain(obs('RECT 0.156 0.1 0.18 0.19 ;'));
  });

  it('puts new shapes in the port that they touch, also through each other', () => {
    const a = `${A}\n END PORT LAYER M1 ; RECT 0.204 0.1 0.228 0.19 ;`;
    const added = [box('A', [40, 200, 100, 224]), box('A', [100, 190, 228, 224])];
    const { lef } = edited(cellLef(macro('INV', { a })), { removed: [], added });
    expect(lef.macros[0].ports[0].map(({ shapes }) => shapes.length)).toEqual([1, 3]);
  });

  it('changes a macro that is given twice in both places', () => {
    expect(macroText(edited(cellLef(macro('INV'), macro('INV')), MOVE_Y))).toContain('RECT 0.156');
  });
});

describe('an edit in the GDSII', () => {
  const elementsOf = ({ layouts }: LoadedLibrary, name: string) => {
    const { elements, file } = layouts!.gds.structures.get(name)!;
    return elements.map((element) => ({ ...element, xy: pointsOf(element, { ...file, unit: 1 }).flat() }));
  };
  const labelsOf = (loaded: LoadedLibrary, name: string): string[] =>
    elementsOf(loaded, name).flatMap(({ text, xy }) => (text ? [`${text} ${xy.join(' ')}`] : []));
  const labels = [gds.label([20, 110], 'A'), gds.label([70, 110], 'Y')];

  it('takes a label and its pin shape along, under a FOREIGN offset', () => {
    const lef = cellLef(macro('INV').replace('  ORIGIN', '  FOREIGN INV 0.1 0 ;\n  ORIGIN'));
    const metal = drawn(METAL.map(([x0, y0, x1, y1]) => [x0 + 100, y0, x1 + 100, y1]));
    const own = [gds.label([120, 110], 'A'), gds.label([172, 120], 'Y'), gds.rect([162, 110, 182, 130], [19, 16])];
    const loaded = edited(lef, MOVE_Y, { INV: [...metal, ...own] });
    expect(labelsOf(loaded, 'INV')).toEqual(['A 120 110', 'Y 268 120']);
    const elements = elementsOf(loaded, 'INV');
    expect(elements.filter(({ datatype }) => datatype === 16).map(({ xy }) => xy.slice(0, 6))).toEqual([
      [258, 110, 278, 110, 278, 130],
    ]);
    expect(structureBytes(loaded, 'INV')).toContain(Buffer.from('a property').toString('hex'));
  });

  it('follows each pin when two swap places, a wire that moves, and drops the label of one that is gone', () => {
    const wires = [
      [108, 100, 132, 190],
      [156, 100, 180, 190],
    ];
    const cell = {
      INV: [...drawn([...METAL, ...wires]), ...labels, gds.label([120, 150], 'n1'), gds.label([168, 150], 'n2')],
    };
    const swap = { removed: [PIN_A, PIN_Y], added: [box('A', METAL[1]), box('Y', METAL[0])] };
    const after = (edit: CellEdit): string[] => labelsOf(edited(cellLef(macro('INV')), edit, cell), 'INV').sort();
    expect(after(swap)).toEqual(['A 72 112', 'Y 24 112', 'n1 120 150', 'n2 168 150']);
    expect(after({ removed: [box(null, wires[1])], added: [box(null, [204, 100, 228, 190])] })).toContain('n2 216 150');
    expect(after({ removed: [box(null, wires[1])], added: [] })).toEqual(['A 20 110', 'Y 70 110', 'n1 120 150']);
  });

  it('moves a label to another layer when its pin has no metal left on its own', () => {
    const wire = [0, 108, 48, 132];
    const lef = cellLef(macro('INV', { a: `${A} LAYER M2 ; RECT 0 0.108 0.048 0.132 ;` }));
    const loaded = edited(
      lef,
      { removed: [PIN_A], added: [] },
      { INV: [...drawn(), gds.rect(wire, [20, 0]), ...labels] },
    );
    expect(elementsOf(loaded, 'INV').filter(({ text }) => text === 'A')).toMatchObject([{ layer: 20, xy: [20, 120] }]);
  });

  it('gives the cell its own copy of a shared sub-cell, and leaves the cells that place it as they were', () => {
    const lef = cellLef(...['INV', 'TWIN', 'OUTER'].map((name) => macro(name)));
    const body = [gds.array('BAR', 2, 1, [12, 100, 108, 100, 12, 100]), gds.ref('RAILS', [0, 0])];
    const structures = {
      BAR: [gds.rect([0, 0, 24, 90]), gds.rect([2, 2, 22, 22], [18, 0]), gds.label([12, 40], 'pin')],
      RAILS: drawn(METAL.slice(2)),
      INV: body,
      TWIN: body,
      WRAP: [gds.ref('INV', [0, 0])],
      OUTER: [gds.ref('WRAP', [0, 0])],
    };
    const [before, after] = [{ removed: [], added: [] }, MOVE_Y].map((edit) => edited(lef, edit, structures));
    const flat = ({ layouts }: LoadedLibrary, name: string) =>
      flattener(layouts!.gds)(layouts!.gds.structures.get(name)!);
    expect(areasOf(after.library.cells[0])).toEqual(areasOf(applyEdit(before.library.cells[0], MOVE_Y)));
    expect(flat(after, 'INV').filter(({ layer }) => layer === 18)).toHaveLength(2);
    expect(labelsOf(after, 'INV')).toEqual(['pin 24 140', 'pin 168 140']);
    expect(flat(after, 'OUTER')).toEqual(flat(before, 'OUTER'));
    for (const name of ['TWIN', 'BAR', 'RAILS']) expect(structureBytes(after, name)).toBe(structureBytes(before, name));
  });

  it('locks metal that only the GDSII has without adding to the LEF', () => {
    const wire = box(null, [108, 100, 132, 190]);
    const edit = { removed: [wire], added: [{ ...wire, mask: 2 }] };
    const [cell] = edited(cellLef(macro('INV')), edit, { INV: drawn([...METAL, [108, 100, 132, 190]]) }).library.cells;
    expect(cell).toMatchObject({ obstructions: [], edited: 'masks' });
    expect(areasOf(cell, true)['GDS M1 2']).toEqual([wire.rect]);
  });
});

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
      const { cells, ...variables } = await exportAtRandom(LIBRARIES[name], 40);
      expect(JSON.parse(klayout(script, { ...variables, before: LIBRARIES[name].gds[0] }))).toEqual({
        cells,
        faults: [],
      });
    });
  }),
);
