import { contains, hasArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { subtract } from '../../../geometry/region.ts';

/** A layer's rectangles, and the shapes that they merge into. */
export class Merged extends RectIndex {
  constructor(rects: readonly Rect[]) {
    super(rects.filter(hasArea));
  }

  /** The parts of a rectangle that the layer does not cover. */
  missing(rect: Rect): Rect[] {
    const isCovered = this.touching(rect).some((i) => contains(this.rects[i], rect));
    return isCovered ? [] : subtract([rect], this.within(rect));
  }
}
