import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pairs, range, sum } from '../../../src-main/base/collections.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { contains, translate } from '../../../src-main/geometry/rect.ts';
import { subtract } from '../../../src-main/geometry/region.ts';
import { conflictGraph, featuresOfSheet } from '../../../src-main/solve/graph/conflict-graph.ts';
import { checkLele } from '../../../src-main/tools/lele/check/index.ts';
import { resultOf } from '../../../src-main/tools/lele/engine/result.ts';
import { candidatesFor } from '../../../src-main/tools/lele/engine/spreading/candidates.ts';
import { choose, decomposeBySpreading } from '../../../src-main/tools/lele/engine/spreading/index.ts';
import { isWithin, lengthOf, moveFinder } from '../../../src-main/tools/lele/engine/spreading/moves.ts';
import { withMarkers } from '../../../src-main/tools/masks/solve.ts';
import { finish } from '../../support/masks.ts';

const inNm = (...rects) => rects.map((rect) => rect.map(fromNm));
const [grid, distance, overlap, width, maxMove] = [1, 65, 10, 40, 80].map(fromNm);
const RULES = { masks: 2, grid, distance, overlap, stitches: true, width, space: width, maxMove };
const [ROOMY] = inNm([-500, -500, 1500, 1500]);
const TRIANGLE = inNm([0, 0, 200, 40], [0, 80, 80, 120], [120, 80, 200, 120]);

const sheetOf = (rects, more = {}) => ({ name: 'sheet', bounds: ROOMY, rects, ...more });
const graphOf = (sheet) => conflictGraph(featuresOfSheet(sheet), distance);

function decompose(sheet, rules = RULES) {
  const result = resultOf(finish(decomposeBySpreading(sheet, rules)), rules);
  const verdict = checkLele(sheet, withMarkers(result, grid), rules);
  const { conflicts, stitches } = verdict.figures;
  const after = result.shapes.target ?? sheet.rects;
  expect(verdict.violations).toEqual([]);
  expect(result.figures.cost).toBeCloseTo(conflicts + stitches / 10 + result.figures.moveLength / 1000, 6);
  expect(subtract(sheet.fixed ?? [], after)).toEqual([]);
  expect(after.every((rect) => contains(sheet.bounds, rect))).toBe(true);
  expect(graphOf({ rects: after }).conflicts.length).toBeLessThanOrEqual(
    graphOf({ rects: sheet.rects }).conflicts.length,
  );
  return result;
}

describe('three mutually close wires', () => {
  const moveOfC = (...shift) => {
    const rects = [translate(TRIANGLE[2], ...shift.map(fromNm))];
    return { feature: 2, rects, added: subtract(rects, [TRIANGLE[2]]), segment: TRIANGLE[2], shift: shift.map(fromNm) };
  };
  const [up, right] = [moveOfC(0, 40), moveOfC(30, 0)];
  const chosen = (moves) => {
    const sheet = sheetOf(TRIANGLE, { fixed: TRIANGLE });
    const { shapes, ...choice } = finish(choose({ ...candidatesFor(graphOf(sheet), sheet, RULES), moves }, RULES));
    return { ...choice, withC: shapes.map(({ mask }) => mask === shapes[2].mask) };
  };

  it('take the cheapest candidate move, or else a conflict', () => {
    expect(chosen([])).toMatchObject({ cost: 1, bound: 1, moves: [] });
    expect(chosen([up, right])).toEqual({ cost: 0.03, bound: 0.03, moves: [right], withC: [false, true, true] });
    expect(chosen([up])).toEqual({ cost: 0.04, bound: 0.04, moves: [up], withC: [true, false, true] });
  });

  it('are spread by the least length, with a remark', () => {
    const { figures, remarks, optimal } = decompose(sheetOf(TRIANGLE));
    expect({ ...figures, optimal }).toMatchObject({ conflicts: 0, moves: 1, moveLength: 25, optimal: true });
    expect(remarks.map(({ rule }) => rule)).toEqual(['move']);
  });

  it.each([
    ['fixed', { fixed: TRIANGLE }],
    ['against the outline', { bounds: inNm([0, 0, 200, 120])[0] }],
    ['given masks', { masks: [1, 2, 2] }],
  ])('stay where they are %s', (_, more) => {
    expect(decompose(sheetOf(TRIANGLE, more)).figures).toMatchObject({ conflicts: 1, moves: 0, lowerBound: 1 });
  });
});

it('jogs a wire whose ends are held', () => {
  const rects = inNm([-400, 0, 600, 40], [0, 80, 80, 120], [120, 80, 200, 120]);
  const fixed = [...inNm([-400, 0, -360, 40], [560, 0, 600, 40]), ...rects.slice(1)];
  const { figures, shapes } = decompose(sheetOf(rects, { fixed }));
  expect(figures).toMatchObject({ conflicts: 0, stitches: 0, moves: 1, moveLength: 25 });
  expect(shapes.target.length).toBeGreaterThan(rects.length);
});

