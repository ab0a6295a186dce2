// Merge and cut: two features are printed as one, and the trim mask takes the links between them away.
import { maxOf, range, sum } from '../../../base/collections.ts';
import { ceilTo, floorTo } from '../../../base/units.ts';
import type { ClosePair, Feature } from '../../../db/coloring.ts';
import { markBox } from '../../../db/edit.ts';
import { cureRules, reachOf } from '../../../db/rules.ts';
import type { ColorRules } from '../../../db/rules.ts';
import { boundsOf, overlaps, sharedLength, squaredDistance, touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { gapsBetween } from '../../coloring/index.ts';
import type { CellUnderRepair, Proposal, RepairState } from './cell-under-repair.ts';

export function cutProposals(
  { input, grid }: CellUnderRepair,
  { features, boxes }: RepairState,
  { a, b }: ClosePair,
): Proposal[] {
  const [p, q] = [features[a], features[b]];
  const metal = features.flatMap(({ rects }) => rects);
  return cutsBetween(p, q, metal, input.rules.pins, grid).map((where) => ({
    kind: 'cut',
    features: [p.name, q.name],
    cost: sum(where.map((cut) => exposedBy(cut, metal))),
    where,
    boxes: [...boxes, ...where.map((rect) => markBox({ kind: 'cut', rect }))],
  }));
}

export const exposedBy = (cut: Rect, metal: readonly Rect[]): number =>
  sum(metal.map((rect) => sharedLength(rect, cut)));

type Metal = Pick<Feature, 'rects' | 'straps'>;

/** The ways to cut two features apart. The costlier are listed too, since they may fit where another cut is near. */
export function cutsBetween(p: Metal, q: Metal, metal: readonly Rect[], rules: ColorRules, grid: number): Rect[][] {
  const { sameMaskSpacing, cutWidth } = cureRules(rules);
  if (nearsNextRail(p, q, sameMaskSpacing) || nearsNextRail(q, p, sameMaskSpacing)) return [];
  const { edges, corners } = gapsBetween(p.rects, q.rects, reachOf(rules));
  // A cut must join both features along an edge, or they would not be printed as one.
  const isLink = (cut: Rect): boolean =>
    !metal.some((rect) => overlaps(rect, cut)) &&
    [p, q].every(({ rects }) => rects.some((rect) => sharedLength(rect, cut) > 0));
  const choices = mergedGaps([...edges, ...corners]).map((gap) =>
    enlargements(gap, ceilTo(cutWidth, grid), grid)
      .filter(isLink)
      .sort((first, second) => exposedBy(first, metal) - exposedBy(second, metal)),
  );
  if (choices.some((cuts) => cuts.length === 0)) return [];
  return range(maxOf(choices, (cuts) => cuts.length)).map((i) => choices.map((cuts) => cuts[i] ?? cuts[0]));
}

/** A strap runs on into the next cell, where no cut of this one can separate it from the feature. */
const nearsNextRail = ({ straps }: Metal, { rects }: Metal, spacing: number): boolean =>
  straps.some(([x0, y0, x1, y1]) =>
    [x0, x1].some((x) => rects.some((rect) => squaredDistance(rect, [x, y0, x, y1]) < spacing ** 2)),
  );

/** Gaps that touch take one cut. */
function mergedGaps(gaps: readonly Rect[]): Rect[] {
  return gaps.reduce<Rect[]>((places, gap) => {
    const met = places.filter((place) => touches(place, gap));
    return [...places.filter((place) => !met.includes(place)), boundsOf([gap, ...met])];
  }, []);
}

/** The rectangles around a gap that are at least `least` each way; between corners, also those that reach past both. */
function enlargements(gap: Rect, least: number, grid: number): Rect[] {
  const [xs, ys] = [0, 1].map((axis) => {
    const [lo, hi] = [gap[axis], gap[axis + 2]];
    const [lack, reach] = [Math.max(0, least - (hi - lo)), ceilTo(least / 2, grid)];
    const before = lack > 0 ? [floorTo(lack / 2, grid), 0, lack] : [0];
    return [...before.map((length) => [lo - length, hi + lack - length]), [lo - reach, hi + reach]];
  });
  return xs.flatMap(([x0, x1]) => ys.map(([y0, y1]): Rect => [x0, y0, x1, y1]));
}
