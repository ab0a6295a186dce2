import { describe, expect, it } from 'vitest';
import { fromNm, toNm } from '../../../src-main/base/units.ts';
import { extractCircuit } from '../../../src-main/check/circuit/extract.ts';
import { TARGET_PRESETS } from '../../../src-main/formats/target/deck.ts';
import { checkMigrated } from '../../../src-main/tools/migrate/check/migrated.ts';
import { MOL_STACK, molRules } from '../../../src-main/tools/migrate/model.ts';

const PINS = [
  ...['A', 'B', 'Y'].map((name) => ({ name, use: 'signal' })),
  { name: 'VDD', use: 'power' },
  { name: 'VSS', use: 'ground' },
];

/** Around the grid points from one to the other. */
const wire = (x0, y0, x1 = x0, y1 = y0) => [48 * x0 - 12, 48 * y0 - 12, 48 * x1 + 12, 48 * y1 + 12];

/** A NAND of four sites at nine tracks, in nm. The last site is free. */
const nand = () => ({
  nwell: [[0, 240, 384, 492]],
  active: [
    [36, 24, 252, 120],
    [36, 360, 252, 456],
  ],
  poly: [0, 96, 192, 288, 384].map((x) => [x - 12, 12, x + 12, 468]),
  CA: [wire(1, 0, 1, 2), wire(5, 1, 5, 7), wire(1, 8, 1, 10), wire(5, 8, 5, 10), wire(3, 7, 3, 9)],
  CB: [wire(2, 3), wire(4, 5)],
  V0: [wire(1, 0), wire(1, 10), wire(5, 10), wire(2, 3), wire(4, 5), wire(3, 7), wire(5, 7)],
  M1: [[0, -12, 384, 12], [0, 468, 384, 492], wire(1, 3, 3, 3), wire(2, 5, 4, 5), wire(3, 7, 5, 7)],
  V1: [],
  M2: [],
  labels: [
    ['VSS', 96, 0],
    ['VDD', 96, 480],
    ['A', 96, 144],
    ['B', 192, 240],
    ['Y', 192, 336],
  ],
  width: 384,
});

const drawing = ({ labels, width, height = 480, ...layers }) => ({
  width: fromNm(width),
  height: fromNm(height),
  layers: Object.fromEntries(
    Object.entries(layers).map(([name, rects]) => [name, rects.map((rect) => rect.map(fromNm))]),
  ),
  labels: labels.map(([text, ...at]) => ({ text, layer: 'M1', at: at.map(fromNm) })),
});

function rulesBroken(change, scale = 1) {
  const cell = nand();
  change(cell);
  const migration = {
    drawn: drawing(nand()),
    stack: MOL_STACK,
    migrated: drawing(cell),
    pins: PINS,
    rules: molRules(),
    scale,
  };
  return checkMigrated(migration).map(({ rule, layer }) => `${rule} ${layer}`);
}

const add =
  (layer, ...rects) =>
  (cell) =>
    cell[layer].push(...rects);
const set = (layer, index, rect) => (cell) => (cell[layer][index] = rect);
const remove = (layer, index) => (cell) => cell[layer].splice(index, 1);
const mirror = (cell) => {
  for (const layer of ['active', 'CA', 'CB', 'V0', 'M1'])
    cell[layer] = cell[layer].map(([x0, y0, x1, y1]) => [384 - x1, y0, 384 - x0, y1]);
  cell.labels = cell.labels.map(([text, x, y]) => [text, 384 - x, y]);
};

describe('extraction', () => {
  const fingers = (cell, stack = MOL_STACK) =>
    extractCircuit(drawing(cell), stack, PINS).circuit.transistors.map(
      (t) => `${t.type} ${t.left} ${t.gate} ${t.right} ${toNm(t.width)}/${toNm(t.length)} ${toNm(t.x)}`,
    );

  it('finds the transistors, their nets and their sizes', () => {
    expect(fingers(nand()).sort()).toEqual([
      'n VSS A active at (144, 72) 96/24 96',
      'n active at (144, 72) B Y 96/24 192',
      'p VDD A Y 96/24 96',
      'p Y B VDD 96/24 192',
    ]);
  });

  it('parts a gate at its cut', () => {
    const cut = fingers({ ...nand(), cut: [wire(2, 6)] }, { ...MOL_STACK, gateCut: 'cut' });
    expect(cut.filter((finger) => finger.includes(' A '))).toEqual(['n VSS A active at (144, 72) 96/24 96']);
  });
});

