import { RectIndex } from '../../../check/rect-index.ts';
import { contains, hasArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { subtract } from '../../../geometry/region.ts';

/** What two touching rectangles share. */
export const common = (a: Rect, b: Rect): Rect => [
  Math.max(a[0], b[0]),
  Math.max(a[1], b[1]),
  Math.min(a[2], b[2]),
  Math.min(a[3], b[3]),
];

/** A layer's rectangles, and the shapes that they merge into. */
export class Merged extends RectIndex {
  private found: ReturnType<RectIndex['pieces']> | undefined;

  constructor(rects: readonly Rect[]) {
    super(rects.filter(hasArea));
  }

  get shapes(): Rect[][] {
    return (this.found ??= this.pieces()).pieces;
  }

  get shapeOf(): Int32Array {
    return (this.found ??= this.pieces()).pieceOf;
  }

  /** The layer, clipped to a window. */
  within(window: Rect): Rect[] {
    return this.overlapping(window).map((i) => common(this.rects[i], window));
  }

  /** The parts of a rectangle that the layer does not cover. */
  missing(rect: Rect): Rect[] {
    const isCovered = this.touching(rect).some((i) => contains(this.rects[i], rect));
    return isCovered ? [] : subtract([rect], this.within(rect));
  }
}
