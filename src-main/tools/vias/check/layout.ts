// The vias of a sheet as drawn, and the mask and the template that the written shapes give each.
import { remember } from '../../../base/collections.ts';
import type { MaskShapes, Sheet } from '../../../db/masks.ts';
import { boundsOf, centreOf, contains, heightOf, meets, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { touchingGroups } from '../../../geometry/rect-index.ts';
import { areaOf, sameRegion } from '../../../geometry/region.ts';
import type { ViaRules } from '../model.ts';

export interface Hole {
  drawn: Rect[];
  box: Rect;
  x: number;
  y: number;
  bar: boolean;
  /** The masks that the input gives it. */
  given: number[];
  /** From 1, or 0 if it is on none. */
  mask: number;
  /** Its template's number, or a negative one of its own. */
  group: number;
}

export type Report = (rule: string, where: Rect, text: string) => void;

export function holesOf({ rects, masks }: Sheet, { hole }: ViaRules): Hole[] {
  return touchingGroups(rects).map((members, number) => {
    const drawn = members.map((i) => rects[i]);
    const box = drawn.length === 1 ? drawn[0] : boundsOf(drawn);
    const [[x, y], width, height] = [centreOf(box), widthOf(box), heightOf(box)];
    const sized = Math.min(width, height) === hole[0] && Math.max(width, height) === hole[1];
    const bar = !sized || (drawn.length > 1 && areaOf(drawn) < width * height);
    const given = masks ? members.map((i) => masks[i]).filter(Boolean) : [];
    return { drawn, box, x, y, bar, given, mask: 0, group: -1 - number };
  });
}

/** The vias that these shapes draw. Any shape that is not exactly a via, or one rectangle of a whole one, is a violation. */
export function holesDrawnBy(
  rects: readonly Rect[],
  near: (window: Rect) => Hole[],
  what: string,
  report: Report,
): Hole[] {
  const rectsOf = new Map<Hole, Rect[]>();
  for (const rect of rects) {
    const owner = near(rect).find(({ box, drawn }) => contains(box, rect) && meets(drawn, [rect]));
    if (owner) remember(rectsOf, owner, () => []).push(rect);
    else report('shape', rect, `${what} has a shape that is no drawn via`);
  }
  for (const [{ drawn, box }, written] of rectsOf) {
    const plain = drawn.length === 1 && written.length === 1 && contains(written[0], box);
    if (!plain && !sameRegion(drawn, written)) report('shape', box, `${what} does not have the via as it is drawn`);
  }
  return [...rectsOf.keys()];
}

export function readMasks(
  holes: readonly Hole[],
  near: (window: Rect) => Hole[],
  shapes: MaskShapes,
  rules: ViaRules,
  report: Report,
): void {
  [shapes.mask1, shapes.mask2, shapes.mask3, shapes.mask4].forEach((rects = [], i) => {
    for (const hole of holesDrawnBy(rects, near, `Mask ${i + 1}`, report)) {
      if (hole.mask) report('mask', hole.box, `The via is on masks ${hole.mask} and ${i + 1}`);
      if (i >= rules.masks) report('mask', hole.box, `The via is on mask ${i + 1} of ${rules.masks}`);
      hole.mask = i + 1;
    }
  });
  for (const { box, mask, given } of holes) {
    const other = given.find((some) => some !== mask);
    if (!mask) report('missing', box, 'The via is on no mask');
    else if (other) report('mask', box, `The input has the via on mask ${other}, not ${mask}`);
  }
}
