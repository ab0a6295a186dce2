import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Patchwork } from '../../src-main/geometry/patchwork.ts';
import { intersect, subtract, union } from '../../src-main/geometry/region.ts';

const [place, size] = [fc.integer({ min: -20, max: 20 }), fc.integer({ min: 1, max: 15 })];
const rect = fc.tuple(place, place, size, size).map(([x, y, width, height]) => [x, y, x + width, y + height]);

test('a patchwork equals the region that is changed as a whole', () => {
  fc.assert(
    fc.property(fc.array(rect), fc.array(fc.tuple(rect, fc.array(rect))), rect, (first, changes, window) => {
      const patchwork = new Patchwork(first, 8);
      let whole = union(first);
      for (const [box, rects] of changes) {
        patchwork.replace(box, rects);
        whole = union(subtract(whole, [box]), intersect(rects, [box]));
      }
      expect(patchwork.whole()).toEqual(whole);
      expect(patchwork.within(window)).toEqual(intersect(whole, [window]));
    }),
  );
});
