// The metal that a sheet's masks print, by place.
import { masksUpTo } from '../../../db/rules.ts';
import type { MaskShapes, Sheet } from '../../../db/masks.ts';
import { contains } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';
import { covers, intersect, subtract } from '../../../geometry/region.ts';

/** The metal on one mask, or with the mask 0 all of it, if the process gives it no masks. */
export interface MaskPart {
  mask: number;
  rects: Rect[];
  near: (window: Rect) => Rect[];
}

export class Printed {
  readonly parts: MaskPart[];
  /** What is printed and was not drawn, and the other way round. */
  readonly added: Rect[];
  readonly removed: Rect[];
  /** The highest mask in use, or 0. */
  readonly masks: number;

  constructor({ rects: drawn }: Sheet, shapes: MaskShapes) {
    const { target = drawn, mask1 = [], mask2 = [], mask3 = [], mask4 = [] } = shapes;
    const masked = [mask1, mask2, mask3, mask4];
    this.masks = masked.findLastIndex(({ length }) => length > 0) + 1;
    // E-beam writes what is on no mask.
    const bare = this.masks > 0 ? subtract(target, ...masked) : target;
    this.parts = [...masksUpTo(this.masks), 0].flatMap((mask) => {
      const rects = mask > 0 ? masked[mask - 1] : bare;
      return rects.length > 0 ? { mask, rects, near: finder(rects, (rect) => rect) } : [];
    });
    [this.added, this.removed] = shapes.target ? [subtract(target, drawn), subtract(drawn, target)] : [[], []];
  }

  /** The one that prints all of a shape. Undefined if none does. Of two, or if the process gives none, it is the one that the shape `has`. */
  maskOf(rects: readonly Rect[], has = 0): number | undefined {
    const isOn = ({ near }: MaskPart, rect: Rect): boolean => {
      const found = near(rect);
      return found.some((own) => contains(own, rect)) || covers(found, rect);
    };
    const whole = this.parts.filter((part) => rects.every((rect) => isOn(part, rect))).map(({ mask }) => mask);
    return whole.includes(has) || (this.masks === 0 && whole.length > 0) ? has : whole.at(0);
  }

  /** What each mask prints of a shape. */
  piecesOf(rects: readonly Rect[]): { mask: number; rect: Rect }[] {
    return this.parts.flatMap(({ mask, near }) =>
      intersect(rects, rects.flatMap(near)).map((rect) => ({ mask, rect })),
    );
  }
}
