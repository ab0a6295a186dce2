// A region is a list of rectangles that may overlap.
import { sum } from '../base/collections.ts';
import { unevenlyCovered, unite, without } from './boolean.ts';
import { heightOf, mergeIntervals, subtractIntervals, touches, transpose, widthOf } from './rect.ts';
import type { Interval, Point, Rect } from './rect.ts';
import { indexOf } from './search.ts';

/** Up to this many rectangles or points, a scan of them all is quicker than a sweep or an index. */
const FEW = 200;

/**
 * The union as disjoint rectangles, each as wide as it can be and then as tall. The result depends only on the area
 * covered, not on how it was drawn.
 */
export function union(rects: readonly Rect[]): Rect[] {
  if (rects.length > FEW) return unite(rects);
  return sweep(levelsOf(rects), (y0, y1) => spansBetween(rects, y0, y1));
}

export function subtract(rects: readonly Rect[], cuts: readonly Rect[]): Rect[] {
  if (rects.length + cuts.length > FEW) return without(rects, cuts);
  return sweep(levelsOf([...rects, ...cuts]), (y0, y1) =>
    subtractIntervals(spansBetween(rects, y0, y1), spansBetween(cuts, y0, y1)),
  );
}

export const intersect = (a: readonly Rect[], b: readonly Rect[]): Rect[] => subtract(a, subtract(a, b));

export const areaOf = (rects: readonly Rect[]): number => sum(union(rects).map((r) => widthOf(r) * heightOf(r)));

export const sameRegion = (a: readonly Rect[], b: readonly Rect[]): boolean => union(a).join() === union(b).join();

/** The x intervals over which the region covers the whole band from `y0` to `y1`. */
export function spansCovering(rects: readonly Rect[], [y0, y1]: Interval): Interval[] {
  const levels = [y0, ...levelsOf(rects).filter((y) => y > y0 && y < y1), y1];
  let spans: Interval[] = [[-Infinity, Infinity]];
  for (let i = 1; i < levels.length; i++) {
    spans = subtractIntervals(spans, subtractIntervals(spans, spansBetween(rects, levels[i - 1], levels[i])));
  }
  return spans;
}

/** The region as a few rectangles that overlap where they meet, each as large as it can be: its wires, as one draws them. */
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

/** The region cut into its touching pieces, each in the form that `union` gives. A shared corner joins two pieces. */
export function piecesOf(rects: readonly Rect[]): Rect[][] {
  const all = union(rects);
  const left = new Set(all.keys());
  const near = all.length > FEW ? indexOf(all) : (rect: Rect) => [...left].filter((i) => touches(rect, all[i]));
  const pieces: Rect[][] = [];
  for (const first of left) {
    const piece = [first];
    left.delete(first);
    for (const member of piece) for (const other of near(all[member])) if (left.delete(other)) piece.push(other);
    pieces.push(piece.sort((a, b) => a - b).map((member) => all[member]));
  }
  return pieces;
}

const edgesOf = (points: readonly Point[]): [Point, Point][] =>
  points.map((point, i) => [point, points[(i + 1) % points.length]]);

/**
 * The inside of a polygon by the non-zero rule, or undefined if an edge is slanted. A result of more than `most`
 * rectangles may be incomplete, and is only good for refusing.
 */
export function polygonRects(points: readonly Point[], most = Infinity): Rect[] | undefined {
  const edges = edgesOf(points);
  if (edges.some(([a, b]) => a[0] !== b[0] && a[1] !== b[1])) return undefined;
  if (points.length > FEW) return woundAround(edges, most);
  const upright = edges.filter(([a, b]) => a[1] !== b[1]).sort(([a], [b]) => a[0] - b[0]);
  return sweep(ascending(points.map(([, y]) => y)), (y0, y1) => {
    const spans: Interval[] = [];
    let winding = 0;
    let from = 0;
    for (const [[x, ya], [, yb]] of upright) {
      if (Math.min(ya, yb) > y0 || Math.max(ya, yb) < y1) continue;
      if (winding !== 0 && x > from) spans.push([from, x]);
      winding += Math.sign(yb - ya);
      from = x;
    }
    return mergeIntervals(spans);
  });
}

/** A level edge adds one turn to all that lies above it, or takes one away. */
function woundAround(edges: readonly [Point, Point][], most: number): Rect[] {
  const top = edges.reduce((highest, [[, y]]) => Math.max(highest, y), -Infinity);
  return unevenlyCovered(
    edges.map(([a, b]) => [a[0], a[1], b[0], top]),
    edges.map(([a, b]) => [b[0], a[1], a[0], top]),
    most,
  );
}

/** Whether an outline winds twice or both ways round some of `rects`, its inside. A cut line to a hole does neither. */
export function crossesItself(points: readonly Point[], rects: readonly Rect[]): boolean {
  const signed = sum(edgesOf(points).map(([a, b]) => (a[0] - points[0][0]) * (b[1] - a[1])));
  const area = sum(rects.map((rect) => widthOf(rect) * heightOf(rect)));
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

const ascending = (values: number[]): number[] =>
  values.sort((a, b) => a - b).filter((value, i) => value !== values[i - 1]);

function levelsOf(rects: readonly Rect[]): number[] {
  const levels: number[] = [];
  for (const rect of rects) levels.push(rect[1], rect[3]);
  return ascending(levels);
}

function spansBetween(rects: readonly Rect[], y0: number, y1: number): Interval[] {
  return mergeIntervals(rects.filter((r) => r[1] <= y0 && r[3] >= y1 && r[0] < r[2]).map((r) => [r[0], r[2]]));
}

/** Stacks the spans of each slab between two levels into rectangles. */
function sweep(levels: readonly number[], spansOf: (y0: number, y1: number) => Interval[]): Rect[] {
  const rects: [number, number, number, number][] = [];
  let open = new Map<number, (typeof rects)[number]>();
  for (let i = 1; i < levels.length; i++) {
    const next: typeof open = new Map();
    for (const [lo, hi] of spansOf(levels[i - 1], levels[i])) {
      let rect = open.get(lo);
      if (rect?.[2] === hi) rect[3] = levels[i];
      else rects.push((rect = [lo, levels[i - 1], hi, levels[i]]));
      next.set(lo, rect);
    }
    open = next;
  }
  return rects;
}
