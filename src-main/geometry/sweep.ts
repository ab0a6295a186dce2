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
  const rects = b.length > 0 ? a.concat(b) : a;
  const ranked = rects.length > FEW ? rankedByMap : rankedByScan;
  const { values: xs, ranks: columns } = ranked(rects, 0);
  const { values: ys, ranks: levels } = ranked(rects, 1);
  // The horizontal edges at each level. Edge 2i is the bottom of rectangle i, and edge 2i + 1 its top.
  const edges = ys.map((): number[] => []);
  for (let edge = 0; edge < levels.length; edge++) if (hasArea(rects[edge >> 1])) edges[levels[edge]].push(edge);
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
  for (let level = 0; level < ys.length && result.length <= most; level++) {
    const y = ys[level];
    const changed = mergeIntervals(edges[level].map(cross));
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

/** For up to this many rectangles, a scan is quicker than a map and the built-in sort. */
const FEW = 24;

interface Ranking {
  /** The distinct coordinates on an axis, ascending. */
  values: number[];
  /** The places among them of rectangle i's two edges, at 2i and 2i + 1. */
  ranks: number[];
}

function rankedByMap(rects: readonly Rect[], axis: 0 | 1): Ranking {
  const rankOf = new Map<number, number>();
  for (const rect of rects) rankOf.set(rect[axis], 0).set(rect[axis + 2], 0);
  const values = [...rankOf.keys()].sort((a, b) => a - b);
  values.forEach((value, rank) => rankOf.set(value, rank));
  const ranks: number[] = [];
  for (const rect of rects) ranks.push(rankOf.get(rect[axis])!, rankOf.get(rect[axis + 2])!);
  return { values, ranks };
}

function rankedByScan(rects: readonly Rect[], axis: 0 | 1): Ranking {
  const all: number[] = [];
  for (const rect of rects) all.push(rect[axis], rect[axis + 2]);
  const values: number[] = [];
  for (const value of all) {
    if (values.includes(value)) continue;
    let at = values.length;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return { values, ranks: all.map((value) => values.indexOf(value)) };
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
