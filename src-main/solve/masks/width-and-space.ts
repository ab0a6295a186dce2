// Where a mask is too narrow, or too close to itself.
import { ceilTo } from '../../base/units.ts';
import { eachClosePair } from '../../geometry/near-pairs.ts';
import { between, boundsOf, grow, heightOf, transpose, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { subtract, union } from '../../geometry/region.ts';

/** The horizontal and the vertical runs that are shorter than `size`. */
export function narrowRuns(region: readonly Rect[], size: number): Rect[] {
  const columns = union(region.map(transpose)).map(transpose);
  return [...union(region).filter((run) => widthOf(run) < size), ...columns.filter((run) => heightOf(run) < size)];
}

/** Each with enough on both sides to make up `size`. */
export function thickened(runs: readonly Rect[], size: number, grid: number): Rect[] {
  const lack = (length: number): number => ceilTo(Math.max(0, size - length), grid);
  return runs.map((run) => grow(run, lack(widthOf(run)), lack(heightOf(run))));
}

/** The gaps between facing edges that are shorter than `size`. */
export function narrowGaps(region: readonly Rect[], size: number): Rect[] {
  const rows = (rects: readonly Rect[]): Rect[] =>
    subtract([grow(boundsOf(rects), size)], rects).filter((run) => widthOf(run) < size);
  return region.length === 0 ? [] : [...rows(region), ...rows(region.map(transpose)).map(transpose)];
}

/** The empty boxes between convex corners closer than `size`. They may have no area. `region` is disjoint. */
export function closeCorners(region: readonly Rect[], size: number): Rect[] {
  const index = new RectIndex(region);
  const boxes: Rect[] = [];
  eachClosePair(region, size, (i, j) => {
    const [a, b] = [region[i], region[j]];
    if ((a[0] < b[2] && b[0] < a[2]) || (a[1] < b[3] && b[1] < a[3])) return;
    const box = between(a, b);
    if (index.touching(box).every((k) => k === i || k === j)) boxes.push(box);
  });
  return boxes;
}

export const spaceViolations = (region: readonly Rect[], size: number): Rect[] => [
  ...narrowGaps(region, size),
  ...closeCorners(region, size),
];
