import type { Violation } from '../../../db/violation.ts';
import { contains, hasArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { subtract } from '../../../geometry/region.ts';

/** A layer's rectangles, and the shapes that they merge into. */
export class Merged extends RectIndex {
  constructor(rects: readonly Rect[]) {
    super(rects.filter(hasArea));
  }

  /** What the layer does not cover of a rectangle. */
  missing(rect: Rect): Rect[] {
    const isCovered = this.touching(rect).some((i) => contains(this.rects[i], rect));
    return isCovered ? [] : subtract([rect], this.within(rect));
  }

  /** What the other layer does not cover of this one. */
  outside(other: Merged): Rect[] {
    return this.rects.flatMap((rect) => other.missing(rect));
  }
}

export const violationsAt = (rule: string, message: string, places: readonly Rect[]): Violation[] =>
  places.map((where) => ({ rule, where: [where], message }));
