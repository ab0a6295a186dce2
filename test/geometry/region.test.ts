import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sum } from '../../src-main/base/collections.ts';
import { fromNm, microns } from '../../src-main/base/units.ts';
import { pathRects, polygonRects } from '../../src-main/geometry/polygon.ts';
import {
  areaOf,
  covers,
  featuresOf,
  intersect,
  shrunk,
  spansCovering,
  subtract,
  union,
} from '../../src-main/geometry/region.ts';
import { apply, compose, invert, ORIENTATIONS, shift } from '../../src-main/geometry/transform.ts';
import { runs } from '../support/runs.ts';

const small = fc.integer({ min: 0, max: 8 });
const side = fc.integer({ min: 1, max: 4 });
const regions = fc.array(
  fc.tuple(small, small, side, side).map(([x, y, w, h]) => [x, y, x + w, y + h]),
  { maxLength: 6 },
);
/** Sparse or crowded, and with rectangles that have no area. */
const drawings = fc.constantFrom([8, 6], [30, 60]).chain(([extent, maxLength]) =>
  fc.array(
    fc.tuple(fc.nat(extent), fc.nat(extent), fc.nat(6), fc.nat(6)).map(([x, y, w, h]) => [x, y, x + w, y + h]),
    { maxLength, size: 'max' },
  ),
);
const pixels = (rects) =>
  new Set(
    rects.flatMap(([x0, y0, x1, y1]) =>
      range(x1 - x0).flatMap((i) => range(y1 - y0).map((j) => `${x0 + i} ${y0 + j}`)),
    ),
  );

const has = (rects, x, y) => rects.some((rect) => rect[0] <= x && x < rect[2] && rect[1] <= y && y < rect[3]);

/** The pixels for which `isSet` holds, in canonical form: each row's runs, stacked where they are equal. */
function rastered(isSet) {
  const rects = [];
  for (let y = -4; y < 40; y++) {
    for (let x = -4; x < 40; x++) {
      const from = x;
      while (isSet(x, y)) x++;
      if (x === from) continue;
      const below = rects.find((rect) => rect[0] === from && rect[2] === x && rect[3] === y);
      if (below) below[3]++;
      else rects.push([from, y, x, y + 1]);
    }
  }
  return rects;
}

it('gives the canonical form of what a raster gives', () => {
  fc.assert(
    fc.property(drawings, drawings, (a, b) => {
      expect(union(a, b)).toEqual(rastered((x, y) => has(a, x, y) || has(b, x, y)));
      expect(subtract(a, b)).toEqual(rastered((x, y) => has(a, x, y) && !has(b, x, y)));
      expect(intersect(a, b)).toEqual(rastered((x, y) => has(a, x, y) && has(b, x, y)));
      expect(areaOf(a)).toBe(pixels(a).size);
    }),
    { numRuns: runs(500, 5000) },
  );
});

it('covers a rectangle only if it has every pixel of it', () => {
  fc.assert(
    fc.property(drawings, regions, (region, rects) => {
      const set = pixels(region);
      for (const rect of rects) expect(covers(region, rect)).toBe([...pixels([rect])].every((one) => set.has(one)));
    }),
    { numRuns: 300 },
  );
  expect(covers([[0, 0, 4, 4]], [2, 1, 2, 3])).toBe(true);
  expect(covers([[0, 0, 4, 4]], [2, 1, 2, 5])).toBe(false);
});

it('shrinks the outline, not the seams between rectangles', () => {
  fc.assert(
    fc.property(drawings, fc.nat(2), (region, by) => {
      const set = pixels(region);
      const isDeep = (x, y) => [...pixels([[x - by, y - by, x + by + 1, y + by + 1]])].every((one) => set.has(one));
      expect(shrunk(region, by)).toEqual(rastered((x, y) => has(region, x, y) && isDeep(x, y)));
    }),
  );
});

it('subtracts a band that has no ends', () => {
  expect(subtract([[0, 0, 4, 4]], [[-Infinity, 1, Infinity, 4]])).toEqual([[0, 0, 4, 1]]);
});

it('fills the pixels around which an outline winds', () => {
  const outlines = fc.array(fc.tuple(small, small), { minLength: 2, maxLength: 8 }).map((turns) =>
    turns.flatMap(([x, y], i) => [
      [x, y],
      [turns[(i + 1) % turns.length][0], y],
    ]),
  );
  fc.assert(
    fc.property(outlines, (points) => {
      const crossing = (x, y, from, to) => (from[0] <= x ? Number(to[1] > y) - Number(from[1] > y) : 0);
      const winding = (x, y) => sum(points.map((from, i) => crossing(x, y, from, points[(i + 1) % points.length])));
      expect(polygonRects(points)).toEqual(rastered((x, y) => winding(x, y) !== 0));
    }),
  );
});

it('finds the spans that cover a band', () => {
  fc.assert(
    fc.property(regions, small, side, (rects, y, height) => {
      const columns = range(13).filter((x) => range(height).every((j) => pixels(rects).has(`${x} ${y + j}`)));
      expect(spansCovering(rects, [y, y + height]).flatMap(([lo, hi]) => range(hi - lo).map((i) => lo + i))).toEqual(
        columns,
      );
    }),
  );
});

it('joins shapes that share only a corner', () => {
  expect(
    featuresOf([
      [0, 0, 1, 1],
      [1, 1, 2, 2],
      [3, 0, 4, 1],
    ]).map((feature) => feature.length),
  ).toEqual([2, 1]);
});

it('finds the features of a large region', () => {
  const stairs = (x) => range(150).map((i) => [x + i, i, x + i + 1, i + 1]);
  expect(featuresOf([...stairs(0), ...stairs(5)])).toEqual([stairs(0), stairs(5)]);
});

it('fills polygons in either sense, with a hole, and refuses slanted ones', () => {
  const keyhole = [
    [0, 0],
    [3, 0],
    [3, 3],
    [0, 3],
    [0, 1],
    [1, 1],
    [1, 2],
    [2, 2],
    [2, 1],
    [0, 1],
  ];
  const ring = subtract([[0, 0, 3, 3]], [[1, 1, 2, 2]]);
  expect(polygonRects(keyhole)).toEqual(ring);
  expect(polygonRects(keyhole.toReversed())).toEqual(ring);
  expect(
    polygonRects([
      [0, 0],
      [2, 0],
      [0, 2],
    ]),
  ).toBeUndefined();
});

it('gives a path square corners and its end extensions', () => {
  expect(
    pathRects(
      [
        [10, 0],
        [0, 0],
        [0, 10],
      ],
      2,
      [0, 3],
    ),
  ).toEqual(
    union([
      [-1, -1, 10, 1],
      [-1, -1, 1, 13],
    ]),
  );
});

it('inverts each orientation', () => {
  for (const orientation of Object.values(ORIENTATIONS)) {
    const placed = compose(shift(5, -7), orientation);
    expect(apply(invert(placed), apply(placed, [2, 3]))).toEqual([2, 3]);
  }
});

it('writes microns with all their digits and no more', () => {
  expect([0, 10_000, -72.5, 0.0625].map((nm) => microns(fromNm(nm)))).toEqual(['0', '10', '-0.0725', '0.0000625']);
});
