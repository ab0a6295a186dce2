import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { linesOf } from '../../../src-main/tools/cuts/engine/lines.ts';
import { agree, DSA, EBEAM, planned, sheetOf, template, tracks, usual } from './methods.ts';

const RUNS = { numRuns: 60 };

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