it('moves a neighbour to make room for a stitch', () => {
  const rects = inNm([0, 0, 600, 40], [0, 80, 80, 120], [520, 80, 600, 120], [0, -80, 600, -40]);
  const sheet = sheetOf(rects, { fixed: [rects[0]], masks: [0, 1, 2, 0] });
  expect(decompose(sheet, { ...RULES, maxMove: 0 }).figures.conflicts).toBe(1);
  expect(decompose(sheet).figures).toMatchObject({ conflicts: 0, stitches: 1, moves: 1 });
});

it('shifts the foot of a U, whose legs grow', () => {
  const sheet = sheetOf(inNm([0, 0, 300, 40], [0, 0, 40, 300], [260, 0, 300, 300], [110, 80, 190, 120]));
  const [move] = moveFinder(graphOf(sheet), { ...sheet, fixed: inNm([0, 260, 40, 300]) }, RULES)(0, 1);
  expect(move).toMatchObject({ shift: [0, fromNm(-25)], added: inNm([0, -25, 300, 0]) });
  expect(subtract(inNm([0, 0, 40, 300], [260, 0, 300, 300]), move.rects)).toEqual([]);
});

/** Wires on tracks, some of them joined, some fixed and some with a mask. */
const layouts = (most) =>
  fc
    .array(fc.tuple(fc.nat(5), fc.nat(3), fc.nat(4), fc.nat(3), fc.nat(11)), {
      minLength: 4,
      maxLength: most,
      size: 'max',
    })
    .map((wires) => {
      const rects = inNm(
        ...wires.map(([x, y, length, way]) => [
          80 * x,
          80 * y,
          80 * (x + (way ? length : 0)) + 40,
          80 * (y + (way ? 0 : length % 3)) + 40,
        ]),
      );
      const masks = wires.map((wire, i) => Number(i === 0 && wire[4] < 4) * (1 + (wire[4] % 2)));
      return sheetOf(rects, { masks, fixed: rects.filter((_, i) => wires[i][4] > 8) });
    });

/** Over all masks and moves, counted from the shapes. Undefined if there are too many. */
function bruteForce({ network: { splits, featureOf, allowed }, moves }) {
  const drawn = splits.flatMap((split) => split.fragments);
  const product = (lists) =>
    lists.reduce((all, list) => all.flatMap((some) => list.map((item) => [...some, item])), [[]]);
  const options = splits.map((_, i) => [undefined, ...moves.filter(({ feature }) => feature === i)]);
  if ([...options, ...allowed].reduce((size, { length }) => size * length, 1) > 3000) return undefined;
  const before = ({ feature, fragment }) =>
    fragment === undefined ? splits[feature].fragments.flat() : drawn[fragment];
  const clash = ([a, b]) =>
    isWithin(a.added, b.added, { distance: isWithin(before(a), before(b), { distance }) ? width : distance });
  let least = Infinity;
  for (const chosen of product(options)) {
    const made = chosen.filter(Boolean);
    if ([...pairs(made)].some(clash)) continue;
    for (const masks of product(allowed)) {
      const isCut = ({ feature }) => new Set(masks.filter((_, i) => featureOf[i] === feature)).size > 1;
      if (made.some((move) => move.fragment === undefined && isCut(move))) continue;
      const shapes = drawn.map((rects, i) => {
        const move = chosen[featureOf[i]];
        return { rects: move && (move.fragment ?? i) === i ? move.rects : rects, mask: masks[i] };
      });
      const costOf = (some) => resultOf({ shapes: some, figures: {} }, RULES).figures;
      const cost = costOf(shapes).cost + sum(made.map(lengthOf)) / fromNm(1000);
      // A stitch may not set a feature against itself.
      if (
        cost < least &&
        range(splits.length).every((p) => !costOf(shapes.filter((_, i) => featureOf[i] === p)).conflicts)
      )
        least = cost;
    }
  }
  return least;
}

describe('random wires', () => {
  it('cost what brute force finds', () => {
    let costly = 0;
    fc.assert(
      fc.property(layouts(7), (sheet) => {
        const candidates = candidatesFor(graphOf(sheet), sheet, RULES);
        const least = bruteForce(candidates);
        if (least === undefined) return;
        const { cost, bound } = finish(choose(candidates, RULES));
        expect(cost).toBeCloseTo(least, 6);
        expect(bound).toBe(cost);
        costly += Number(cost > 0);
      }),
      { numRuns: 80 },
    );
    expect(costly).toBeGreaterThan(5);
  });

  it('pass the check, at no more cost than without moves', () => {
    let moves = 0;
    fc.assert(
      fc.property(layouts(12), (sheet) => {
        const { figures } = decompose(sheet);
        expect(figures.cost).toBeLessThanOrEqual(decompose(sheet, { ...RULES, maxMove: 0 }).figures.cost);
        moves += figures.moves;
      }),
      { numRuns: 100 },
    );
    expect(moves).toBeGreaterThan(0);
  });
});
