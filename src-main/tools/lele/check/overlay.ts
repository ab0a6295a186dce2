// What the misalignment of two masks can break: a stitch opens, or a gap closes.
import { groupBy, minBy, once, pairs } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import type { Violation } from '../../../db/violation.ts';
import { between, boundsOf, contains, grow, heightOf, squaredDistance, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import type { LeleRules } from '../model.ts';
import { Merged } from './merged.ts';
import { violationOfSite } from './stitches.ts';
import type { Stitch } from './stitches.ts';

export function overlayViolations(
  masks: readonly Merged[],
  stitches: readonly Stitch[],
  { overlap, overlay = 0 }: LeleRules,
): Violation[] {
  const open = stitches.flatMap(({ masks: [a, b], sites }) =>
    sites.flatMap((site) => {
      const message = violationOfSite(site, masks[a - 1], masks[b - 1], overlap, overlay);
      return message === undefined ? [] : { rule: 'stitch', where: [boundsOf(site)], message };
    }),
  );
  return [...open, ...closingGaps(masks, overlay)];
}

/** The narrowest, for each two polygons that have shapes of different masks no more than `overlay` apart. */
function closingGaps(masks: readonly Merged[], overlay: number): Violation[] {
  const printed = once(() => new Merged(masks.flatMap(({ rects }) => rects)));
  const polygonOf = (rect: Rect): number => printed().featureOf[printed().overlapping(rect)[0]];
  const gaps = [...pairs(masks)]
    .flatMap(([first, second]) =>
      first.rects.flatMap((a) =>
        second
          .touching(grow(a, overlay))
          .map((i) => ({ a, b: second.rects[i], size: Math.sqrt(squaredDistance(a, second.rects[i])) }))
          .filter(({ size }) => size > 0 && size <= overlay),
      ),
    )
    .filter(({ a, b }) => polygonOf(a) !== polygonOf(b));
  const byPair = groupBy(gaps, ({ a, b }) => String([polygonOf(a), polygonOf(b)].sort()));
  return [...byPair.values()].map((own) => {
    const { a, b, size } = minBy(own, (gap) => gap.size)!;
    const message = `Shapes of two masks are ${nm(size)} apart, and short under an overlay of ${nm(overlay)}.`;
    return { rule: 'overlay', where: [between(a, b)], message };
  });
}

/** Each violation takes the smallest free marker that holds it. `spare` are the markers left over. */
export function withOwnMarkers(
  violations: readonly Violation[],
  markers: readonly Rect[],
): { marked: Violation[]; unmarked: Violation[]; spare: Rect[] } {
  const [index, taken] = [new RectIndex(violations.length > 0 ? markers : []), new Set<number>()];
  const [marked, unmarked]: Violation[][] = [[], []];
  for (const violation of violations) {
    const holding = index
      .touching(boundsOf(violation.where))
      .filter((i) => !taken.has(i) && contains(markers[i], boundsOf(violation.where)));
    const own = minBy(holding, (i) => widthOf(markers[i]) + heightOf(markers[i]));
    if (own === undefined) unmarked.push(violation);
    else {
      taken.add(own);
      marked.push({ ...violation, where: [markers[own]] });
    }
  }
  return { marked, unmarked, spare: markers.filter((_, i) => !taken.has(i)) };
}
