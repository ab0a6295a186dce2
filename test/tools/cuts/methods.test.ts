import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { boundsOf } from '../../../src-main/geometry/rect.ts';
import { loadHighs } from '../../../src-main/solve/milp/highs.ts';
import { checkDsaCuts } from '../../../src-main/tools/cuts/check/dsa.ts';
import { checkEbeamCuts } from '../../../src-main/tools/cuts/check/ebeam.ts';
import { planDsaCuts } from '../../../src-main/tools/cuts/engine/dsa.ts';
import { solveDsaIlp } from '../../../src-main/tools/cuts/engine/dsa-ilp.ts';
import { planEbeamCuts } from '../../../src-main/tools/cuts/engine/ebeam.ts';
import { solveEbeamIlp } from '../../../src-main/tools/cuts/engine/ebeam-ilp.ts';
import { linesOf } from '../../../src-main/tools/cuts/engine/lines.ts';
import { finish } from '../../support/masks.ts';
import { bestDsa, bestEbeam } from './brute-force.ts';

const highs = await loadHighs();
const RUNS = { numRuns: 60 };
const tracks = { direction: 'horizontal', width: 2, pitch: 4 };

const DSA = {
  split: (lines, rules) => finish(planDsaCuts(lines, rules)),
  ilp: (lines, rules, solver = highs) => solveDsaIlp(lines, rules, solver),
  best: bestDsa,
  check: checkDsaCuts,
  shapesOf: ({ templates }) => ({ holes: templates.flat(), templates: templates.map(boundsOf) }),
  penaltyOf: ({ conflicts }, rules) => conflicts * rules.conflictCost,
};
const EBEAM = {
  split: (lines, rules) => finish(planEbeamCuts(lines, rules)),
  ilp: (lines, rules, solver = highs) => solveEbeamIlp(lines, rules, solver),
  best: bestEbeam,
  check: checkEbeamCuts,
  shapesOf: ({ trim, shots }) => ({ trim, ebeam: shots }),
  penaltyOf: ({ shots }, rules) => shots * rules.shotCost,
};

/** `rows` has each track's wires. `steps` says how far each track is from the one before. */
function sheetOf(rows, { steps = [], length = 14, fixed = [] } = {}) {
  let y = 0;
  const rects = rows.flatMap((wires, row) => {
    y += steps[row] ?? 4;
    return wires.map(([lo, hi]) => [lo, y - 1, hi, y + 1]);
  });
  return { name: 'sheet', bounds: [0, 0, length, y + 4], rects: [...rects, ...fixed] };
}

/** A plan that the checker has passed, and whose figures it has confirmed. */
function planned(process, method, sheet, maxExtension, rules, solver?) {
  const lines = linesOf(sheet, { tracks, maxExtension });
  const plan = process[method](lines, rules, solver);
  const target = [
    ...plan.ends.map(([lo, hi], i) => [lo, lines.wires[i].track - 1, hi, lines.wires[i].track + 1]),
    ...lines.fixed.flatMap(({ rects }) => rects),
  ];
  const shapes = { target, markers: plan.conflicts, ...process.shapesOf(plan) };
  const { violations, figures } = process.check(sheet, shapes, { ...rules, tracks, maxExtension });
  expect(violations, method).toEqual([]);
  expect(figures, method).toMatchObject({ conflicts: plan.conflicts.length, extension: toNm(plan.extension) });
  expect(plan.cost, method).toBe(plan.extension + process.penaltyOf(figures, rules));
  return plan;
}

/** Both methods prove one cost, which with `brute` is that of brute force. */
function agree(process, { sheet, allowance }, rules, brute = true) {
  const [ilp, split] = ['ilp', 'split'].map((method) => planned(process, method, sheet, allowance, rules));
  const cost = brute ? process.best(linesOf(sheet, { tracks, maxExtension: allowance }), rules) : ilp.cost;
  expect([ilp.cost, ilp.lowerBound], 'ilp').toEqual([cost, cost]);
  if (brute) expect([split.cost, split.lowerBound], 'split').toEqual([cost, cost]);
  else expect(split.lowerBound <= cost && cost <= split.cost, 'split').toBe(true);
}

