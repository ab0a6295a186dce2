// Where shapes of two masks meet, and what their misalignment can break: a stitch opens, or a gap closes.
import { groupBy, minBy, once, pairs, remember } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import type { Violation } from '../../../db/violation.ts';
import {
  between,
  boundsOf,
  contains,
  grow,
  heightOf,
  squaredDistance,
  touches,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../geometry/rect-index.ts';
import { subtract } from '../../../geometry/region.ts';
import type { LeleRules } from '../model.ts';
import { Merged } from './merged.ts';

interface Stitch {
  masks: readonly [number, number];
  /** Each connected region of what the two shapes share. */
  sites: Rect[][];
}

export function stitchesAmong(masks: readonly Merged[]): Stitch[] {
  return [...pairs([...masks.keys()])].flatMap(([m, n]) => {
    const [a, b] = [masks[m], masks[n]];
    const shared = new Map<number, Rect[]>();
    a.rects.forEach((rect, i) => {
      for (const j of b.touching(rect))
        remember(shared, a.featureOf[i] * b.features.length + b.featureOf[j], () => []).push(between(rect, b.rects[j]));
    });
    return [...shared.values()].map((rects) => ({
      masks: [m + 1, n + 1] as const,
      sites: rects.length > 1 ? touchingRects(rects) : [rects],
    }));
  });
}

/**
 * What is wrong with a site, if anything. It must keep what only one mask prints `overlap` away from what only the
 * other prints; where it does not span the wire, the two meet beside it.
 */
function violationOfSite(
  site: readonly Rect[],
  a: Merged,
  b: Merged,
  overlap: number,
  overlay: number,
): string | undefined {
  const window = grow(boundsOf(site), 1);
  const [onA, onB] = [a.within(window), b.within(window)];
  const [fromA, fromB] = [subtract(onA, onB), subtract(onB, onA)].map((alone) =>
    alone.flatMap((rect) => site.filter((one) => touches(one, rect)).map((one) => between(one, rect))),
  );
  if (fromA.length === 0 || fromB.length === 0) return 'A shape lies wholly on a shape of another mask.';
  const least = Math.sqrt(Math.min(...fromA.map((p) => Math.min(...fromB.map((q) => squaredDistance(p, q))))));
  if (least < overlay) return `A stitch overlaps by ${nm(least)}, and opens under an overlay of ${nm(overlay)}.`;
  if (least >= overlap) return undefined;
  return least === 0
    ? `A stitch does not overlap across the whole wire, but needs ${nm(overlap)}.`
    : `A stitch overlaps by ${nm(least)}, but needs ${nm(overlap)}.`;
}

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

/** The narrowest, for each two features that have shapes of different masks no more than `overlay` apart. */
function closingGaps(masks: readonly Merged[], overlay: number): Violation[] {
  const printed = once(() => new Merged(masks.flatMap(({ rects }) => rects)));
  const featureAt = (rect: Rect): number => printed().featureOf[printed().overlapping(rect)[0]];
  const gaps = [...pairs(masks)]
    .flatMap(([first, second]) =>
      first.rects.flatMap((a) =>
        second
          .touching(grow(a, overlay))
          .map((i) => ({ a, b: second.rects[i], size: Math.sqrt(squaredDistance(a, second.rects[i])) }))
          .filter(({ size }) => size > 0 && size <= overlay),
      ),
    )
    .filter(({ a, b }) => featureAt(a) !== featureAt(b));
  const byPair = groupBy(gaps, ({ a, b }) => String([featureAt(a), featureAt(b)].sort()));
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
