// The width and space of a mask as large as a die. It is too narrow where what it leaves is too close.
import { eachClosePair } from '../../geometry/near-pairs.ts';
import { between, boundsOf, grow, hasArea, squaredDistance } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../geometry/rect-index.ts';
import { covers, subtract } from '../../geometry/region.ts';

/** The gaps of less than `edges` between facing edges, or `corners` between corners. Those that touch are one. */
export function closePlaces(region: readonly Rect[], edges: number, corners: number): Rect[] {
  const boxes: Rect[] = [];
  let index: RectIndex | undefined;
  const near = (window: Rect): Rect[] => (index ??= new RectIndex(region)).within(window);
  eachClosePair(region, Math.max(edges, corners), (i, j) => {
    const [a, b] = [region[i], region[j]];
    const box = between(a, b);
    const squared = squaredDistance(a, b);
    if ((a[0] < b[2] && b[0] < a[2]) || (a[1] < b[3] && b[1] < a[3])) {
      if (hasArea(box) && squared > 0 && squared < edges ** 2) boxes.push(...subtract([box], near(box)));
    } else if (squared < corners ** 2) {
      // Anything else at the box hides a corner, or is nearer still.
      if (near(grow(box, 1)).every((part) => covers([a, b], part))) boxes.push(box);
    }
  });
  return touchingRects(boxes).map(boundsOf);
}
