// Where shapes of two masks meet.
import { pairs, remember } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import { between, boundsOf, grow, squaredDistance, touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { touchingRects } from '../../../geometry/rect-index.ts';
import { subtract } from '../../../geometry/region.ts';
import type { Merged } from './merged.ts';

export interface Stitch {
  masks: readonly [number, number];
  /** Each connected piece of what the two shapes share. */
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
export function violationOfSite(
  site: readonly Rect[],
  a: Merged,
  b: Merged,
  overlap: number,
  overlay: number,
): string | undefined {
  const window = grow(boundsOf(site), 1);
  const [onA, onB] = [a.within(window), b.within(window)];
  const [fromA, fromB] = [subtract(onA, onB), subtract(onB, onA)].map((alone) =>
    alone.flatMap((rect) => site.filter((part) => touches(part, rect)).map((part) => between(part, rect))),
  );
  if (fromA.length === 0 || fromB.length === 0) return 'A shape lies wholly on a shape of another mask.';
  const least = Math.sqrt(Math.min(...fromA.map((p) => Math.min(...fromB.map((q) => squaredDistance(p, q))))));
  if (least < overlay) return `A stitch overlaps by ${nm(least)}, and opens under an overlay of ${nm(overlay)}.`;
  if (least >= overlap) return undefined;
  return least === 0
    ? `A stitch does not overlap across the whole wire, but needs ${nm(overlap)}.`
    : `A stitch overlaps by ${nm(least)}, but needs ${nm(overlap)}.`;
}
