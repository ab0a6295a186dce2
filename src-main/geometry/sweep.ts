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
  // Those of the two lists, in turn.
  const counts = new Int32Array(2 * xs.length);
  /** Updates the counts as the scan line crosses an edge, and returns the edge's columns. */
  const cross = (edge: number): Interval => {
    const lo = columns[edge & ~1];
    const hi = columns[edge | 1];
    addTo(counts, 2 * lo + (edge >> 1 < a.length ? 0 : 1), 2 * hi, edge & 1 ? -1 : 1);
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
    for (const { 0: lo, 1: hi } of changed) decide(inside, counts, lo, hi, operation);
    eachRun(affected, inside, (lo, hi) => {
      const goesOn = open[lo]?.[3] === y && open[lo][2] === xs[hi];
      if (!goesOn) result.push((open[lo] = [xs[lo], y, xs[hi], y]));
    });
  }
  return result;
}

function addTo(counts: Int32Array, from: number, to: number, step: number): void {
  for (let at = from; at < to; at += 2) counts[at] += step;
}

function decide(inside: Uint8Array, counts: Int32Array, lo: number, hi: number, operation: Operation): void {
  const [isUnequal, needsBoth] = [operation === 'unequal', operation === 'intersect'];
  for (let column = lo; column < hi; column++) {
    const a = counts[2 * column];
    const b = counts[2 * column + 1];
    inside[column] = (isUnequal ? a !== b : a > 0 && b > 0 === needsBoth) ? 1 : 0;
  }
}

/** For up to this many rectangles, a scan is quicker than a map and the built-in sort. */
const FEW = 24;

interface Ranking {
  /** The distinct coordinates on an axis, ascending. */
  values: number[];
  /** The places among them of rectangle i's two edges, at 2i and 2i + 1. */
  ranks: number[];
}

function rankedByMap(rects: readonly Rect[], axis: 0 | 1): Ranking {
  // The coordinates are numbered as they come, so that each is looked up only once.
  const numberOf = new Map<number, number>();
  const ranks = new Array<number>(2 * rects.length);
  for (let i = 0; i < ranks.length; i++) {
    const value = rects[i >> 1][axis + 2 * (i & 1)];
    const known = numberOf.get(value);
    ranks[i] = known ?? numberOf.size;
    if (known === undefined) numberOf.set(value, numberOf.size);
  }
  const values = [...numberOf.keys()].sort((a, b) => a - b);
  const rankOf = new Int32Array(values.length);
  values.forEach((value, rank) => (rankOf[numberOf.get(value)!] = rank));
  for (let i = 0; i < ranks.length; i++) ranks[i] = rankOf[ranks[i]];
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
