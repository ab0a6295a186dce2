import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { boundsOf, translate } from '../../../src-main/geometry/rect.ts';
import { featuresOfSheet } from '../../../src-main/solve/graph/conflict-graph.ts';
import { checkLele } from '../../../src-main/tools/lele/check/index.ts';
import { solveEach } from '../../../src-main/tools/lele/engine/components.ts';
import { decomposeExactly } from '../../../src-main/tools/lele/engine/exact.ts';
import { FragmentNetwork } from '../../../src-main/tools/lele/engine/fragment-network.ts';
import { resultOf } from '../../../src-main/tools/lele/engine/result.ts';
import { splitFeatures } from '../../../src-main/tools/lele/engine/stitches.ts';
import { withMarkers } from '../../../src-main/tools/masks/solve.ts';
import { finish } from '../../support/masks.ts';

const RULES = { masks: 2, grid: 1, distance: 65, overlap: 10, stitches: true, width: 40, space: 40 };

function decompose(rects, more = {}, masks = undefined) {
  const [sheet, rules] = [
    { name: 'sheet', bounds: boundsOf(rects), rects, masks },
    { ...RULES, ...more },
  ];
  const result = resultOf(finish(decomposeExactly(sheet, rules)), rules);
  const verdict = checkLele(sheet, withMarkers(result, rules.grid), rules);
  expect(verdict.violations).toEqual([]);
  expect(verdict.figures).toMatchObject({ conflicts: result.figures.conflicts, stitches: result.figures.stitches });
  return result;
}

const TRIANGLE = [
  [0, 0, 200, 40],
  [0, 80, 80, 120],
  [120, 80, 200, 120],
];
/** The same odd cycle, but its long wire is out of reach of both others in the middle. */
const ARCH = [
  [0, 0, 600, 40],
  [0, 80, 40, 240],
  [0, 200, 280, 240],
  [320, 200, 600, 240],
  [560, 80, 600, 240],
];

describe('an odd cycle', () => {
  it('with no place for a stitch is one conflict, and none with three masks', () => {
    expect(decompose(TRIANGLE)).toMatchObject({ optimal: true, figures: { conflicts: 1, stitches: 0, lowerBound: 1 } });
    expect(decompose(TRIANGLE, { masks: 3 }).figures.cost).toBe(0);
  });

  it.each([0, 10])('takes one stitch where there is room for an overlap of %i', (overlap) => {
    expect(decompose(ARCH, { overlap }).figures).toMatchObject({
      conflicts: 0,
      stitches: 1,
      cost: 0.1,
      lowerBound: 0.1,
    });
    expect(decompose(ARCH, { overlap, stitches: false }).figures.conflicts).toBe(1);
  });

  it('is not broken by one cut through a ring', () => {
    const ring = [...ARCH, [0, -300, 40, 40], [560, -300, 600, 40], [0, -300, 600, -260]];
    expect(decompose(ring, {}, [0, 1, 1, 2, 2, 0, 0, 0]).figures).toMatchObject({ conflicts: 1, stitches: 0 });
  });
});

it('keeps given masks, even in conflict or across a stitch', () => {
  const { shapes, figures } = decompose(TRIANGLE, {}, [2, 2, 0]);
  expect([shapes.mask1, figures.conflicts]).toEqual([[TRIANGLE[2]], 1]);
  expect(
    decompose(
      [
        [0, 0, 100, 40],
        [100, 0, 200, 40],
      ],
      { overlap: 0 },
      [1, 2],
    ).figures,
  ).toMatchObject({ stitches: 1, lowerBound: 0.1 });
});

it('solves shifted copies once', () => {
  const features = featuresOfSheet({
    rects: [...TRIANGLE, ...TRIANGLE.map((rect) => translate(rect, 900, 70)).reverse()],
  });
  let calls = 0;
  const components = [range(3), [3, 4, 5]];
  expect(finish(solveEach(features, components, (shapes) => ({ call: ++calls, shapes })))).toMatchObject([
    { call: 1 },
    { call: 1, order: [5, 4, 3], shapes: [features[5], features[4], features[3]] },
  ]);
});

const wire = fc.tuple(fc.nat(6), fc.nat(4), fc.nat(5), fc.boolean()).map(([column, row, steps, isLevel]) => {
  const [x, y] = [80 * column, 80 * row];
  return isLevel ? [x, y, x + 40 + 80 * steps, y + 40] : [x, y, x + 40, y + 40 + 80 * (steps >> 1)];
});

it('does as well as every colouring of its fragments, counted from the shapes', () => {
  let stitched = 0;
  fc.assert(
    fc.property(
      fc.array(wire, { minLength: 5, maxLength: 9 }),
      fc.constantFrom([2, 65], [2, 90], [3, 130]),
      (rects, [masks, distance]) => {
        const rules = { ...RULES, masks, distance };
        const features = featuresOfSheet({ rects });
        const { fragments } = FragmentNetwork.of(features, splitFeatures(features, rules), rules);
        fc.pre(masks ** fragments.length <= 2200);
        const weightOf = ({ figures }) => 1000 * figures.conflicts + figures.stitches;
        const weights = range(masks ** (fragments.length - 1)).map((code) => {
          const shapes = fragments.map((own, i) => ({ rects: own, mask: 1 + (Math.floor(code / masks ** i) % masks) }));
          return weightOf(resultOf({ shapes, figures: {} }, rules));
        });
        const result = decompose(rects, rules);
        expect([result.optimal, result.figures.lowerBound]).toEqual([true, result.figures.cost]);
        expect(weightOf(result)).toBe(Math.min(...weights));
        stitched += result.figures.stitches;
      },
    ),
    { numRuns: 150 },
  );
  expect(stitched).toBeGreaterThan(0);
});
