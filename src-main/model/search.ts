import Flatbush from 'flatbush';
import type { Rect } from './geometry.ts';

/** A function that gives the indices of the rectangles that touch a window. */
export function indexOf(rects: readonly Rect[]): (window: Rect) => number[] {
  if (rects.length === 0) return () => [];
  const index = new Flatbush(rects.length);
  for (const rect of rects) index.add(rect[0], rect[1], rect[2], rect[3]);
  index.finish();
  return (window) => index.search(window[0], window[1], window[2], window[3]);
}
