// Polygons and paths, as files give them, turned into regions.
import { sum } from '../base/collections.ts';
import { totalArea } from './rect.ts';
import type { Interval, Point, Rect } from './rect.ts';
import { union } from './region.ts';
import { sweep } from './sweep.ts';

const edgesOf = (points: readonly Point[]): [Point, Point][] =>
  points.map((point, i) => [point, points[(i + 1) % points.length]]);

/**
 * The inside of a polygon by the non-zero rule, or undefined if an edge is slanted. A result of more than `most`
 * rectangles may be incomplete, and is only good for refusing.
 */
export function polygonRects(points: readonly Point[], most = Infinity): Rect[] | undefined {
  const edges = edgesOf(points);
  if (edges.some(([a, b]) => a[0] !== b[0] && a[1] !== b[1])) return undefined;
  // A horizontal edge adds one to the winding number of all that lies above it, or takes one away.
  const top = edges.reduce((highest, [[, y]]) => Math.max(highest, y), -Infinity);
  return sweep(
    edges.map(([a, b]) => [a[0], a[1], b[0], top]),
    edges.map(([a, b]) => [b[0], a[1], a[0], top]),
    'unequal',
    most,
  );
}

/** Whether an outline winds twice or both ways round some of `rects`, its inside. A cut line to a hole does neither. */
export function crossesItself(points: readonly Point[], rects: readonly Rect[]): boolean {
  const signed = sum(edgesOf(points).map(([a, b]) => (a[0] - points[0][0]) * (b[1] - a[1])));
  const area = totalArea(rects);
  return Math.abs(Math.abs(signed) - area) > 1e-12 * area;
}

/** The area of a wire with square corners and the given end extensions, or undefined if a segment is slanted. */
export function pathRects(path: readonly Point[], width: number, [first, last]: Interval): Rect[] | undefined {
  const half = width / 2;
  const points = path.filter((point, i) => i === 0 || point[0] !== path[i - 1][0] || point[1] !== path[i - 1][1]);
  if (points.length === 1)
    return union([[points[0][0] - first, points[0][1] - half, points[0][0] + last, points[0][1] + half]]);
  const rects: Rect[] = [];
  for (let i = 1; i < points.length; i++) {
    const [a, b] = [points[i - 1], points[i]];
    if (a[0] !== b[0] && a[1] !== b[1]) return undefined;
    const axis = a[0] === b[0] ? 1 : 0;
    const [atA, atB] = [i === 1 ? first : half, i === points.length - 1 ? last : half];
    const [lo, hi] = a[axis] < b[axis] ? [a[axis] - atA, b[axis] + atB] : [b[axis] - atB, a[axis] + atA];
    rects.push(axis === 0 ? [lo, a[1] - half, hi, a[1] + half] : [a[0] - half, lo, a[0] + half, hi]);
  }
  return union(rects);
}
