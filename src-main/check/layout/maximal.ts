// A feature as its maximal rectangles. Widths and run lengths are measured on those, however the feature was drawn.
import { groupBy } from '../../base/collections.ts';
import { boundsOf, contains } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { union } from '../../geometry/region.ts';

/** Every rectangle in the union that no other in it contains. `rects` must touch each other, directly or through others. */
export function maximalRects(rects: readonly Rect[]): Rect[] {
  const bounds = boundsOf(rects);
  const spans = (axis: 0 | 1): boolean =>
    rects.every((rect) => rect[axis] === bounds[axis] && rect[axis + 2] === bounds[axis + 2]);
  if (spans(0) || spans(1) || rects.some((rect) => contains(rect, bounds))) return [bounds];

  // Each band is as wide as the feature is there, so a maximal rectangle is what a stack of bands has in common.
  const bands = union(rects).sort((a, b) => a[0] - b[0]);
  const [starting, ending] = [1, 3].map((side) => groupBy(bands, (band) => band[side]));
  const found: Rect[] = [];
  const stacks = [...bands];
  for (let stack; (stack = stacks.pop());) {
    const [x0, y0, x1, y1] = stack;
    const covers = (band: Rect): boolean => band[0] <= x0 && x1 <= band[2];
    if (overlapping(ending.get(y0), x0, x1).some(covers)) continue;
    const above = overlapping(starting.get(y1), x0, x1);
    if (!above.some(covers)) found.push(stack);
    for (const band of above) stacks.push([Math.max(x0, band[0]), y0, Math.min(x1, band[2]), band[3]]);
  }
  return found;
}

/** The bands are disjoint and sorted by x. The search is binary, since a rail has thousands of stubs at one level. */
function overlapping(bands: readonly Rect[] = [], x0: number, x1: number): Rect[] {
  let first = 0;
  for (let end = bands.length; first < end;) {
    const middle = (first + end) >> 1;
    if (bands[middle][2] <= x0) first = middle + 1;
    else end = middle;
  }
  let last = first;
  while (last < bands.length && bands[last][0] < x1) last++;
  return bands.slice(first, last);
}
