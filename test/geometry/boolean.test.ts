import fc from 'fast-check';
import { expect, test } from 'vitest';
import { intersect, shrunk, unite, without } from '../../src-main/geometry/boolean.ts';
import { subtract, union } from '../../src-main/geometry/region.ts';

const rect = fc.tuple(fc.nat(12), fc.nat(12), fc.nat(6), fc.nat(6)).map(([x, y, w, h]) => [x, y, x + w, y + h]);
const region = fc.array(rect, { maxLength: 12 });

test('the sweep gives just what the operations on small regions give', () => {
  fc.assert(
    fc.property(region, region, (a, b) => {
      expect(unite(a, b)).toEqual(union([...a, ...b]));
      expect(without(a, b)).toEqual(subtract(a, b));
      expect(intersect(a, b)).toEqual(subtract(a, subtract(a, b)));
    }),
    { numRuns: 500 },
  );
});

test('shrinking moves the outline, not the seams between rectangles', () => {
  const halves = [
    [0, 0, 5, 10],
    [5, 0, 10, 10],
  ];
  expect(shrunk(halves, 2)).toEqual([[2, 2, 8, 8]]);
  expect(shrunk(halves, 0)).toEqual([[0, 0, 10, 10]]);
});
