import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { applyEdit, contactBox } from '../../../src-main/db/edit.ts';
import type { CellEdit } from '../../../src-main/db/edit.ts';
import { pointsOf } from '../../../src-main/formats/gds/element.ts';
import { flattener } from '../../../src-main/formats/gds/flatten.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import type { LoadedLibrary } from '../../../src-main/runtime/library/loaded.ts';
import { areasOf, box, macroText, structureBytes } from '../../support/edits.ts';
import { A, cellLef, drawn, gds, macro, METAL, obs, source, TECH } from '../../support/files.ts';

const [PIN_A, PIN_Y] = [box('A', METAL[0]), box('Y', METAL[1])];
const MOVE_Y: CellEdit = { removed: [PIN_Y], added: [box('Y', [156, 100, 180, 190])] };

const edited = (lef: string | Buffer, edit: CellEdit, layouts?: object): LoadedLibrary =>
  loadLibrary({
    lef: [source(TECH), source(lef)],
    gds: layouts ? [source(gds.library(layouts))] : [],
    rules: 'auto',
    edits: new Map([['INV', edit]]),
  });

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

  it('moves one contact of a shared sub-cell, and no other', () => {
    const body = [gds.array('CUT', 2, 1, [12, 100, 108, 100, 12, 100]), ...drawn()];
    const structures = {
      CUT: [gds.rect([2, 2, 22, 22], [18, 0]), gds.rect([0, 0, 24, 24], [7, 0])],
      INV: body,
      TWIN: body,
    };
    const contact = (corners: number[]) => contactBox('18/0', box(null, corners).rect);
    const edit = { removed: [contact([62, 102, 82, 122])], added: [contact([62, 150, 82, 170])] };
    const { layouts } = edited(cellLef(macro('INV'), macro('TWIN')), edit, structures);
    const corners = (name: string): string[] =>
      flattener(layouts!.gds)(layouts!.gds.structures.get(name)!)
        .flatMap(({ layer, points }) => (layer === 19 ? [] : `${layer} ${points[0].map(toNm).join()}`))
        .sort();
    expect(corners('INV')).toEqual(['18 14,102', '18 62,150', '7 12,100', '7 60,100']);
    expect(corners('TWIN')).toEqual(['18 14,102', '18 62,102', '7 12,100', '7 60,100']);
  });

  it('locks metal that only the GDSII has without adding to the LEF', () => {
    const wire = box(null, [108, 100, 132, 190]);
    const edit = { removed: [wire], added: [{ ...wire, mask: 2 }] };
    const [cell] = edited(cellLef(macro('INV')), edit, { INV: drawn([...METAL, [108, 100, 132, 190]]) }).library.cells;
    expect(cell).toMatchObject({ obstructions: [], edited: 'masks' });
    expect(areasOf(cell, true)['GDS M1 2']).toEqual([wire.rect]);
  });
});
