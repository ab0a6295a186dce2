// A picture in model coordinates, apart from whatever shows it: the canvas, an SVG file or a report.
import { grow, heightOf, widthOf } from '../geometry/rect.ts';
import type { Point, Rect } from '../geometry/rect.ts';
import { edgesAround, union } from '../geometry/region.ts';
import type { Style } from './palette.ts';

export type Item =
  | { kind: 'area'; style: Style; rects: readonly Rect[]; edges?: readonly Rect[]; title?: string }
  | { kind: 'line'; style: Style; points: readonly Point[]; title?: string }
  | { kind: 'label'; text: string; at: Point; style?: Style; /** Pixels right and down. */ offset?: Point };

export interface Scene {
  /** From the back to the front. */
  items: Item[];
  bounds: Rect;
}

/** What is on the screen. A picture leaves out what lies beyond it, and what would be too small to see. */
export interface View {
  window: Rect;
  /** The length of one pixel. */
  pixel: number;
}

export function area(style: Style, rects: readonly Rect[], title?: string): Item {
  return { kind: 'area', style, rects, title };
}

/** An area with a line around it, and none where its rectangles meet. */
export function region(style: Style, rects: readonly Rect[]): Item {
  return { kind: 'area', style, rects: union(rects), edges: edgesAround(rects) };
}

export const line = (style: Style, ...points: Point[]): Item => ({ kind: 'line', style, points });

export function label(text: string, at: Point, style?: Style, offset?: Point): Item {
  return { kind: 'label', text, at, style, offset };
}

/** The rectangle, grown about its centre until no side is shorter than `least`. */
export function atLeast(rect: Rect, least: number): Rect {
  return grow(rect, Math.max(0, least - widthOf(rect)) / 2, Math.max(0, least - heightOf(rect)) / 2);
}

/** A measure from one point to another, with a tick at each end. */
export function dimension(from: Point, to: Point, pixel: number, text?: string): Item[] {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1;
  const [nx, ny] = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
  const tick = ([x, y]: Point): Item =>
    line('measure', [x - 4 * pixel * nx, y - 4 * pixel * ny], [x + 4 * pixel * nx, y + 4 * pixel * ny]);
  const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const beside: Point = Math.abs(nx) > Math.abs(ny) ? [10 + 3.2 * (text?.length ?? 0), 0] : [0, -12];
  return [line('measure', from, to), tick(from), tick(to), ...(text ? [label(text, middle, 'measured', beside)] : [])];
}
