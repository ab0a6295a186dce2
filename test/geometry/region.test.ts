import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../src-main/base/collections.ts';
import { fromNm, microns } from '../../src-main/base/units.ts';
import {
  areaOf,
  pathRects,
  piecesOf,
  polygonRects,
  spansCovering,
  subtract,
  union,
} from '../../src-main/geometry/region.ts';
import { apply, compose, invert, ORIENTATIONS, shift } from '../../src-main/geometry/transform.ts';

const small = fc.integer({ min: 0, max: 8 });
const side = fc.integer({ min: 1, max: 4 });
const regions = fc.array(
  fc.tuple(small, small, side, side).map(([x, y, w, h]) => [x, y, x + w, y + h]),
  { maxLength: 6 },
);
const pixels = (rects) =>
  new Set(
    rects.flatMap(([x0, y0, x1, y1]) =>
      range(x1 - x0).flatMap((i) => range(y1 - y0).map((j) => `${x0 + i} ${y0 + j}`)),
    ),
  );

it('unites and subtracts as pixels do, whatever the drawing', () => {
  fc.assert(
    fc.property(regions, regions, (a, b) => {
      expect(pixels(union(a))).toEqual(pixels(a));
      expect(areaOf(a)).toBe(pixels(a).size);
      expect(pixels(subtract(a, b))).toEqual(new Set([...pixels(a)].filter((pixel) => !pixels(b).has(pixel))));
      const asPixels = [...pixels(a)]
        .map((pixel) => pixel.split(' ').map(Number))
        .map(([x, y]) => [x, y, x + 1, y + 1]);
      expect(union(asPixels)).toEqual(union(a));
    }),
  );
});

it('gives the same for many rectangles and points as for few', () => {
  const repeated = (items) => range(201).flatMap(() => items);
  const outlines = fc.array(fc.tuple(small, small), { minLength: 2, maxLength: 8 }).map((turns) =>
    turns.flatMap(([x, y], i) => [
      [x, y],
      [turns[(i + 1) % turns.length][0], y],
    ]),
  );
  fc.assert(
    fc.property(regions, regions, outlines, (a, b, outline) => {
      expect(union(repeated(a))).toEqual(union(a));
      expect(subtract(repeated(a), b)).toEqual(subtract(a, b));
      expect(polygonRects(repeated(outline))).toEqual(polygonRects(outline));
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

it('joins pieces that share only a corner', () => {
  expect(
    piecesOf([
      [0, 0, 1, 1],
      [1, 1, 2, 2],
      [3, 0, 4, 1],
    ]).map((piece) => piece.length),
  ).toEqual([2, 1]);
});

it('finds the pieces of a large region', () => {
  const stairs = (x) => range(150).map((i) => [x + i, i, x + i + 1, i + 1]);
  expect(piecesOf([...stairs(0), ...stairs(5)])).toEqual([stairs(0), stairs(5)]);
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
