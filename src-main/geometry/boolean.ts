// Set operations on regions of any size, by one sweep. Every result has the form that `union` of region.ts gives:
// disjoint rectangles, each as wide as it can be and then as tall.
import { grow, hasArea, heightOf, mergeIntervals, widthOf } from './rect.ts';
import type { Interval, Rect } from './rect.ts';

type Region = readonly Rect[];

export const unite = (...regions: Region[]): Rect[] => combine(regions.flat(), [], 'without');
export const without = (region: Region, ...others: Region[]): Rect[] => combine(region, others.flat(), 'without');
export const intersect = (a: Region, b: Region): Rect[] => combine(a, b, 'both');
/** What the rectangles of `a` cover more or less often than those of `b`. It stops once it has more than `most`. */
export const unevenlyCovered = (a: Region, b: Region, most: number): Rect[] => combine(a, b, 'uneven', most);

/** With square corners. The rectangles overlap, which the operations here allow. */
export const grown = (region: Region, dx: number, dy = dx): Rect[] => region.map((rect) => grow(rect, dx, dy));

export const shrunk = (region: Region, by: number): Rect[] =>
  without(region, grown(without(grown(region, 1), region), by));

/** Of disjoint rectangles. */
export const totalArea = (region: Region): number =>
  region.reduce((total, rect) => total + widthOf(rect) * heightOf(rect), 0);

/** The x axis is cut into cells at every edge. */
function combine(a: Region, b: Region, how: 'without' | 'both' | 'uneven', most = Infinity): Rect[] {
  const [inBoth, uneven] = [how === 'both', how === 'uneven'];
  const first = a.filter(hasArea);
  if (first.length === 0 && !uneven) return [];
  const rects = first.concat(b.filter(hasArea));
  const [xs, cells] = ranked(rects, 0);
  const [ys, levels] = ranked(rects, 1);
  const events = Array.from(ys, (): number[] => []);
  levels.forEach((level, event) => events[level].push(event));

  const depths = [new Int32Array(xs.length), new Int32Array(xs.length)];
  const inside = new Uint8Array(xs.length);
  const open = new Array<[number, number, number, number]>(xs.length);
  const result: Rect[] = [];
  ys.forEach((y, level) => {
    if (result.length > most) return;
    const changed = mergeIntervals(
      events[level].map((event): Interval => {
        const [depth, step] = [depths[event >> 1 < first.length ? 0 : 1], event & 1 ? -1 : 1];
        const [lo, hi] = [cells[event & ~1], cells[event | 1]];
        for (let cell = lo; cell < hi; cell++) depth[cell] += step;
        return [lo, hi];
      }),
    );
    const affected = withRuns(changed, inside);
    for (const [lo] of runsIn(affected, inside)) open[lo][3] = y;
    const [inA, inB] = depths;
    for (const [lo, hi] of changed) {
      for (let cell = lo; cell < hi; cell++)
        inside[cell] = (uneven ? inA[cell] !== inB[cell] : inA[cell] > 0 && inB[cell] > 0 === inBoth) ? 1 : 0;
    }
    for (const [lo, hi] of runsIn(affected, inside)) {
      const goesOn = open[lo]?.[3] === y && open[lo][2] === xs[hi];
      if (!goesOn) result.push((open[lo] = [xs[lo], y, xs[hi], y]));
    }
  });
  return result;
}

/** The distinct coordinates on an axis, and the places among them of each rectangle's two edges. */
function ranked(rects: Region, axis: 0 | 1): [values: number[], places: Int32Array] {
  const known = new Map<number, number>();
  for (const rect of rects) known.set(rect[axis], 0).set(rect[axis + 2], 0);
  const values = [...known.keys()].sort((a, b) => a - b);
  values.forEach((value, place) => known.set(value, place));
  return [values, new Int32Array(2 * rects.length).map((_, i) => known.get(rects[i >> 1][axis + 2 * (i & 1)])!)];
}

/** The ranges, each lengthened over the runs that it touches. */
function withRuns(ranges: readonly Interval[], inside: Uint8Array): Interval[] {
  const longer: [number, number][] = [];
  for (const [lo, hi] of ranges) {
    const last = longer.at(-1);
    if (last && hi <= last[1]) continue;
    const end = inside.indexOf(0, hi);
    if (last && lo <= last[1]) last[1] = end;
    else longer.push([lo === 0 ? 0 : inside.lastIndexOf(0, lo - 1) + 1, end]);
  }
  return longer;
}

function runsIn(ranges: readonly Interval[], inside: Uint8Array): Interval[] {
  const runs: Interval[] = [];
  for (const [lo, hi] of ranges) {
    for (let cell = lo; cell < hi; cell++) if (inside[cell]) runs.push([cell, (cell = inside.indexOf(0, cell))]);
  }
  return runs;
}
