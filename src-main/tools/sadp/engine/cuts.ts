// The cut that each merge would need, what it costs, and which cuts cannot share the trim mask.
import { minBy, range, sum } from '../../../base/collections.ts';
import { ceilTo, fromNm } from '../../../base/units.ts';
import { eachClosePair } from '../../../geometry/near-pairs.ts';
import {
  between,
  grow,
  hasArea,
  overlaps,
  sharedLength,
  squaredDistance,
  touches,
  transpose,
} from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';
import { subtract, union } from '../../../geometry/region.ts';
import { flattened } from '../../../solve/graph/conflict-graph.ts';
import type { ConflictEdge, ConflictGraph } from '../../../solve/graph/conflict-graph.ts';
import type { SadpRules } from '../model.ts';

export interface Cut {
  a: number;
  b: number;
  rects: Rect[];
  /** The nearest rectangles of the two features. */
  nearest: readonly [Rect, Rect];
  /** Of its boundary that touches metal. */
  length: number;
  /** What it costs if it is not on the trim mask: its shots, or a conflict. */
  price: number;
  /** The gap is too narrow for the trim mask. */
  narrow: boolean;
  /** The spacer of the one would cover part of the other, so they should be alike. */
  tight: boolean;
  /** The cuts that are too close to it for the trim mask. */
  clashes: number[];
}

/** The price of a shot or a conflict, as a length of trim-defined edge. It is raised if any cut is as long. */
const LEAST_PRICE = fromNm(10_000);
/** Lost metal is worse than any cut. */
export const tightPrice = ({ price }: Cut): number => 100 * price;

/** One for each conflict edge. */
export function cutsOf({ features, conflicts }: ConflictGraph, rules: SadpRules): Cut[] {
  const metal = features.flatMap(({ rects }) => rects);
  const metalAt = finder(metal, (rect) => rect);
  const cuts = conflicts.map((conflict) => cutOf(conflict, metalAt, rules));
  const unit = cuts.reduce((most, { length }) => Math.max(most, length + 1), LEAST_PRICE);
  for (const cut of cuts) cut.price = unit * (rules.ebeam ? shotsOf(cut.rects, rules).length : 1);

  const { rects, owners } = flattened(cuts);
  eachClosePair(rects, rules.trimSpace, (i, j) => {
    const [first, second] = [cuts[owners[i]], cuts[owners[j]]];
    if (first === second || first.clashes.includes(owners[j])) return;
    // Cuts that touch are one shape of the mask.
    if (first.rects.some((a) => second.rects.some((b) => touches(a, b)))) return;
    first.clashes.push(owners[j]);
    second.clashes.push(owners[i]);
  });
  return cuts;
}

/** The boxes between facing edges. Features that meet only corner to corner get a square across the gap. */
function cutOf({ a, b, rects: close }: ConflictEdge, metalAt: (box: Rect) => Rect[], rules: SadpRules): Cut {
  const nearest = minBy(close, (pair) => squaredDistance(...pair))!;
  const facing = close.filter(([p, q]) => (p[0] < q[2] && q[0] < p[2]) || (p[1] < q[3] && q[1] < p[3]));
  const boxes = facing.map((pair) => between(...pair)).filter(hasArea);
  if (boxes.length === 0) boxes.push(grow(between(...nearest), ceilTo(rules.trimWidth / 2, rules.grid)));
  const near = [...new Set(boxes.flatMap(metalAt))];
  const plain = boxes.length === 1 && !near.some((rect) => overlaps(rect, boxes[0]));
  const rects = plain ? boxes : subtract(boxes, near);
  return {
    a,
    b,
    rects,
    nearest,
    length: sum(rects.flatMap((rect) => near.map((other) => sharedLength(rect, other)))),
    price: 0,
    narrow: squaredDistance(...nearest) < rules.trimWidth ** 2,
    tight: close.some(([p, q]) => overlaps(grow(p, rules.spacer), q)),
    clashes: [],
  };
}

/** Disjoint shots within the size limit, in rows or in columns, whichever takes fewer. */
export function shotsOf(region: readonly Rect[], { maxShot }: SadpRules): Rect[] {
  const steps = (lo: number, hi: number): number[] =>
    range(Math.ceil((hi - lo) / maxShot)).map((i) => lo + i * maxShot);
  const tiled = ([x0, y0, x1, y1]: Rect): Rect[] =>
    steps(x0, x1).flatMap((x) =>
      steps(y0, y1).map((y): Rect => [x, y, Math.min(x + maxShot, x1), Math.min(y + maxShot, y1)]),
    );
  const ways = region.length === 1 ? [region] : [union(region), union(region.map(transpose)).map(transpose)];
  const tilings = ways.map((rects) => rects.flatMap(tiled));
  return minBy(tilings, ({ length }) => length)!;
}

/** The indices of the cuts that these labels need. */
export const mergesOf = (cuts: readonly Cut[], labels: ArrayLike<number>): number[] =>
  range(cuts.length).filter((i) => labels[cuts[i].a] === labels[cuts[i].b]);

/** Those of the merges that go on the trim mask: `first`, and then greedily those that save most for what they exclude. */
export function opticalAmong(
  cuts: readonly Cut[],
  merges: readonly number[],
  first: readonly number[] = [],
): Set<number> {
  const wanted = new Set(merges.filter((i) => !cuts[i].narrow));
  const worthOf = ({ price, length, clashes }: Cut): number =>
    (price - length) / (1 + clashes.filter((j) => wanted.has(j)).length);
  const worth = new Map([...wanted].map((i) => [i, worthOf(cuts[i])]));
  const optical = new Set<number>();
  for (const i of [...first, ...[...wanted].sort((a, b) => worth.get(b)! - worth.get(a)!)]) {
    if (wanted.has(i) && !cuts[i].clashes.some((j) => optical.has(j))) optical.add(i);
  }
  return optical;
}

/** The objective of merge and cut. */
export const costOfCuts = (cuts: readonly Cut[], labels: ArrayLike<number>, optical: ReadonlySet<number>): number =>
  sum(cuts.map((cut, i) => costOfCut(cut, labels[cut.a] === labels[cut.b], optical.has(i))));

export function costOfCut(cut: Cut, merged: boolean, optical: boolean): number {
  if (!merged) return cut.tight ? tightPrice(cut) : 0;
  return optical ? cut.length : cut.price;
}