describe('the check of a migrated cell', () => {
  it('passes a good one, with widths rounded to fins', () => {
    expect(rulesBroken(() => {}, 1.1)).toEqual([]);
    expect(rulesBroken(add('M2', wire(2, 2, 2, 4), wire(3, 2, 3, 5)))).toEqual([]);
  });

  it('holds widths to the scale', () => {
    expect(rulesBroken(() => {}, 0.8)).toEqual(Array(4).fill('drive active'));
  });

  it.each([
    ['a missing cut', 'circuit active', remove('V0', 5)],
    ['swapped labels', 'circuit active', (cell) => ([cell.labels[2][0], cell.labels[3][0]] = ['B', 'A'])],
    ['a mirrored cell', 'order active', mirror],
    ['a fin less', 'drive active', set('active', 0, [36, 24, 252, 96])],
    ['a longer gate', 'length active', set('poly', 1, [82, 12, 110, 468])],
    ['CA beside poly', 'spacing CA', add('CA', [328, 84, 364, 204])],
    ['joined pins', 'short M1', (cell) => [add('M2', wire(2, 3, 2, 5))(cell), add('V1', wire(2, 3), wire(2, 5))(cell)]],
    ['a pin in two parts', 'split M1', (cell) => [add('M1', wire(6, 1, 7, 1))(cell), cell.labels.push(['A', 288, 48])]],
    ['a pin without a label', 'label M1', remove('labels', 2)],
    ['a label that is no pin', 'label M1', add('labels', ['n1', 96, 144])],
    ['a label beside its wire', 'label M1', add('labels', ['A', 96, 100])],
    ['a thin wire', 'width M1', add('M1', [276, 38, 348, 58])],
    ['thin active', 'width active', add('active', [326, 24, 346, 72])],
    ['near wires', 'spacing M2', add('M2', wire(2, 2, 2, 4), [128, 84, 152, 204])],
    ['near corners', 'spacing CB', add('CB', [120, 168, 144, 192])],
    ['near corners that are in line', 'spacing nwell', add('nwell', [0, 400, 100, 500], [100, 510, 200, 610])],
    ['a notch', 'spacing nwell', add('nwell', [0, 200, 100, 240], [120, 200, 200, 240])],
    ['CB beside CA', 'spacing CB', set('CB', 1, [180, 228, 228, 252])],
    ['upright M1', 'direction M1', add('M1', wire(7, 2, 7, 4))],
    ['level M2', 'direction M2', add('M2', wire(2, 2, 4, 2))],
    ['bent CA', 'direction CA', add('CA', wire(7, 2, 7, 4), wire(6, 4, 7, 4))],
    ['level poly', 'direction poly', add('poly', wire(6, 4, 8, 4))],
    ['a wire off its track', 'grid M2', add('M2', [90, 84, 114, 204])],
    ['CA on a poly column', 'grid CA', add('CA', wire(6, 2, 6, 4))],
    ['a short wire', 'minLength M1', add('M1', wire(7, 1))],
    ['near ends on a track', 'onTrackSpace M1', add('M1', wire(4, 3, 6, 3))],
    ['a small overlap', 'offTrackOverlap M2', add('M2', wire(2, 2, 2, 4), wire(3, 4, 3, 6))],
    ['near facing ends', 'offTrackSpace M2', add('M2', wire(2, 2, 2, 4), [132, 220, 156, 300])],
    ['ends nearly aligned', 'offTrackOffset M1', add('M1', [56, 84, 156, 108])],
    ['V0 without M1', 'uncovered V0', add('V0', wire(5, 2))],
    ['V0 over nothing', 'uncovered V0', add('V0', wire(3, 3))],
    ['V1 without M2', 'uncovered V1', add('V1', wire(3, 3))],
    ['CB over active', 'device CB', add('CB', wire(2, 1))],
    ['active under a dummy', 'device poly', set('active', 0, [36, 24, 290, 120])],
    ['a gate without an end cap', 'device poly', set('poly', 1, [84, 24, 108, 468])],
    ['active half in the well', 'device active', set('nwell', 0, [0, 400, 384, 492])],
    ['M1 at the side', 'abutment M1', set('M1', 2, [14, 132, 156, 156])],
    ['M2 on the side', 'abutment M2', add('M2', wire(8, 2, 8, 4))],
    ['M2 to the next row', 'abutment M2', add('M2', wire(2, 0, 2, 4))],
    ['a signal under the rail', 'abutment CA', set('CA', 1, wire(5, 0, 5, 7))],
    ['a contact on the shared dummy', 'abutment poly', add('CB', wire(0, 5))],
    ['a short well', 'abutment nwell', set('nwell', 0, [0, 240, 300, 492])],
    ['half a site', 'abutment outline', (cell) => (cell.width = 432)],
    ['a short rail', 'rails M1', set('M1', 0, [0, -12, 300, 12])],
    ['swapped rails', 'rails M1', (cell) => ([cell.labels[0][0], cell.labels[1][0]] = ['VDD', 'VSS'])],
  ])('finds %s', (_, rule, change) => {
    expect(rulesBroken(change)).toContain(rule);
  });
});