const between = (min, max) => fc.integer({ min, max });
const arrayOf = (item, minLength, maxLength = minLength) => fc.array(item, { minLength, maxLength, size: 'max' });

/** Some have uneven tracks, and some a fixed block past their rows or between two wires. */
const layers = (rowCount, mostWires) =>
  fc
    .record({
      rows: arrayOf(arrayOf(fc.tuple(between(1, 7), between(1, 6)), 1, 3), 2, rowCount),
      steps: arrayOf(fc.constantFrom(4, 4, 4, 4, 4, 4, 6, 8), rowCount),
      block: fc.option(fc.tuple(between(0, 24), between(2, 14)), { freq: 2 }),
      allowance: between(0, 3),
      margin: between(0, 3),
    })
    .map(({ rows, steps, block, allowance, margin }) => {
      let left = mostWires;
      const wires = rows.map((row, i) => {
        let x = -1;
        const own = row.slice(0, Math.max(1, left - (rows.length - 1 - i)));
        left -= own.length;
        return own.map(([gap, length]) => [(x += gap), (x += length)]);
      });
      const fixed = block ? [[block[0], block[1], block[0] + 1, block[1] + 4]] : [];
      const length = Math.max(...wires.flat(2)) + margin;
      return { sheet: sheetOf(wires, { steps, length, fixed }), allowance };
    });

const template = (...holes) => ({ name: holes.join(' '), holes });
const usual = (pitch) => [
  template([0, 0]),
  template([0, 0], [1, 0]),
  template([0, 0], [1, 0], [2, 0]),
  template([0, 0], [0, pitch], [1, 0], [1, pitch]),
  template([0, 0], [0, pitch]),
];
const ODD = [
  template([0, 0], [1, 1]),
  template([0, 2], [1, 0]),
  template([0, 0], [2, 0]),
  template([0, 0], [0, 7]),
  template([0, 0], [0, 3], [1, 0]),
  template([0, 0], [1, 0], [2, 0]),
  template([0, 0], [1, 2], [2, 0]),
  template([0, 0], [0, 3], [0, 6]),
];
const dsaRules = (templates) =>
  fc.record({
    grid: fc.constant(1),
    cutLength: between(1, 2),
    minSpacing: between(2, 8),
    conflictCost: fc.constantFrom(100, 100, 3),
    templates,
  });
const usualSets = between(3, 4).map(usual);
const oddSets = fc.subarray(ODD).map((some) => [template([0, 0]), ...some]);
const ebeamRules = (style) =>
  fc.record({
    style: fc.constant(style),
    cutLength: between(1, 2),
    shotLength: fc.constant(1),
    spacings: arrayOf(between(1, 4), 1, 4),
    shotCost: fc.constantFrom(100, 100, 2),
  });

describe.each([
  ['DSA with the usual templates', DSA, dsaRules(usualSets)],
  ['DSA with odd templates', DSA, dsaRules(oddSets)],
  ['end cutting', EBEAM, ebeamRules('end-cutting')],
  ['gap removal', EBEAM, ebeamRules('gap-removal')],
])('%s', (_, process, anyRules) => {
  test('both methods equal brute force', () => {
    fc.assert(
      fc.property(layers(4, 4), anyRules, (layer, rules) => agree(process, layer, rules)),
      RUNS,
    );
  });

  test("on larger layers, the ILP's cost lies between split's bound and its cost", () => {
    const property = fc.property(layers(5, 8), anyRules, (layer, rules) => agree(process, layer, rules, false));
    fc.assert(property, { numRuns: RUNS.numRuns / 2 });
  });

  test('an ILP that finds nothing leaves a legal plan and a true bound', () => {
    const property = fc.property(layers(4, 4), anyRules, ({ sheet, allowance }, rules) => {
      const { cost, lowerBound } = planned(process, 'ilp', sheet, allowance, rules, () => ({ status: 'unknown' }));
      const least = process.best(linesOf(sheet, { tracks, maxExtension: allowance }), rules);
      expect(lowerBound <= least && least <= cost).toBe(true);
    });
    fc.assert(property, { numRuns: RUNS.numRuns / 3 });
  });
});

