import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { readSource } from '../../../src-main/runtime/read-source.ts';
import { LayerReader } from '../../../src-main/tools/masks/formats/layer-reader.ts';
import { readMasksGds } from '../../../src-main/tools/masks/formats/read-masks.ts';
import { writeMasksGds } from '../../../src-main/tools/masks/formats/write-masks.ts';
import { processNamed } from '../../../src-main/tools/masks/processes.ts';
import { call } from '../../support/call.ts';
import { box, storeEdits } from '../../support/edits.ts';
import { cellLef, drawn, gds, macro, METAL, obs, readJson, sidewall, source, TECH } from '../../support/files.ts';
import { scratch } from '../../support/outside.ts';

const WIRES = [
  [0, 0, 200, 18],
  [300, 0, 500, 18],
  [0, 36, 210, 54],
  [320, 36, 500, 54],
];

function files(contents) {
  const folder = scratch();
  for (const [name, content] of Object.entries(contents)) writeFileSync(join(folder, name), content);
  return (name) => join(folder, name);
}

const layout = () => files({ 'in.gds': gds.library({ TOP: WIRES.map((wire, i) => gds.rect(wire, [20, i % 2])) }) });

function shapesIn(path, cell, layer, datatype) {
  const reader = new LayerReader([readSource(path)], [{ layer, datatype }]);
  return reader.rects(reader.top(cell))[0].map((rect) => rect.map(toNm));
}

describe('the cuts command', () => {
  const flags = ['--layer', '20/0,20/1', '--process', 'dsa'];

  it('writes masks that its own check passes, and that fail without their holes', () => {
    const at = layout();
    const made = sidewall('cuts', '--gds', at('in.gds'), ...flags, '--out', at('out'));
    expect(made.status, made.stderr).toBe(0);
    const report = readJson(at('out/report.json'));
    expect(report).toMatchObject({ conflicts: 0, source: 'layout', gdsLayer: '20/0,20/1', problems: [] });
    expect(shapesIn(at('out/masks.gds'), undefined, 20, 1)).toEqual([WIRES[1], WIRES[3]]);
    expect(shapesIn(at('out/masks.gds'), undefined, 20, 113).length).toBe(report.cuts);
    expect(report.cuts).toBeGreaterThan(0);
    expect(readFileSync(at('out/layers.map'), 'utf8')).toMatch(/templates +20 +114/);

    const suggested = made.stdout.trim().split('\n').at(-1).trim().split(' ').slice(1);
    expect(sidewall(...suggested).stdout).toMatch(/^Clean: /);
    const bare = sidewall('check', '--gds', at('in.gds'), ...flags, '--out', at('checked'));
    expect(bare.status).toBe(1);
    expect(readJson(at('checked/report.json')).violations).not.toEqual([]);
  });

  it('writes nothing if the check disagrees with the result', async () => {
    const at = layout();
    const process = processNamed('dsa');
    const check = vi.spyOn(process, 'check').mockReturnValue({ marked: [], violations: [], figures: { cuts: 999 } });
    const args = { gds: [at('in.gds')], layer: '20/0', process: 'dsa', out: at('out') };
    await expect(call('cuts', args).finally(() => check.mockRestore())).rejects.toThrow(/finds cuts to be 999/);
    expect(existsSync(at('out'))).toBe(false);
  });

  it.each([
    [{ layer: 'M2' }, /no layer "M2".\nThe GDSII has shapes on 20\/0 and 20\/1/],
    [{ alpha: 1 }, /--alpha: process dsa has no such setting/],
    [{ minSpacing: -1 }, /^--min-spacing: /],
    [{ process: undefined }, /--process: this is required.\nGive dsa or ebeam/],
    [{ cells: ['A'] }, /--cells: /],
    [{ gds: [] }, /No input is given/],
  ])('refuses %o', async (more, message) => {
    const at = layout();
    const args = { gds: [at('in.gds')], layer: '20/0', process: 'dsa', out: at('out'), ...more };
    await expect(call('cuts', args)).rejects.toThrow(message);
  });
});