describe("the check at ASAP7's pitches", () => {
  const at = (x0, y0, x1 = x0, y1 = y0) => [27 * x0 - 9, 36 * y0 - 9, 27 * x1 + 9, 36 * y1 + 9];
  const poly = (column, length = 20) => [27 * column - length / 2, 9, 27 * column + length / 2, 351];
  const inverter = () => ({
    nwell: [[0, 180, 216, 369]],
    active: [
      [18, 18, 90, 99],
      [18, 261, 90, 342],
    ],
    poly: [0, 2, 4, 6, 8].map((column) => poly(column)),
    CA: [at(1, 0, 1, 2), at(1, 8, 1, 10), at(3, 1, 3, 9)],
    CB: [at(2, 4)],
    V0: [at(1, 0), at(1, 10), at(2, 4), at(3, 6)],
    M1: [[0, -9, 216, 9], [0, 351, 216, 369], at(1, 4, 2, 4), at(3, 6, 5, 6)],
    V1: [],
    M2: [],
    labels: [
      ['VSS', 54, 0],
      ['VDD', 54, 360],
      ['A', 54, 144],
      ['Y', 81, 216],
    ],
    width: 216,
    height: 360,
  });
  const broken = (change, changeDrawn = () => {}) => {
    const [before, after] = [inverter(), inverter()];
    changeDrawn(before);
    change(after);
    return checkMigrated({
      drawn: drawing(before),
      stack: MOL_STACK,
      migrated: drawing(after),
      pins: PINS.filter(({ name }) => name !== 'B'),
      rules: molRules(9, 3, TARGET_PRESETS[1]),
      scale: 1,
    }).map(({ rule, layer }) => `${rule} ${layer}`);
  };

  it('passes a good cell', () => expect(broken(add('M2', at(3, 2, 3, 4), at(5, 2, 5, 5)))).toEqual([]));

  it('finds a gate that has lost its drawn length', () =>
    expect(broken(() => {}, set('poly', 1, poly(2, 24)))).toEqual(['length active', 'length active']));

  it.each([
    ['M2 over a poly', 'grid M2', add('M2', at(4, 2, 4, 4))],
    ['V1 over a poly', 'grid V1', add('V1', at(4, 6))],
    ['M1 on the pitch of the columns', 'grid M1', add('M1', [126, 45, 198, 63])],
    ['V0 on adjacent columns', 'spacing V0', add('V0', at(3, 4))],
    ['a poly too near its contact', 'spacing CA', set('poly', 2, poly(4, 22))],
    ['a short gate', 'width poly', set('poly', 3, poly(6, 18))],
    ['ends on adjacent M2 tracks', 'offTrackOverlap M2', add('M2', at(3, 2, 3, 4), at(5, 4, 5, 6))],
    ['active at the shared dummy', 'abutment active', set('active', 0, [14, 18, 90, 99])],
    ['a row of the wrong height', 'abutment outline', (cell) => (cell.height = 396)],
  ])('finds %s', (_, rule, change) => expect(broken(change)).toContain(rule));
});
