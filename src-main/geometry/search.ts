import Flatbush from 'flatbush';
import { unique } from '../base/collections.ts';
import { meets, overlaps } from './rect.ts';
import type { Rect } from './rect.ts';

/** A function that gives the indices of the rectangles that touch a window. */
export function indexOf(rects: readonly Rect[]): (window: Rect) => number[] {
  if (rects.length === 0) return () => [];
  const index = new Flatbush(rects.length);
  for (const rect of rects) index.add(rect[0], rect[1], rect[2], rect[3]);
  index.finish();
  return (window) => index.search(window[0], window[1], window[2], window[3]);
}

/** So few items are scanned sooner than indexed. */
const FEW = 64;

/** A function that gives, in their order, the items that overlap a region. */
export function overlapFinder<T extends { rects: readonly Rect[] }>(
  items: readonly T[],
): (region: readonly Rect[]) => T[] {
  if (items.length <= FEW) return (region) => items.filter(({ rects }) => meets(rects, region));
  const rects = items.flatMap((item) => item.rects);
  const owners = items.flatMap((item, i) => item.rects.map(() => i));
  const near = indexOf(rects);
  return (region) =>
    unique(region.flatMap((rect) => near(rect).flatMap((i) => (overlaps(rect, rects[i]) ? owners[i] : []))))
      .sort((a, b) => a - b)
      .map((i) => items[i]);
}
