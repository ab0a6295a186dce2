// The boolean engine: a scan line that moves up over two lists of rectangles. The x axis is cut into columns at every
// edge, and each column counts the rectangles of either list that cover it.
import { hasArea, mergeIntervals } from './rect.ts';
import type { Interval, Rect } from './rect.ts';

/** `unequal` keeps what the two lists cover a different number of times. */
export type Operation = 'subtract' | 'intersect' | 'unequal';

/**
 * The result in canonical form: disjoint rectangles, each as wide as it can be and then as tall, from the bottom up and
 * from left to right. The sweep stops once it has more than `most`.
 */
export function sweep(a: readonly Rect[], b: readonly Rect[], operation: Operation, most = Infinity): Rect[] {
  const rects = a.concat(b);
  const { xs, columns } = columnsOf(rects);
  const edges = edgesByLevel(rects);
  const inA = xs.map(() => 0);
  const inB = inA.slice();
  /** Updates the counts as the scan line crosses an edge, and returns the edge's columns. */
  const cross = (edge: number): Interval => {
    const counts = edge >> 1 < a.length ? inA : inB;
    const step = edge & 1 ? -1 : 1;
    const lo = columns[edge & ~1];
    const hi = columns[edge | 1];
    for (let column = lo; column < hi; column++) counts[column] += step;
    return [lo, hi];
  };

  const inside = new Uint8Array(xs.length);
  /** The last rectangle that began in each column. */
  const open = new Array<[number, number, number, number]>(xs.length);
  const result: Rect[] = [];
  for (const y of ascending([...edges.keys()])) {
    if (result.length > most) break;
    const changed = mergeIntervals(edges.get(y)!.map(cross));
    const affected = withRuns(changed, inside);
    eachRun(affected, inside, (lo) => (open[lo][3] = y));
    for (const { 0: lo, 1: hi } of changed) {
      for (let column = lo; column < hi; column++) inside[column] = keeps(operation, inA[column], inB[column]) ? 1 : 0;
    }
    eachRun(affected, inside, (lo, hi) => {
      const goesOn = open[lo]?.[3] === y && open[lo][2] === xs[hi];
      if (!goesOn) result.push((open[lo] = [xs[lo], y, xs[hi], y]));
    });
  }
  return result;
}

const keeps = (operation: Operation, a: number, b: number): boolean =>
  operation === 'unequal' ? a !== b : a > 0 && b > 0 === (operation === 'intersect');

/** The built-in sort takes longer to start than a short list takes to sort by insertion. */
function ascending(values: number[]): number[] {
  if (values.length > 48) return values.sort((a, b) => a - b);
  for (let i = 1; i < values.length; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return values;
}

/** The x at which each column begins. Rectangle i covers the columns from `columns[2i]` up to `columns[2i + 1]`. */
function columnsOf(rects: readonly Rect[]): { xs: number[]; columns: number[] } {
  const columnAt = new Map<number, number>();
  for (const rect of rects) columnAt.set(rect[0], 0).set(rect[2], 0);
  const xs = ascending([...columnAt.keys()]);
  xs.forEach((x, column) => columnAt.set(x, column));
  const columns: number[] = [];
  for (const rect of rects) columns.push(columnAt.get(rect[0])!, columnAt.get(rect[2])!);
  return { xs, columns };
}

/** The horizontal edges at each y. Edge 2i is the bottom of rectangle i, and edge 2i + 1 its top. */
function edgesByLevel(rects: readonly Rect[]): Map<number, number[]> {
  const edges = new Map<number, number[]>();
  const add = (y: number, edge: number): unknown => edges.get(y)?.push(edge) ?? edges.set(y, [edge]);
  rects.forEach((rect, i) => {
    if (!hasArea(rect)) return;
    add(rect[1], 2 * i);
    add(rect[3], 2 * i + 1);
  });
  return edges;
}

/** The ranges of columns, each lengthened over the runs that it touches. A run is a row of columns that are inside. */
function withRuns(ranges: readonly Interval[], inside: Uint8Array): Interval[] {
  const longer: [number, number][] = [];
  for (const { 0: lo, 1: hi } of ranges) {
    const last = longer.at(-1);
    if (last && hi <= last[1]) continue;
    const end = inside[hi] ? inside.indexOf(0, hi) : hi;
    if (last && lo <= last[1]) last[1] = end;
    else longer.push([lo > 0 && inside[lo - 1] ? inside.lastIndexOf(0, lo - 1) + 1 : lo, end]);
  }
  return longer;
}

function eachRun(ranges: readonly Interval[], inside: Uint8Array, visit: (lo: number, hi: number) => void): void {
  for (const { 0: lo, 1: hi } of ranges) {
    for (let column = lo; column < hi; column++) {
      if (!inside[column]) continue;
      const end = inside.indexOf(0, column);
      visit(column, end);
      column = end;
    }
  }
}
