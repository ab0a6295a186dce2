// A region is a list of rectangles that may overlap. The boolean operations give it in canonical form: disjoint
// rectangles, each as wide as it can be and then as tall. That form depends only on the area, not on how it was drawn.
import {
  boundsOf,
  contains,
  grow,
  hasArea,
  heightOf,
  intersectIntervals,
  mergeIntervals,
  overlaps,
  totalArea,
  transpose,
  widthOf,
} from './rect.ts';
import type { Interval, Rect } from './rect.ts';
import { touchingRects } from './rect-index.ts';
import { sweep } from './sweep.ts';

type Region = readonly Rect[];

const concatenated = (regions: Region[]): Region =>
  regions.length === 1 ? regions[0] : ([] as Rect[]).concat(...regions);

export function union(...regions: Region[]): Rect[] {
  const rects = concatenated(regions);
  return rects.length < 2 ? rects.filter(hasArea) : sweep(rects, [], 'subtract');
}

export function subtract(region: Region, ...others: Region[]): Rect[] {
  const near = withinBounds(concatenated(others), region);
  return near.length === 0 ? union(region) : sweep(region, near, 'subtract');
}

export function intersect(a: Region, b: Region): Rect[] {
  const near = withinBounds(b, a);
  return near.length === 0 ? [] : sweep(a, near, 'intersect');
}

function withinBounds(rects: Region, region: Region): Rect[] {
  const bounds = boundsOf(region);
  return rects.filter((rect) => overlaps(rect, bounds));
}

/** A rectangle without area counts as covered only if it lies in a single one of the region's. */
export const covers = (region: Region, rect: Rect): boolean =>
  region.some((own) => contains(own, rect)) || (hasArea(rect) && subtract([rect], region).length === 0);

/** With square corners. The rectangles may overlap. */
export const grown = (region: Region, dx: number, dy = dx): Rect[] => region.map((rect) => grow(rect, dx, dy));

export const shrunk = (region: Region, by: number): Rect[] =>
  subtract(region, grown(subtract(grown(region, 1), region), by));

export const areaOf = (region: Region): number => totalArea(union(region));

export const sameRegion = (a: Region, b: Region): boolean => union(a).join() === union(b).join();

/** The x intervals over which the region covers the whole band from `y0` to `y1`. */
export function spansCovering(region: Region, [y0, y1]: Interval): Interval[] {
  let spans: Interval[] = [[-Infinity, Infinity]];
  let y = y0;
  do {
    // Up to the next level at which a rectangle ends, the cover can only widen.
    const crossing = region.filter((rect) => rect[1] <= y && (rect[3] > y || rect[3] >= y1) && rect[0] < rect[2]);
    const covered = mergeIntervals(crossing.map((rect) => [rect[0], rect[2]]));
    spans = intersectIntervals(spans, covered);
    y = crossing.reduce((least, rect) => Math.min(least, rect[3]), y1);
  } while (y < y1);
  return spans;
}

/** The region as one draws wires: a few rectangles, each as large as it can be, that overlap where they meet. */
export function runsOf(rects: readonly Rect[]): Rect[] {
  if (rects.length < 2) return [...rects];
  const lengthened = (region: readonly Rect[]): Rect[] => {
    const turned = region.map(transpose);
    return union(region).map(([x0, y0, x1, y1]) => {
      const [lo, hi] = spansCovering(turned, [x0, x1]).find((span) => span[0] <= y0 && y1 <= span[1])!;
      return [x0, lo, x1, hi];
    });
  };
  const length = (rect: Rect): number => Math.max(widthOf(rect), heightOf(rect));
  const runs = [...lengthened(rects), ...lengthened(rects.map(transpose)).map(transpose)];
  const kept = new Set(runs);
  for (const run of runs.toSorted((a, b) => length(a) - length(b))) {
    kept.delete(run);
    if (subtract([run], [...kept]).length > 0) kept.add(run);
  }
  return [...kept];
}

/** The region's outline, as rectangles of no width or no height. */
export function edgesAround(rects: readonly Rect[]): Rect[] {
  const sides = (region: readonly Rect[]): Rect[] =>
    union(region).flatMap(([x0, y0, x1, y1]): Rect[] => [
      [x0, y0, x0, y1],
      [x1, y0, x1, y1],
    ]);
  return [...sides(rects), ...sides(rects.map(transpose)).map(transpose)];
}

/** The region's features, each in canonical form. A shared corner is enough to join two shapes. */
export function featuresOf(region: Region): Rect[][] {
  return touchingRects(union(region));
}
