import fc from 'fast-check';
import { expect, it } from 'vitest';
import { clusters, touching } from '../../src-main/check/shapes.ts';
import { meets, touches } from '../../src-main/geometry/rect.ts';
import { overlapFinder } from '../../src-main/geometry/search.ts';

const place = fc.integer({ min: 0, max: 40 });
const side = fc.integer({ min: 1, max: 4 });
const rect = fc.tuple(place, place, side, side).map(([x, y, w, h]) => [x, y, x + w, y + h]);
const region = fc.array(rect, { maxLength: 3 });
const many = (item) => fc.array(item, { minLength: 65, maxLength: 90 });

it('finds among many items, by an index, just those that overlap a region', () =>
  fc.assert(
    fc.property(many(fc.record({ rects: region })), region, (items, window) => {
      expect(overlapFinder(items)(window)).toEqual(items.filter(({ rects }) => meets(rects, window)));
    }),
  ));

it('groups many touching boxes, by an index, as it does by comparing all', () =>
  fc.assert(
    fc.property(many(fc.record({ rect })), (boxes) => {
      expect(touching(boxes)).toEqual(clusters(boxes, (a, b) => touches(a.rect, b.rect)));
    }),
  ));
