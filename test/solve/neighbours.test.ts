import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pairs, range } from '../../src-main/base/collections.ts';
import { grow, touches } from '../../src-main/geometry/rect.ts';
import { eachNearPair } from '../../src-main/solve/neighbours.ts';

it('finds each near pair once', () => {
  const [place, length] = [fc.integer({ min: -40, max: 40 }), fc.oneof(fc.nat(3), fc.nat(60))];
  const rect = fc.tuple(place, place, length, length).map(([x, y, width, height]) => [x, y, x + width, y + height]);
  fc.assert(
    fc.property(fc.array(rect, { maxLength: 40, size: 'max' }), fc.nat(5), fc.nat(5), (rects, dx, dy) => {
      const found = [];
      eachNearPair(rects, dx, dy, (a, b) => found.push([a, b]));
      const near = [...pairs(range(rects.length))].filter(([a, b]) => touches(grow(rects[a], dx, dy), rects[b]));
      expect(found.sort()).toEqual(near.sort());
    }),
  );
});
