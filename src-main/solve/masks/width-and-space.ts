// Where a mask is too narrow, or too close to itself.
import { eachClosePair } from '../../geometry/near-pairs.ts';
import { between, boundsOf, grow, transpose, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { subtract, union } from '../../geometry/region.ts';

type Region = readonly Rect[];

/** What `rows` finds in these regions, and what it finds in their columns. */
export const bothWays = (regions: Region[], rows: (...regions: Region[]) => Rect[]): Rect[] => [
  ...rows(...regions),
  ...rows(...regions.map((region) => region.map(transpose))).map(transpose),
];

/** The horizontal runs that are shorter than `size`. */
export const narrowRows = (region: Region, size: number): Rect[] => union(region).filter((run) => widthOf(run) < size);

export const narrowRuns = (region: Region, size: number): Rect[] => bothWays([region], (own) => narrowRows(own, size));

/** The gaps between facing edges that are shorter than `size`. */
export function narrowGaps(region: Region, size: number): Rect[] {
  if (region.length === 0) return [];
  return bothWays([region], (own) => subtract([grow(boundsOf(own), size)], own).filter((run) => widthOf(run) < size));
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

/** The boxes between concave corners closer than `size`. */
export const narrowNecks = (region: Region, size: number): Rect[] =>
  region.length === 0 ? [] : closeCorners(subtract([grow(boundsOf(region), size)], region), size);

export const spaceViolations = (region: readonly Rect[], size: number): Rect[] => [
  ...narrowGaps(region, size),
  ...closeCorners(region, size),
];
