// A cell's side as its neighbour sees it. Two cells clash, or not, by their profiles alone.
import { groupBy, range, sum } from '../../../base/collections.ts';
import type { Side } from '../../../db/cell.ts';
import type { CellFeatures, Profile, ProfileEdge } from '../../../db/coloring.ts';
import { isLele } from '../../../db/rules.ts';
import type { ColorRules } from '../../../db/rules.ts';
import { mergeIntervals, subtractIntervals } from '../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import { reachAlong } from '../../../geometry/spacing.ts';
import type { Reach } from '../../../geometry/spacing.ts';
import { depthFrom, stubsOf } from './candidates.ts';

export interface ProfileScope {
  rowHeight: number;
  /** Features at least this far from the side are left out. */
  depth: number;
  spacing: number;
}

/** One profile for each of the cell's rows. A row with power at its bottom is turned over, as a neighbour would be. */
export function profilesOf(
  cell: CellFeatures,
  masks: readonly number[],
  side: Side,
  { rowHeight, depth, spacing }: ProfileScope,
): Profile[] {
  return range(Math.max(1, Math.ceil(cell.height / rowHeight))).map((row) => {
    const turned = (row % 2 === 1) === (cell.bottom === 'ground');
    // What lies just beyond the row can still meet the neighbour.
    const inRow = (y0: number, y1: number): Interval => {
      const [lo, hi] = [Math.max(-spacing, y0 - row * rowHeight), Math.min(rowHeight + spacing, y1 - row * rowHeight)];
      return turned ? [rowHeight - hi, rowHeight - lo] : [lo, hi];
    };
    const edges = cell.features.flatMap((feature, i): ProfileEdge[] => {
      const edgeOf = (rect: Rect): ProfileEdge => ({
        depth: depthFrom(side, cell.width, rect),
        span: inRow(rect[1], rect[3]),
        mask: masks[i],
        rail: feature.rail,
      });
      const straps = feature.straps
        .map(edgeOf)
        .map((edge): ProfileEdge => ({ ...edge, depth: Math.min(0, edge.depth), strap: true }));
      const stubs = stubsOf(feature).map(edgeOf);
      return [...straps, ...stubs.filter((edge) => edge.depth < depth)];
    });
    return nearestEdges(edges.filter(({ span }) => span[0] < span[1]));
  });
}

/** Of edges that are alike but for their depth, only the nearest at each height matters. The order is canonical. */
function nearestEdges(edges: readonly ProfileEdge[]): Profile {
  const kinds = [...groupBy(edges, ({ mask, rail, strap }) => `${mask} ${rail} ${strap}`)].sort(([a], [b]) =>
    a < b ? -1 : 1,
  );
  return kinds.flatMap(([, alike]) =>
    [...groupBy(alike, (edge) => edge.depth)]
      .sort(([a], [b]) => a - b)
      .flatMap(([depth, level]) => {
        const nearer = alike.filter((edge) => edge.depth < depth).map(({ span }) => span);
        const spans = subtractIntervals(mergeIntervals(level.map(({ span }) => span)), nearer);
        return spans.map((span) => ({ ...level[0], span }));
      }),
  );
}

/** The least distance between two facing sides at which nothing of one conflicts with anything of the other. */
export function leastDistance(a: Profile, b: Profile, reach: Reach): number {
  let least = 0;
  for (const p of a) {
    for (const q of b) {
      const across = Math.max(0, p.span[0] - q.span[1], q.span[0] - p.span[1]);
      if (across >= reach.distance || (p.mask !== q.mask && across > 0)) continue;
      // Shapes on different masks must only not touch.
      const needed = (p.mask === q.mask ? reachAlong(across, reach) : 1) - p.depth - q.depth;
      if (needed > least && !isOneRail(p, q) && !isSharedStrap(p, b) && !isSharedStrap(q, a)) least = needed;
    }
  }
  return least;
}

const isOneRail = (p: ProfileEdge, q: ProfileEdge): boolean =>
  (p.rail !== undefined && p.rail === q.rail) || (p.strap === true && q.strap === true);

/** A strap that continues in the other cell, on the same mask, cannot conflict with anything there that its own does not. */
function isSharedStrap({ strap, mask, span }: ProfileEdge, other: Profile): boolean {
  if (!strap) return false;
  const theirs = other.flatMap((edge) => (edge.strap && edge.mask === mask ? [edge.span] : []));
  return subtractIntervals([span], theirs).length === 0;
}

/** The length of `profile`'s trim-mask edges that face the abutment with no mandrel's spacer against them. LELE has none. */
export function exposedLength(profile: Profile, facing: Profile, distance: number, rules: ColorRules): number {
  if (isLele(rules)) return 0;
  const { spacer } = rules;
  const protectedSpans = (edge: ProfileEdge): Interval[] => [
    ...profile.filter((other) => other.depth < edge.depth).map(({ span }) => span),
    ...facing
      .filter(({ mask, depth }) => mask === 1 && depth + distance + edge.depth <= spacer)
      .map(({ span }): Interval => [span[0] - spacer, span[1] + spacer]),
  ];
  const trim = profile.filter(({ mask, strap }) => mask === 2 && !strap);
  return sum(trim.flatMap((edge) => subtractIntervals([edge.span], protectedSpans(edge))).map(([lo, hi]) => hi - lo));
}
