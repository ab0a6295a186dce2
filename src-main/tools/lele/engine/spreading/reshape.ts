// A feature with one of its wires shifted aside, and whether it then keeps its own width and space.
import { between, squaredDistance, translate, transpose } from '../../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../../geometry/rect.ts';
import { spansCovering, subtract, union } from '../../../../geometry/region.ts';

/**
 * The feature with a stretch of a horizontal wire shifted up, or down if `dy` is negative. The legs behind it grow, those
 * ahead shrink, and a jog joins it to the rest of the wire. Undefined if it would swallow a leg.
 */
export function shifted(rects: readonly Rect[], wire: Rect, [from, to]: Interval, dy: number): Rect[] | undefined {
  if (dy < 0) return shifted(rects.map(mirror), mirror(wire), [from, to], -dy)?.map(mirror);
  const [x0, y0, x1, y1] = wire;
  const within = (band: Interval): Interval[] =>
    spansCovering(rects, band)
      .map(([lo, hi]): Interval => [Math.max(lo, from), Math.min(hi, to)])
      .filter(([lo, hi]) => lo < hi);
  if (within([y1, y1 + 1]).join() !== within([y1, y1 + dy + 1]).join()) return undefined;
  const legs = within([y0 - 1, y0]);
  if (from > x0) legs.push([from, from + y1 - y0]);
  if (to < x1) legs.push([to - (y1 - y0), to]);
  return union([
    ...subtract(rects, [[from, y0, to, y0 + dy]]),
    translate([from, y0, to, y1], 0, dy),
    ...legs.map(([lo, hi]): Rect => [lo, y0, hi, y0 + dy]),
  ]);
}

const mirror = ([x0, y0, x1, y1]: Rect): Rect => [x0, 0 - y1, x1, 0 - y0];

/** The necks narrower than `width` and the notches narrower than `space`, each by its place. */
export function tightPlaces(rects: readonly Rect[], width: number, space: number): string[] {
  return [rects, rects.map(transpose)].flatMap((region, axis) => {
    const slabs = union(region);
    const rights = slabs.map(([, y0, x1, y1]): Rect => [x1, y0, x1, y1]);
    return slabs.flatMap(([x0, y0, , y1]) => {
      const left: Rect = [x0, y0, x0, y1];
      return rights
        .filter((right) => squaredDistance(left, right) < (x0 <= right[0] ? width : space) ** 2)
        .map((right) => `${axis} ${between(left, right).join()}`);
    });
  });
}
