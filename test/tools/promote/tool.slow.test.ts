// Promotion and repair add no violation, within a cell or between any two.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { lefShapes, onLayer, rectsOf } from '../../../src-main/db/cell.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { call } from '../../support/call.ts';
import { inNm, RULES_JSON } from '../../support/cells.ts';
import { cellLef, drawn, folderWith, gds, macro, METAL, readJson, source, TECH } from '../../support/files.ts';
import { LIBRARIES } from '../../support/libraries.ts';
import { klayout, withKlayout, withShared } from '../../support/outside.ts';

const bar = (...nm) => `RECT ${nm.map((length) => length / 1000).join(' ')} ;`;
/** Pins on the track at y = 120 alone, with these left edges. */
const onOneTrack = (name, a, y) => macro(name, { a: bar(a, 104, a + 24, 136), y: bar(y, 104, y + 24, 136) });

async function prepared(macros, { tech = TECH, rules = RULES_JSON, layout = undefined, ...flags } = {}) {
  const at = folderWith({
    'tech.lef': tech,
    'cells.lef': cellLef(...macros),
    'rules.json': JSON.stringify(rules),
    ...(layout && { 'cells.gds': gds.library(layout), 'in.map': 'M1 19 0\nV1 21 0\nM2 20 0' }),
  });
  const views = layout && { gds: [at('cells.gds')], layerMap: at('in.map') };
  const input = { lef: [at('tech.lef'), at('cells.lef')], rules: at('rules.json'), ...views };
  const report = await call('prepare', { ...input, jobs: 1, out: at('out'), ...flags });
  const lef = [at('out/tech.lef'), at('out/cells.lef')];
  const { macros: written } = readLef(lef.map((path) => source(readFileSync(path))));
  const checked = await call('check', { lef, gds: layout ? [at('out/cells.gds')] : [], rules: at('out/rules.json') });
  const rectsOn = (layer, i = 0) => rectsOf(onLayer(lefShapes(written[i].cell), layer)).map(inNm);
  return { report, violations: checked.violations.filter(({ rule }) => rule !== 'access'), rectsOn, at };
}

const promoted = (macros, more = {}) => prepared(macros, { promote: true, ...more });

describe('a promoted cell', () => {
  it('keeps half the line-end space from its outline, though its stored patterns run up to it', async () => {
    const { report, violations, rectsOn, at } = await promoted([onOneTrack('TIGHT', 44, 140)]);
    const { patterns } = readJson(at('out/access.json')).cells[0];
    expect([report.cells[0].promoted, violations]).toEqual([patterns.length - 1, []]);
    expect(rectsOn('M2')).toEqual(patterns.at(-1).wires.map(({ rect }) => rect));
    expect(Math.min(...patterns[0].wires.map(({ rect }) => rect[0]))).toBe(0);
    expect(Math.min(...rectsOn('M2').flatMap(([x0, , x1]) => [x0, 240 - x1]))).toBeGreaterThanOrEqual(16);
  });

  it('is parted by the edge spacing table from a neighbour whose via would be too close', async () => {
    const wide = { ...RULES_JSON, via: { ...RULES_JSON.via, sameMaskDistance: 130 } };
    const gaps = [];
    for (const promote of [false, true]) {
      const { report, violations, at } = await prepared([onOneTrack('NEAR', 44, 172)], { rules: wide, promote });
      expect([report.cells[0].errors, violations]).toEqual([[], []]);
      gaps.push(
        readLef(
          ['tech', 'cells'].map((name) => source(readFileSync(at(`out/${name}.lef`)))),
        ).technology.edgeSpacing.map(({ spacing }) => toNm(spacing)),
      );
    }
    expect(gaps.map((spacings) => Math.max(0, ...spacings))).toEqual([0, 48]);
  });

  it('comes as near to its side as a pin there needs, and the table keeps the neighbours off', async () => {
    const { report, violations, rectsOn, at } = await promoted([onOneTrack('EDGE', 12, 140)]);
    expect([rectsOn('M2')[0][0], report.cells[0].errors, violations]).toEqual([6, [], []]);
    const { technology } = readLef(['tech', 'cells'].map((name) => source(readFileSync(at(`out/${name}.lef`)))));
    expect(technology.edgeSpacing.map(({ spacing }) => toNm(spacing))).toEqual([96]);
  });

  it('is given up, with the reason, if a pin lies where its via would be too near the next row', async () => {
    const vertical = { ...RULES_JSON, access: { ...RULES_JSON.access, direction: 'vertical' } };
    const cell = macro('LOW', { a: bar(60, 36, 84, 64), y: bar(156, 100, 180, 190) });
    const rules = { ...vertical, via: { ...vertical.via, sameMaskDistance: 130 } };
    const { report, rectsOn } = await promoted([cell], { rules });
    expect([rectsOn('M2'), report.cells[0].errors]).toEqual([
      [],
      [expect.stringMatching(/^Not promoted: pin A .* next row/)],
    ]);
  });

  it('has its vias on metal that the GDSII has too', async () => {
    const pins = { a: bar(60, 100, 84, 190), y: bar(156, 100, 180, 190) };
    const rails = METAL.filter(([x0, , x1]) => x1 - x0 === 240);
    const layout = { INV: drawn([[60, 140, 84, 190], [156, 100, 180, 140], ...rails]) };
    const { rectsOn } = await promoted([macro('INV', pins)], { layout });
    expect(rectsOn('V1')).toEqual([
      [60, 156, 84, 180],
      [156, 108, 180, 132],
    ]);
  });

  it("lands each via on a pad, where the LEF's via is broader than a wire", async () => {
    const tech = TECH.replace('RECT -0.018 -0.012 0.018 0.012', 'RECT -0.018 -0.016 0.018 0.016');
    const { violations, rectsOn } = await promoted([onOneTrack('PADS', 60, 156)], { tech });
    expect(violations).toEqual([]);
    expect(rectsOn('M2')).toEqual(
      expect.arrayContaining([
        [54, 104, 90, 136],
        [150, 104, 186, 136],
      ]),
    );
  });

  it('breaks no rule with any other, in random libraries', async () => {
    const tech = TECH.replace('END M2', 'SPACING 0.04 ENDOFLINE 0.03 WITHIN 0.03 ;\nEND M2');
    const pin = (x) =>
      fc.tuple(
        fc.integer({ min: x, max: x + 60 }),
        fc.integer({ min: 36, max: 160 }),
        fc.integer({ min: 60, max: 90 }),
      );
    const cells = fc.sample(fc.tuple(pin(20), pin(134)), 25).map((pins, i) => {
      const [a, y] = pins.map(([x, y0, length]) => bar(x, y0, x + 24, y0 + length));
      return macro(`C${i}`, { a, y });
    });
    const { report, violations } = await promoted(cells, { tech });
    expect(violations.filter(({ layer }) => layer !== 'M1')).toEqual([]);
    expect(report.geometryChanged.length).toBeGreaterThan(8);
  });
});

