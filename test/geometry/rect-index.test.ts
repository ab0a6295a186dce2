import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pairs, range } from '../../src-main/base/collections.ts';
import { clusters } from '../../src-main/base/disjoint-sets.ts';
import { eachNearPair } from '../../src-main/geometry/near-pairs.ts';
import { grow, meets, overlaps, touches } from '../../src-main/geometry/rect.ts';
import { overlapFinder, RectIndex, touchingGroups, touchingItems } from '../../src-main/geometry/rect-index.ts';

const place = fc.integer({ min: 0, max: 40 });
const side = fc.integer({ min: 1, max: 4 });
const rect = fc.tuple(place, place, side, side).map(([x, y, w, h]) => [x, y, x + w, y + h]);
const region = fc.array(rect, { maxLength: 3 });
const many = (item) => fc.array(item, { minLength: 65, maxLength: 90 });
const fewOrMany = (item) => fc.oneof(fc.array(item, { maxLength: 30, size: 'max' }), many(item));

it('finds among many items, by an index, just those that overlap a region', () =>
  fc.assert(
    fc.property(many(fc.record({ rects: region })), region, (items, window) => {
      expect(overlapFinder(items)(window)).toEqual(items.filter(({ rects }) => meets(rects, window)));
    }),
  ));

it('finds the rectangles that touch or overlap a window', () =>
  fc.assert(
    fc.property(fewOrMany(rect), rect, (rects, window) => {
      const index = new RectIndex(rects);
      const those = (test) => range(rects.length).filter((i) => test(rects[i], window));
      expect(index.touching(window).sort((a, b) => a - b)).toEqual(those(touches));
      expect(index.overlapping(window).sort((a, b) => a - b)).toEqual(those(overlaps));
    }),
  ));

it('groups touching rectangles as a flood fill does', () =>
  fc.assert(
    fc.property(fewOrMany(rect), (rects) => {
      const left = new Set(rects.keys());
      const groups = [];
      for (const first of left) {
        const group = new Set([first]);
        for (const a of group) for (const b of left) if (touches(rects[a], rects[b]) && left.delete(b)) group.add(b);
        groups.push([...group].sort((a, b) => a - b));
      }
      expect(touchingGroups(rects)).toEqual(groups);
      const { features, featureOf } = new RectIndex(rects);
      expect(features).toEqual(groups.map((group) => group.map((i) => rects[i])));
      rects.forEach((own, i) => expect(features[featureOf[i]]).toContain(own));
    }),
  ));

it('groups many touching items, by an index, as it does by comparing all', () =>
  fc.assert(
    fc.property(many(fc.record({ rect })), (boxes) => {
      expect(touchingItems(boxes)).toEqual(clusters(boxes, (a, b) => touches(a.rect, b.rect)));
    }),
  ));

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
