// What a cell's cuts and stitches do to its features.
import { UnsupportedCell } from '../../../base/errors.ts';
import { at } from '../../../base/text.ts';
import { between, centreOf, contains, squaredDistance, touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { featuresOf, subtract, union } from '../../../geometry/region.ts';
import { inReach } from '../../../geometry/spacing.ts';
import type { Reach } from '../../../geometry/spacing.ts';

/** Metal that takes one mask. `core` is what it has outside its stitches. */
export interface StitchedFeature {
  rects: Rect[];
  core: Rect[];
  stitches: Rect[];
}

/** The features of the metal, split at each stitch. Both sides of a stitch have its overlap. */
export function splitAtStitches(metal: readonly Rect[], stitches: readonly Rect[]): StitchedFeature[] {
  if (stitches.length === 0) return featuresOf(metal).map((rects) => ({ rects, core: rects, stitches: [] }));
  const stitched = featuresOf(subtract(metal, stitches)).map((core) => {
    const own = stitches.filter((stitch) => core.some((rect) => touches(rect, stitch)));
    return { rects: union([...core, ...own]), core, stitches: own };
  });
  const stale = stitches.find(
    (stitch) =>
      subtract([stitch], metal).length > 0 ||
      stitched.filter((feature) => feature.stitches.includes(stitch)).length !== 2,
  );
  if (stale) throw staleStitch(stale);
  return stitched;
}

export const staleStitch = (stitch: Rect): UnsupportedCell =>
  new UnsupportedCell(`its stitch at ${at(centreOf(stitch))} does not part a wire in two; remove the stitch`);

/** Where two features are in reach: the bare area between facing edges, and the boxes between corners. */
export function gapsBetween(a: readonly Rect[], b: readonly Rect[], reach: Reach): Record<'edges' | 'corners', Rect[]> {
  const [edges, corners]: Rect[][] = [[], []];
  for (const p of a) {
    for (const q of b) {
      if (!inReach(p, q, reach)) continue;
      const [distance, gap] = [squaredDistance(p, q), between(p, q)];
      const isNearer = (other: Rect) => (rect: Rect) => touches(rect, gap) && squaredDistance(rect, other) < distance;
      if ([0, 1].some((axis) => Math.max(p[axis], q[axis]) < Math.min(p[axis + 2], q[axis + 2]))) edges.push(gap);
      else if (!a.some(isNearer(q)) && !b.some(isNearer(p))) corners.push(gap);
    }
  }
  return { edges: subtract(edges, [...a, ...b]), corners };
}

/** Whether the cuts fill every gap in which the two features are in reach. */
export function areCut(a: readonly Rect[], b: readonly Rect[], cuts: readonly Rect[], reach: Reach): boolean {
  if (![a, b].every((rects) => cuts.some((cut) => rects.some((rect) => touches(rect, cut))))) return false;
  const { edges, corners } = gapsBetween(a, b, reach);
  return subtract(edges, cuts).length === 0 && corners.every((gap) => cuts.some((cut) => contains(cut, gap)));
}