describe('a tip', () => {
  const facing = (gap, length) =>
    macro('TIP', { a: bar(30, 120, 90, 144), y: bar(90 + gap, 132 - length / 2, 150 + gap, 132 + length / 2) });
  const rules = { ...RULES_JSON, pins: { ...RULES_JSON.pins, tipToSide: 30, tipToTip: 36 } };

  it.each([
    [29, 50, ['pins.tipToSide']],
    [30, 50, []],
    [35, 48, ['pins.tipToTip']],
    [29, 24, ['pins.tipToTip']],
    [36, 24, []],
  ])('%i nm from an edge of %i nm breaks %j', async (gap, length, broken) => {
    const { violations } = await prepared([facing(gap, length)], { rules });
    expect(violations.map(({ rule }) => rule)).toEqual(broken);
  });

  it('may be the outer edge of an L', async () => {
    const bent = (length) =>
      macro('L', { a: `${bar(60, 38, 84, 190)} ${bar(60, 38, 60 + length, 62)}`, y: bar(170, 100, 194, 190) });
    const found = await Promise.all([48, 49].map((length) => prepared([bent(length)], { rules })));
    expect(found.map(({ violations }) => violations.map(({ rule }) => rule))).toEqual([['pins.tipToSide'], []]);
  });

  it("has the room of the LEF's line-end rules in a derived deck, or that which the cells keep", async () => {
    const tech = TECH.replace('END M1', 'SPACING 0.04 ENDOFLINE 0.03 WITHIN 0.001 ;\nEND M1');
    const at = folderWith({ 'in.lef': tech + cellLef(facing(32, 80)) });
    const { rules: derived, reasons } = await call('rules', { lef: [at('in.lef')] });
    expect(derived.pins).toMatchObject({ tipToSide: 32, tipToTip: 40 });
    expect(reasons['pins.tipToSide']).toMatch(/as the cells draw it/);
  });
});

withShared('ASAP7', () =>
  withKlayout('promoted, in KLayout', () => {
    it('has no two cells that short or are too close, even without the table, and no via off its pin', async () => {
      const at = folderWith();
      const cells = ['O2A1O1Ix*', 'INV*', 'NAND[234]*', 'AOI2*', 'DFFH*'];
      await call('prepare', { ...LIBRARIES.asap7, cells, promote: true, out: at('out'), jobs: 1 });
      const script = fileURLToPath(new URL('../../support/abutted.py', import.meta.url));
      const found = JSON.parse(klayout(script, { gds: at('out/cells.gds'), pins: 19, via: 21, access: 20, space: 18 }));
      expect(found).toMatchObject({ cells: 212, touching: 0, close: 0, overhanging: 0 });
      expect(found.vias).toBeGreaterThan(400);
    });
  }),
);
