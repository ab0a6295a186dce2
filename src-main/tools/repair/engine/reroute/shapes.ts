// From the rectangles of a path to features that obey the rules among their own shapes.
import { minBy, pairs } from '../../../../base/collections.ts';
import { ceilTo } from '../../../../base/units.ts';
import { between, boundsOf, contains, heightOf, overlaps, touches, widthOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { areaOf, covers } from '../../../../geometry/region.ts';
import { areFacing } from './contact-rules.ts';
import { ahead, CLASH } from './design-rules.ts';
import type { DesignRules } from './design-rules.ts';
import { METAL } from './model.ts';
import type { Feature } from './model.ts';

/** Without those that lie in another, and with each two that form a rectangle made one. */
export function merged(rects: readonly Rect[]): Rect[] {
  const kept: Rect[] = [];
  for (let rect of rects) {
    for (let i = kept.length - 1; i >= 0; i--) {
      const other = kept[i];
      const isInLine = [0, 1].some((axis) => rect[axis] === other[axis] && rect[axis + 2] === other[axis + 2]);
      if (!(isInLine && touches(rect, other)) && !contains(rect, other) && !contains(other, rect)) continue;
      rect = boundsOf([rect, other]);
      kept.splice(i, 1);
      i = kept.length;
    }
    kept.push(rect);
  }
  return kept;
}

function* narrowGaps(rects: readonly Rect[], rules: DesignRules): Generator<{ gap: Rect; isFacing: boolean }> {
  for (const [p, q] of pairs(rects))
    if (!touches(p, q) && rules.relation(METAL, p, q) === CLASH)
      yield { gap: between(p, q), isFacing: areFacing(p, q) };
}

/** A notch that is narrower than the spacing is filled, since no other net could use it. */
export function withNotchesFilled(given: readonly Rect[], rules: DesignRules): Rect[] {
  let rects = merged(given);
  for (let round = 0; round < 2; round++) {
    const notches = [...narrowGaps(rects, rules)].flatMap(({ gap, isFacing }) =>
      isFacing && !covers(rects, gap) ? [gap] : [],
    );
    if (notches.length === 0) break;
    rects = merged([...rects, ...notches]);
  }
  return rects;
}

/** A feature that is too small grows where that costs least. */
export function withLeastArea(rects: Rect[], { minArea, grid }: DesignRules, costOf: (rect: Rect) => number): Rect[] {
  const longest = minBy(rects, (rect) => -widthOf(rect) * heightOf(rect))!;
  const lack = widthOf(longest) * heightOf(longest) < minArea ? minArea - areaOf(rects) : 0;
  if (lack <= 0) return rects;
  const axis = widthOf(longest) > heightOf(longest) ? 0 : 1;
  const length = ceilTo(lack / (axis === 0 ? heightOf(longest) : widthOf(longest)), grid);
  const longer = [0, ceilTo(length / 2, grid), length].map((low) =>
    boundsOf([ahead(longest, axis, low), ahead(longest, axis + 2, length - low)]),
  );
  return withLeastArea(merged([...rects, minBy(longer, costOf)!]), { minArea, grid } as DesignRules, costOf);
}

/** Where a feature is too near to itself. */
export function flawsOf(feature: Feature, rules: DesignRules): Rect[] {
  const { rects } = feature;
  const reachesIn = (rect: Rect, gap: Rect): boolean =>
    overlaps(rect, gap) || (touches(rect, gap) && widthOf(between(rect, gap)) + heightOf(between(rect, gap)) > 0);
  const gaps = [...narrowGaps(rects, rules)].filter(({ gap, isFacing }) =>
    isFacing ? !covers(rects, gap) : !rects.some((rect) => reachesIn(rect, gap)),
  );
  return [...gaps.map(({ gap }) => gap), ...rules.crowdedTips(feature, feature)];
}