test('a gap that is shorter than a cut cannot merge, though it lies within a longer one', () => {
  // prettier-ignore
  const sheet = sheetOf([[[0, 1], [4, 6]], [[0, 2], [3, 6]]], { length: 6 });
  const rules = { style: 'gap-removal', cutLength: 2, shotLength: 1, spacings: [1, 1], shotCost: 100 };
  agree(EBEAM, { sheet, allowance: 1 }, rules);
});

describe.each(['split', 'ilp'])('worked examples, by %s', (method) => {
  // prettier-ignore
  const CASES = {
    1: [[[0, 4], [5, 14]], [[0, 5], [8, 14]]],
    2: [[[0, 4], [7, 14]], [[0, 5], [8, 14]]],
    3: [[[0, 2], [12, 14]], [[0, 14]], [[0, 5], [9, 14]]],
  };
  const ebeam = (rows, allowance, style) =>
    planned(EBEAM, method, sheetOf(rows), allowance, {
      style,
      cutLength: 1,
      shotLength: 1,
      spacings: [2, 2, 2],
      shotCost: 100,
    });

  test.each([
    [1, 0, [1, 0], [1, 0]],
    [1, 1, [1, 0], [1, 0]],
    [1, 2, [0, 2], [0, 2]],
    [2, 0, [2, 0], [0, 0]],
    [2, 1, [1, 2], [0, 0]],
    [2, 2, [0, 4], [0, 0]],
    [3, 0, [0, 0], [1, 0]],
    [3, 1, [0, 0], [1, 0]],
    [3, 2, [0, 0], [1, 0]],
  ])('case %i with an allowance of %i', (name, allowance, ...expected) => {
    const plans = ['end-cutting', 'gap-removal'].map((style) => ebeam(CASES[name], allowance, style));
    expect(plans.map(({ shots, extension }) => [shots.length, extension])).toEqual(expected);
  });

  test('case 1 has one best answer', () => {
    const { trim, ends } = ebeam(CASES[1], 2, 'end-cutting');
    expect(trim.map(([lo, , hi]) => [lo, hi]).sort()).toEqual([
      [4, 5],
      [7, 8],
    ]);
    expect(ends[2]).toEqual([0, 7]);
  });

  test('two abutting cuts on each of two tracks are no legal block', () => {
    const row = [
      [0, 4],
      [6, 14],
    ];
    expect(ebeam([row, row], 0, 'end-cutting').shots).toHaveLength(2);
  });

  const dsa = (rows, allowance) =>
    planned(DSA, method, sheetOf(rows, { length: 40 }), allowance, {
      grid: 1,
      cutLength: 2,
      minSpacing: 6,
      templates: usual(4),
      conflictCost: 100,
    });
  const sizes = ({ templates }) => templates.map((holes) => holes.length).sort();

  test.each([
    ['single holes', [[[0, 40]]], [1, 1]],
    ['two and three aligned', [[[0, 20]], [[0, 20]], [[0, 40]]], [1, 2, 3]],
    [
      'two by two',
      [
        [
          [0, 17],
          [23, 40],
        ],
        [
          [0, 17],
          [23, 40],
        ],
      ],
      [2, 2, 4],
    ],
    [
      'two on a track',
      [
        [
          [0, 17],
          [23, 40],
        ],
      ],
      [1, 1, 2],
    ],
    [
      'one hole for two facing ends',
      [
        [
          [0, 19],
          [21, 40],
        ],
      ],
      [1, 1, 1],
    ],
  ])('DSA prints %s as drawn', (_, rows, expected) => {
    const plan = dsa(rows, 0);
    expect([plan.cost, sizes(plan)]).toEqual([0, expected]);
  });

  test('DSA lengthens a wire to align two cuts, and reports a conflict if it may not', () => {
    const rows = [[[0, 20]], [[0, 22]]];
    expect(dsa(rows, 2)).toMatchObject({
      conflicts: [],
      ends: [
        [0, 22],
        [0, 22],
      ],
    });
    expect(dsa(rows, 1)).toMatchObject({ conflicts: [expect.anything()], extension: 0 });
  });
});
