import { rectOf } from './rect.ts';
import type { Point, Rect } from './rect.ts';

/** An affine map: (x, y) goes to (xx·x + xy·y + dx, yx·x + yy·y + dy). */
export type Transform = readonly [xx: number, xy: number, yx: number, yy: number, dx: number, dy: number];

/** The eight orientations of LEF and DEF. */
export const ORIENTATIONS = {
  N: [1, 0, 0, 1, 0, 0],
  W: [0, -1, 1, 0, 0, 0],
  S: [-1, 0, 0, -1, 0, 0],
  E: [0, 1, -1, 0, 0, 0],
  FN: [-1, 0, 0, 1, 0, 0],
  FW: [0, 1, 1, 0, 0, 0],
  FS: [1, 0, 0, -1, 0, 0],
  FE: [0, -1, -1, 0, 0, 0],
} as const satisfies Record<string, Transform>;

export type Orientation = keyof typeof ORIENTATIONS;

export const isOrientation = (word: string): word is Orientation => Object.hasOwn(ORIENTATIONS, word);

export const IDENTITY: Transform = ORIENTATIONS.N;

export const shift = (dx: number, dy: number): Transform => [1, 0, 0, 1, dx, dy];
export const scale = (factor: number): Transform => [factor, 0, 0, factor, 0, 0];

export function apply([xx, xy, yx, yy, dx, dy]: Transform, [x, y]: Point): Point {
  return [xx * x + xy * y + dx + 0, yx * x + yy * y + dy + 0];
}

/** For transforms that keep edges parallel to the axes. */
export function applyToRect(transform: Transform, [x0, y0, x1, y1]: Rect): Rect {
  return rectOf(apply(transform, [x0, y0]), apply(transform, [x1, y1]));
}

/** `inner` first, then `outer`. */
export function compose(outer: Transform, inner: Transform): Transform {
  const [a, b, c, d] = outer;
  const [e, f, g, h, dx, dy] = inner;
  return [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h, ...apply(outer, [dx, dy])];
}

export function invert([xx, xy, yx, yy, dx, dy]: Transform): Transform {
  const determinant = xx * yy - xy * yx;
  const linear: Transform = [yy / determinant, -xy / determinant, -yx / determinant, xx / determinant, 0, 0];
  return compose(linear, shift(-dx, -dy));
}

export const magnificationOf = (transform: Transform): number => Math.hypot(transform[0], transform[2]);
