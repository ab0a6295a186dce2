// Both methods of both processes, with the checks that every plan must pass.
import { expect } from 'vitest';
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
export const tracks = { direction: 'horizontal', width: 2, pitch: 4 };

export const DSA = {
  split: (lines, rules) => finish(planDsaCuts(lines, rules)),
  ilp: (lines, rules, solver = highs) => solveDsaIlp(lines, rules, solver),
  best: bestDsa,
  check: checkDsaCuts,
  shapesOf: ({ templates }) => ({ holes: templates.flat(), templates: templates.map(boundsOf) }),
  penaltyOf: ({ conflicts }, rules) => conflicts * rules.conflictCost,
};
export const EBEAM = {
  split: (lines, rules) => finish(planEbeamCuts(lines, rules)),
  ilp: (lines, rules, solver = highs) => solveEbeamIlp(lines, rules, solver),
  best: bestEbeam,
  check: checkEbeamCuts,
  shapesOf: ({ trim, shots }) => ({ trim, ebeam: shots }),
  penaltyOf: ({ shots }, rules) => shots * rules.shotCost,
};

/** `rows` has each track's wires. `steps` says how far each track is from the one before. */
export function sheetOf(rows, { steps = [], length = 14, fixed = [] } = {}) {
  let y = 0;
  const rects = rows.flatMap((wires, row) => {
    y += steps[row] ?? 4;
    return wires.map(([lo, hi]) => [lo, y - 1, hi, y + 1]);
  });
  return { name: 'sheet', bounds: [0, 0, length, y + 4], rects: [...rects, ...fixed] };
}

/** A plan that the checker has passed, and whose figures it has confirmed. */
export function planned(process, method, sheet, maxExtension, rules, solver?) {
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
export function agree(process, { sheet, allowance }, rules, brute = true) {
  const [ilp, split] = ['ilp', 'split'].map((method) => planned(process, method, sheet, allowance, rules));
  const cost = brute ? process.best(linesOf(sheet, { tracks, maxExtension: allowance }), rules) : ilp.cost;
  expect([ilp.cost, ilp.lowerBound], 'ilp').toEqual([cost, cost]);
  if (brute) expect([split.cost, split.lowerBound], 'split').toEqual([cost, cost]);
  else expect(split.lowerBound <= cost && cost <= split.cost, 'split').toBe(true);
}

export const template = (...holes) => ({ name: holes.join(' '), holes });
export const usual = (pitch) => [
  template([0, 0]),
  template([0, 0], [1, 0]),
  template([0, 0], [1, 0], [2, 0]),
  template([0, 0], [0, pitch], [1, 0], [1, pitch]),
  template([0, 0], [0, pitch]),
];
