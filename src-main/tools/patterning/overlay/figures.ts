// The overlay figures of LELE results, measured on their shapes: the gaps and the overlaps between different masks.
import { groupBy, minBy, sum } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { toNm } from '../../../base/units.ts';
import type { MaskShapes } from '../../../db/masks.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { between, overlaps, squaredDistance, subtractIntervals, touches } from '../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import { union } from '../../../geometry/region.ts';
import { yieldEstimator } from './bins.ts';
import type { Gap } from './bins.ts';
import type { OverlayModel } from './model.ts';

export const YIELD_TITLE = 'Wire yield under overlay (%, estimate)';

export const OVERLAY_FIGURES = {
  facingLength: 'Length facing another mask (nm)',
  usualGap: 'Usual gap between masks (nm)',
  lengthAtUsualGap: 'Length at the usual gap (nm)',
  leastGap: 'Least gap between masks (nm)',
  leastGapShifted: 'Least gap at worst overlay (nm)',
  leastOverlapShifted: 'Least stitch overlap at worst overlay (nm)',
  couplingRise: 'Worst rise in coupling (%, estimate)',
  yieldEstimate: YIELD_TITLE,
};

/** How the sheets' figures combine, if not by adding. A mean is weighted by the first of `meanBy` that a sheet has. */
export const COMBINATIONS: Partial<Record<string, 'least' | 'most' | { meanBy: string[] }>> = {
  usualGap: 'least',
  leastGap: 'least',
  leastGapShifted: 'least',
  leastOverlapShifted: 'least',
  couplingRise: 'most',
  yieldEstimate: { meanBy: ['facingLength', 'edgeLength'] },
};

const lengthOf = (gaps: readonly Gap[]): number => sum(gaps.map(({ length }) => length));

/** For each sheet. The usual gap is that of all together. Gaps wider than `reach` do not count. */
export function overlayFigures(
  sheets: readonly MaskShapes[],
  model: OverlayModel,
  reach: number,
): Record<string, number>[] {
  const measured = sheets.map(({ mask1 = [], mask2 = [], mask3 = [], mask4 = [] }) => {
    const { facing, leastGap, leastOverlap } = measure([mask1, mask2, mask3, mask4], reach);
    const gaps = [...facing].map(([gap, length]) => ({ gap: toNm(gap), length: toNm(length) }));
    return { gaps, leastGap: toNm(leastGap), leastOverlap: toNm(leastOverlap) };
  });
  const byGap = groupBy(
    measured.flatMap(({ gaps }) => gaps),
    ({ gap }) => gap,
  );
  const usualGap = minBy(byGap, ([, gaps]) => -lengthOf(gaps))?.[0];
  const estimate = yieldEstimator(model);
  const { overlay } = model;
  return measured.map(({ gaps, leastGap, leastOverlap }) => {
    const closest = minBy(gaps, ({ gap }) => gap)?.gap ?? 0;
    const figures = {
      facingLength: lengthOf(gaps),
      usualGap,
      lengthAtUsualGap: lengthOf(gaps.filter(({ gap }) => gap === usualGap)),
      leastGap,
      leastGapShifted: leastGap - overlay,
      leastOverlapShifted: leastOverlap - overlay,
      // A gap that closes is a short, and has no capacitance.
      couplingRise: closest > overlay ? (100 * overlay) / (closest - overlay) : undefined,
      yieldEstimate: estimate(gaps),
    };
    return Object.fromEntries(
      Object.entries(figures).flatMap(([name, value = NaN]) =>
        Number.isFinite(value) ? [[name, Number(value.toFixed(2))]] : [],
      ),
    );
  });
}

/** Each is Infinity, or empty, if there is none within reach. */
interface Measures {
  /** For each gap between two features, the length over which unlike masks face each other across it. */
  facing: Map<number, number>;
  /** Corners included. */
  leastGap: number;
  /** Along the wire, at a stitch. */
  leastOverlap: number;
}

/** The rectangles of each mask are disjoint. */
function measure(masks: readonly (readonly Rect[])[], reach: number): Measures {
  const rects = masks.flat();
  const maskOf = masks.flatMap((own, mask) => own.map(() => mask));
  const nearby = rects.map((): number[] => []);
  const features = new DisjointSets(rects.length);
  eachNearPair(rects, reach, reach, (a, b) => {
    nearby[a].push(b);
    nearby[b].push(a);
    if (squaredDistance(rects[a], rects[b]) === 0) features.join(a, b);
  });

  // A stitch's overlap may be a rectangle of its own, which only abuts the rest of the other wire.
  const wireAt = (a: number): Rect[] =>
    union([a, ...nearby[a]].filter((b) => maskOf[b] === maskOf[a] && touches(rects[a], rects[b])).map((b) => rects[b]));

  const found: Measures = { facing: new Map(), leastGap: Infinity, leastOverlap: Infinity };
  nearby.forEach((indices, a) => {
    for (const b of indices) {
      if (maskOf[a] >= maskOf[b]) continue;
      const gap = Math.sqrt(squaredDistance(rects[a], rects[b]));
      if (gap === 0) found.leastOverlap = Math.min(found.leastOverlap, leastOverlapOf(wireAt(a), wireAt(b)));
      if (gap > reach || features.rootOf(a) === features.rootOf(b)) continue;
      found.leastGap = Math.min(found.leastGap, gap);
      // What lies between the two is near both, and a rail is near thousands.
      const near = indices.length < nearby[b].length ? indices : nearby[b];
      const length = facingLength(rects[a], rects[b], near, rects);
      if (length > 0) found.facing.set(gap, (found.facing.get(gap) ?? 0) + length);
    }
  });
  return found;
}

const sharedAlong = (a: Rect, b: Rect, axis: number): Interval => [
  Math.max(a[axis], b[axis]),
  Math.min(a[axis + 2], b[axis + 2]),
];

const leastOverlapOf = (one: readonly Rect[], other: readonly Rect[]): number =>
  Math.min(...one.flatMap((a) => other.filter((b) => touches(a, b)).map((b) => overlapOf(a, b))));

/** The wire runs along the axis on which the two leave their overlap in opposite directions. */
function overlapOf(a: Rect, b: Rect): number {
  const along = [0, 1].filter((axis) => (a[axis] - b[axis]) * (a[axis + 2] - b[axis + 2]) > 0);
  const lengths = along.map((axis) => sharedAlong(a, b, axis)).map(([lo, hi]) => hi - lo);
  return lengths.length > 0 ? Math.max(...lengths) : Infinity;
}

/** Less what other shapes shield. */
function facingLength(a: Rect, b: Rect, near: readonly number[], rects: readonly Rect[]): number {
  const axis = a[0] < b[2] && b[0] < a[2] ? 0 : 1;
  const shared = sharedAlong(a, b, axis);
  if (shared[0] >= shared[1]) return 0;
  const box = between(a, b);
  const shields: Interval[] = [];
  for (const i of near) if (overlaps(rects[i], box)) shields.push([rects[i][axis], rects[i][axis + 2]]);
  if (shields.length === 0) return shared[1] - shared[0];
  return sum(subtractIntervals([shared], shields).map(([lo, hi]) => hi - lo));
}
