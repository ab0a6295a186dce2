// The space between the shapes of a routing layer, and in the notches of one feature.
import { nm } from '../../base/text.ts';
import type { LayerRules } from '../../db/layer-rules.ts';
import type { Violation } from '../../db/violation.ts';
import { between, grow, heightOf, overlaps, subtractIntervals, widthOf } from '../../geometry/rect.ts';
import type { Interval, Rect } from '../../geometry/rect.ts';
import { clearanceOf, shapeWidth } from './layer.ts';
import type { LayerLayout } from './layer.ts';

const isIn = (width: number, range: Interval | undefined): boolean =>
  range === undefined || (range[0] <= width && width <= range[1]);

/** The greatest spacing that any rule may ask around a shape of this width. */
export function spacingReach({ spacings, sameNetSpacing = 0 }: LayerRules, shape: Rect): number {
  const width = shapeWidth(shape);
  let reach = sameNetSpacing;
  for (const { spacing, widths } of spacings) if (spacing > reach && isIn(width, widths)) reach = spacing;
  return reach;
}

function leastSpacing({ spacings, sameNetSpacing }: LayerRules, a: Rect, b: Rect, isOneNet: boolean): number {
  const [first, second] = [shapeWidth(a), shapeWidth(b)];
  const overlap = (axis: number): number => Math.min(a[axis + 2], b[axis + 2]) - Math.max(a[axis], b[axis]);
  const run = Math.max(overlap(0), overlap(1));
  const relaxed = isOneNet ? sameNetSpacing : undefined;
  let least = relaxed ?? 0;
  for (const { spacing, widths, otherWidths, runLength } of spacings) {
    if (relaxed !== undefined && !widths && !otherWidths && runLength === undefined) continue;
    const fits =
      (isIn(first, widths) && isIn(second, otherWidths)) || (isIn(second, widths) && isIn(first, otherWidths));
    if (fits && run > (runLength ?? -Infinity)) least = Math.max(least, spacing);
  }
  return least;
}

export function* spacingViolations(layout: LayerLayout): Generator<Violation> {
  const { shapes, clearance } = layout;
  const { name, rules } = layout.layer;
  const { minWidth = 0 } = rules;
  const usualReach = spacingReach(rules, [0, 0, minWidth, minWidth]);
  const hasNeighbour = layout.hasNeighbour(usualReach);
  for (let i = 0; i < shapes.length; i++) {
    const a = shapes[i];
    const reach = spacingReach(rules, a);
    if (reach === 0 || (reach <= usualReach && !hasNeighbour[i])) continue;
    for (const j of layout.shapesNear(grow(a, reach - 1))) {
      const b = shapes[j];
      const distance = clearanceOf(a, b, clearance);
      // The pair has been checked from the earlier shape, if it is within that one's reach.
      if (distance === 0 || distance >= reach || (j < i && distance < spacingReach(rules, b))) continue;
      const least = leastSpacing(rules, a, b, layout.netOfShape(i) === layout.netOfShape(j));
      for (const where of distance < least ? openGaps(layout, a, b) : [])
        yield layout.violation('spacing', where, `${name} is ${nm(distance)} apart; the least spacing is ${nm(least)}`);
    }
  }
}

/** The stretches of the gap between two shapes that hold no metal. Metal in the gap is checked against each of them. */
export function openGaps(layout: LayerLayout, a: Rect, b: Rect): Rect[] {
  const gap = between(a, b);
  const near = layout.shapesNear(gap).map((i) => layout.shapes[i]);
  const along = [0, 1].find((axis) => a[axis] < b[axis + 2] && b[axis] < a[axis + 2]);
  if (along !== undefined) {
    const spanOf = (rect: Rect): Interval => [rect[along], rect[along + 2]];
    const open = subtractIntervals([spanOf(gap)], near.filter((other) => overlaps(other, gap)).map(spanOf));
    return open.map(([lo, hi]) => (along === 0 ? [lo, gap[1], hi, gap[3]] : [gap[0], lo, gap[2], hi]));
  }
  const reachesIn = (other: Rect): boolean => {
    const shared = between(other, gap);
    return widthOf(shared) + heightOf(shared) > 0;
  };
  return near.some(reachesIn) ? [] : [gap];
}
