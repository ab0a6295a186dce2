// Gathers the shapes of a layer into a sheet.
import { at } from '../../../base/text.ts';
import type { Shape } from '../../../db/cell.ts';
import type { Sheet } from '../../../db/masks.ts';
import { boundsOf, hasArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';

export const REDRAW = 'Masks are made of simple shapes whose edges are parallel to the axes: redraw it.';

/** Why no mask can be made of the shape, if so. */
export function flawOf({ layer, rects, slanted, crossed }: Shape): string | undefined {
  if (!slanted && !crossed) return undefined;
  const [x, y] = boundsOf(rects);
  return `a ${slanted ? 'slanted' : 'self-crossing'} shape on ${layer} at ${at([x, y])} nm`;
}

export class SheetBuilder {
  readonly rects: Rect[] = [];
  readonly masks: number[] = [];
  /** Those of a design's rectangles that are ordinary wires, and so may move. */
  readonly movable = new Set<Rect>();
  readonly layers: number[] = [];

  add(rect: Rect, mask: number, layer: number): void {
    if (!hasArea(rect)) return;
    this.rects.push(rect);
    this.masks.push(mask);
    this.layers.push(layer);
  }

  sheet(name: string, bounds = boundsOf(this.rects)): Sheet {
    const { rects, masks, layers } = this;
    return { name, bounds, rects, ...(masks.some(Boolean) && { masks }), ...(layers.some(Boolean) && { layers }) };
  }
}
