// The boundary in short fragments, and which features would help or harm each if they were mandrels. Distances are
// measured, not counted in tiles, so the layer needs no grid.
import { groupBy, minBy, range, sum, unique } from '../../../../base/collections.ts';
import {
  around,
  centreOf,
  grow,
  mergeIntervals,
  rectOf,
  squaredDistance,
  transpose,
} from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { RectIndex } from '../../../../geometry/rect-index.ts';
import { union } from '../../../../geometry/region.ts';
import { flattened } from '../../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../../solve/graph/conflict-graph.ts';
import { MAIN, SECONDARY } from '../../model.ts';
import type { SadpRules } from '../../model.ts';

export type FragmentRules = Pick<SadpRules, 'width' | 'spacer' | 'distance' | 'coreWidth' | 'etchBias' | 'maxWidening'>;

export interface Fragment {
  feature: number;
  /** In wire widths, and about 1. */
  length: number;
  /** The feature that runs beside it, one spacer away. */
  assistant?: number;
  /** The features that are too close to the place of its dummy mandrel. */
  blockers: number[];
  /** The nearest fragment of each blocker. One that has an assistant has none. */
  interferers: number[];
}

/** The geometry of a fragment. */
interface Segment {
  feature: number;
  length: number;
  middle: Rect;
  /** Where its dummy mandrel would stand. */
  site: Rect;
  /** Straight out from its middle, as far as a mandrel's spacer would still bound it. */
  probe: Rect;
}

export function fragmentsOf(features: readonly Feature[], rules: FragmentRules): Fragment[] {
  const segments = features.flatMap(({ rects }, feature) => [
    ...uprightSegments(rects, feature, rules, (rect) => rect),
    ...uprightSegments(rects.map(transpose), feature, rules, transpose),
  ]);
  const { rects, owners } = flattened(features);
  const [rectsIndex, segmentIndex] = [new RectIndex(rects), new RectIndex(segments.map(({ middle }) => middle))];
  const ascending = (found: number[]): number[] => found.sort((a, b) => a - b);

  return segments.map(({ feature, length, site, probe }) => {
    const others = (found: number[]): number[] =>
      ascending(unique(found.map((i) => owners[i])).filter((other) => other !== feature));
    const assistant = others(rectsIndex.touching(probe)).at(0);
    const near = rectsIndex.touching(grow(site, rules.distance));
    const blockers = others(near.filter((i) => squaredDistance(site, rects[i]) < rules.distance ** 2));
    if (assistant !== undefined || blockers.length === 0)
      return { feature, length, assistant, blockers, interferers: [] };
    const centre = around(centreOf(site), 0);
    const nearby = ascending(segmentIndex.touching(grow(site, rules.distance + rules.width)));
    const nearestOf = (blocker: number): number =>
      minBy(
        nearby.filter((i) => segments[i].feature === blocker),
        (i) => squaredDistance(centre, segments[i].middle),
      )!;
    return { feature, length, blockers, interferers: blockers.map(nearestOf) };
  });
}

function uprightSegments(rects: Rect[], feature: number, rules: FragmentRules, turn: (rect: Rect) => Rect): Segment[] {
  const { width, spacer, coreWidth, etchBias, maxWidening } = rules;
  const dummy = Math.max(coreWidth - 2 * etchBias, 1);
  const slabs = rects.length > 1 ? union(rects) : rects;
  return [-1, 1].flatMap((outward) =>
    [...groupBy(slabs, (slab) => slab[1 + outward])].flatMap(([x, sides]) =>
      mergeIntervals(sides.map((side) => [side[1], side[3]])).flatMap(([lo, hi]) => {
        const count = Math.max(1, Math.round((hi - lo) / width));
        const step = (hi - lo) / count;
        const out = (from: number, to: number, y0: number, y1 = y0): Rect =>
          turn(rectOf([x + outward * from, y0], [x + outward * to, y1]));
        return range(count).map((i): Segment => {
          const y = lo + i * step;
          return {
            feature,
            length: step / width,
            middle: out(0, 0, y + step / 2),
            site: out(spacer, spacer + dummy, y, y + step),
            probe: out(0, spacer + maxWidening, y + step / 2),
          };
        });
      }),
    ),
  );
}

export const lengthOf = (fragments: readonly Fragment[]): number => sum(fragments.map(({ length }) => length));

/** On a secondary feature, with no mandrel beside it, and a mandrel in the way of its dummy. */
export const isSensitive = ({ feature, assistant, blockers }: Fragment, labels: ArrayLike<number>): boolean =>
  labels[feature] === SECONDARY &&
  (assistant === undefined || labels[assistant] !== MAIN) &&
  blockers.some((blocker) => labels[blocker] === MAIN);
