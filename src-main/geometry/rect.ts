export type Point = readonly [x: number, y: number];
export type Interval = readonly [lo: number, hi: number];
export type Rect = readonly [x0: number, y0: number, x1: number, y1: number];

/** The rectangle with these opposite corners, in either order. */
export function rectOf([ax, ay]: Point, [bx, by]: Point): Rect {
  return [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)];
}

export function cornersOf([x0, y0, x1, y1]: Rect): Point[] {
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
}

export const widthOf = (rect: Rect): number => rect[2] - rect[0];
export const heightOf = (rect: Rect): number => rect[3] - rect[1];
export const centreOf = (rect: Rect): Point => [(rect[0] + rect[2]) / 2, (rect[1] + rect[3]) / 2];
export const hasArea = (rect: Rect): boolean => rect[2] > rect[0] && rect[3] > rect[1];

/** Overlaps count twice; see `areaOf` for the area of a region. */
export const totalArea = (rects: readonly Rect[]): number =>
  rects.reduce((total, rect) => total + widthOf(rect) * heightOf(rect), 0);

// These run millions of times, and an index is quicker than a destructured parameter.
export const translate = (r: Rect, dx: number, dy: number): Rect => [r[0] + dx, r[1] + dy, r[2] + dx, r[3] + dy];
export const grow = (r: Rect, dx: number, dy = dx): Rect => [r[0] - dx, r[1] - dy, r[2] + dx, r[3] + dy];
export const around = ([x, y]: Point, dx: number, dy = dx): Rect => [x - dx, y - dy, x + dx, y + dy];
export const transpose = (r: Rect): Rect => [r[1], r[0], r[3], r[2]];

export function boundsOf(rects: readonly Rect[]): Rect {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const rect of rects) {
    x0 = Math.min(x0, rect[0]);
    y0 = Math.min(y0, rect[1]);
    x1 = Math.max(x1, rect[2]);
    y1 = Math.max(y1, rect[3]);
  }
  return [x0, y0, x1, y1];
}

/** The bounding box of these points, grown by `margin`. */
export const boundsAround = (points: readonly Point[], margin = 0): Rect =>
  boundsOf(points.map((point) => around(point, margin)));

/** A shared corner is enough. */
export const touches = (a: Rect, b: Rect): boolean => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

export const contains = (outer: Rect, inner: Rect): boolean =>
  outer[0] <= inner[0] && outer[1] <= inner[1] && inner[2] <= outer[2] && inner[3] <= outer[3];

/** A point on an edge counts. */
export const holdsPoint = (rects: readonly Rect[], point: Point): boolean =>
  rects.some((rect) => touches(rect, around(point, 0)));

export const overlaps = (a: Rect, b: Rect): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** Whether a rectangle of one list overlaps one of the other. */
export const meets = (a: readonly Rect[], b: readonly Rect[]): boolean => a.some((p) => b.some((q) => overlaps(p, q)));

export function squaredDistance(a: Rect, b: Rect): number {
  const dx = Math.max(0, a[0] - b[2], b[0] - a[2]);
  const dy = Math.max(0, a[1] - b[3], b[1] - a[3]);
  return dx * dx + dy * dy;
}

/** The box between the nearest edges or corners of two rectangles. If they touch, that is what they share. */
export function between(a: Rect, b: Rect): Rect {
  return rectOf([Math.max(a[0], b[0]), Math.max(a[1], b[1])], [Math.min(a[2], b[2]), Math.min(a[3], b[3])]);
}

/** The length of the edge along which two rectangles abut. */
export const sharedLength = (a: Rect, b: Rect): number =>
  touches(a, b) ? widthOf(between(a, b)) + heightOf(between(a, b)) : 0;

/** The union of closed intervals, in order. */
export function mergeIntervals(intervals: readonly Interval[]): Interval[] {
  const isSorted = intervals.every((interval, i) => i === 0 || intervals[i - 1][0] <= interval[0]);
  const merged: [number, number][] = [];
  for (const interval of isSorted ? intervals : intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && interval[0] <= last[1]) last[1] = Math.max(last[1], interval[1]);
    else merged.push([interval[0], interval[1]]);
  }
  return merged;
}

/** What is left of `intervals` outside `cuts`. */
export function subtractIntervals(intervals: readonly Interval[], cuts: readonly Interval[]): Interval[] {
  let left = [...intervals];
  for (const cut of cuts) {
    const kept: Interval[] = [];
    for (const { 0: lo, 1: hi } of left) {
      if (lo < Math.min(hi, cut[0])) kept.push([lo, Math.min(hi, cut[0])]);
      if (Math.max(lo, cut[1]) < hi) kept.push([Math.max(lo, cut[1]), hi]);
    }
    left = kept;
  }
  return left;
}

/** What of `intervals` lies within `others`. */
export const intersectIntervals = (intervals: readonly Interval[], others: readonly Interval[]): Interval[] =>
  subtractIntervals(intervals, subtractIntervals(intervals, others));

/** From a point to the nearest place in a box, along the axes. */
export const manhattanTo = (box: readonly number[], x: number, y: number): number =>
  (x < box[0] ? box[0] - x : x > box[2] ? x - box[2] : 0) + (y < box[1] ? box[1] - y : y > box[3] ? y - box[3] : 0);