describe('a masks.gds', () => {
  const on = { layer: 19, datatype: 0 };

  it('keeps every coordinate, and gives each cell back alone', () => {
    const cells = ['A', 'B', 'C'].map((name, i) => ({ name, layers: [{ on, rects: [[-900_001, i, 400, 800]] }] }));
    const { isLibrary, sheets } = readMasksGds([source(writeMasksGds(cells, 400, 'TOP'))], [on]);
    expect(isLibrary).toBe(true);
    expect(sheets.map(({ sheet }) => sheet.rects)).toEqual(cells.map(({ layers }) => layers[0].rects));
  });

  it('is judged whole where its cells are near each other', () => {
    const cells = { A: drawn(), B: drawn(), TOP: [gds.ref('A', [0, 0]), gds.ref('B', [300, 0])] };
    const { sheets } = readMasksGds([source(gds.library(cells))], [on]);
    expect(sheets.map(({ sheet }) => sheet.rects.length)).toEqual([2 * METAL.length]);
  });
});

describe("a library's templates", () => {
  const WIRE = [72, 132, 168, 156];
  const withWire = { extra: obs('RECT 0.072 0.132 0.168 0.156 ;', 'M2') };

  it.each([true, false])('are exported until the cell is edited; with GDSII: %s', async (hasGds) => {
    const shapes = [...drawn(), gds.rect(WIRE, [20, 0])];
    const at = files({
      'tech.lef': TECH,
      'cells.lef': cellLef(macro('A', withWire), macro('B', withWire)),
      'cells.gds': gds.library({ A: shapes, B: shapes }),
    });
    const library = at('cells.swlib');
    await call('import', { lef: [at('tech.lef'), at('cells.lef')], gds: hasGds ? [at('cells.gds')] : [], library });
    await call('cuts', { library, layer: 'M2', process: 'dsa', minSpacing: 60, out: at('cuts') });
    const exported = async () => {
      const { notes } = await call('export', { library, out: at('out') });
      return { notes: notes.join(), ...readJson(at('out/templates.json')) };
    };

    const { cells } = await exported();
    expect(cells).toMatchObject([{ name: 'A', layer: 'M2', rules: { minSpacing: 60 } }, { name: 'B' }]);
    expect(cells[0].holes).toHaveLength(2);
    if (hasGds) {
      expect(shapesIn(at('out/cells.gds'), 'A', 20, 114)).toEqual(shapesIn(at('cuts/masks.gds'), 'A', 20, 114));
      expect(shapesIn(at('out/cells.gds'), 'A', 20, 113)).toEqual(cells[0].holes);
      expect(readFileSync(at('out/layers.map'), 'utf8')).toMatch(/M2 +holes +20 +113/);
    }

    const m2 = (corners) => box(null, corners, { layer: 'M2' });
    storeEdits(library, [['A', { removed: [m2(WIRE)], added: [m2([72, 132, 192, 156])] }]]);
    expect(await exported()).toMatchObject({
      cells: [{ name: 'B' }],
      leftOut: [{ name: 'A', layer: 'M2' }],
      notes: expect.stringMatching(/M2 templates of 1 cell are left out/),
    });
    if (!hasGds) return;
    expect(shapesIn(at('out/cells.gds'), 'A', 20, 113)).toEqual([]);

    // Nor do they outlast an edit by way of the exported files.
    const [second, again] = [at('second.swlib'), at('again/cells.gds')];
    await call('import', {
      lef: [at('out/tech.lef'), at('out/cells.lef')],
      gds: [at('out/cells.gds')],
      library: second,
    });
    await call('export', { library: second, out: at('again') });
    expect(shapesIn(again, 'B', 20, 113)).toHaveLength(2);
    storeEdits(second, [['B', { removed: [m2(WIRE)], added: [m2([72, 132, 192, 156])] }]]);
    await call('export', { library: second, out: at('again') });
    expect(shapesIn(again, 'B', 20, 113)).toEqual([]);
  });
});
