// Features on several masks, as LELE allows them. The stitches are found from the masks alone.
import { pairs } from '../../base/collections.ts';
import { at, nm } from '../../base/text.ts';
import type { CellGeometry } from '../../db/cell.ts';
import { cureRules, maskCount } from '../../db/rules.ts';
import type { ColorRules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { between, boundsOf, centreOf, overlaps, touches, transpose } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { touchingItems } from '../../geometry/rect-index.ts';
import { covers } from '../../geometry/region.ts';
import { featureOf, maskViolations } from './features.ts';
import type { Feature } from './features.ts';

interface Stitched {
  /** With those on several masks split at their stitches. */
  features: Feature[];
  /** The two features that meet at each. */
  stitches: [Feature, Feature][];
  violations: Violation[];
}

export function splitAtStitches(cell: CellGeometry, feature: Feature): Feature[] {
  if (feature.masks.length < 2) return [feature];
  return feature.masks
    .flatMap((mask) => touchingItems(feature.boxes.filter((box) => box.mask === mask)))
    .map((boxes) => featureOf(cell, boxes));
}

export function findStitches(cell: CellGeometry, features: readonly Feature[], rules: ColorRules): Stitched {
  const { layer, stitchOverlap } = cureRules(rules);
  const groups = features.map((feature) => splitAtStitches(cell, feature));
  const found = groups.flatMap((group, i) =>
    [...pairs(group)].flatMap(([a, b]) => {
      const shared = a.rects.flatMap((p) => b.rects.filter((q) => touches(p, q)).map((q) => between(p, q)));
      return shared.length > 0 ? [{ a, b, whole: features[i], overlap: boundsOf(shared) }] : [];
    }),
  );
  const illegal = found.filter(({ a, b, whole, overlap }) => !isLegalStitch(whole, a, b, overlap, stitchOverlap));
  const asIfWhole = features.map((feature) => ({ ...feature, masks: feature.masks.slice(-1) }));
  return {
    features: groups.flat(),
    stitches: found.map(({ a, b }) => [a, b]),
    violations: [
      ...maskViolations(asIfWhole, layer, maskCount(rules)),
      ...illegal.map(({ whole, overlap }) => ({
        rule: 'pins.stitchOverlap',
        layer,
        message: `The masks of ${whole.name} meet at ${at(centreOf(overlap))}, but do not overlap by ${nm(stitchOverlap)} across a straight wire.`,
        where: [overlap],
      })),
    ],
  };
}

/** In each view both masks cover the overlap. It spans a wire, which goes on from it with one mask on each side. */
function isLegalStitch(whole: Feature, a: Feature, b: Feature, overlap: Rect, least: number): boolean {
  const rectsIn = ({ boxes }: Feature, view?: string): Rect[] =>
    boxes.flatMap((box) => ((view ?? box.view) === box.view ? [box.rect] : []));
  const isCovered = (feature: Feature, area: Rect, view?: string): boolean => covers(rectsIn(feature, view), area);
  const meets = (area: Rect, view?: string): boolean => rectsIn(whole, view).some((rect) => overlaps(rect, area));
  const isAlong = (turn: (rect: Rect) => Rect): boolean => {
    const [x0, y0, x1, y1] = turn(overlap);
    const [before, after] = [turn([x0 - 1, y0, x0, y1]), turn([x1, y0, x1 + 1, y1])];
    return (
      x1 - x0 >= least &&
      y1 > y0 &&
      ((isCovered(a, before) && isCovered(b, after)) || (isCovered(b, before) && isCovered(a, after))) &&
      !meets(turn([x0, y0 - 1, x1, y0])) &&
      !meets(turn([x0, y1, x1, y1 + 1]))
    );
  };
  return (
    ['lef', 'gds'].every(
      (view) => !meets(overlap, view) || (isCovered(a, overlap, view) && isCovered(b, overlap, view)),
    ) &&
    (isAlong((rect) => rect) || isAlong(transpose))
  );
}
