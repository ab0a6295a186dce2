// Writes what a layer's masks print back into the cells' macros. Metal that only the GDSII has stays out of the LEF.
import { mapShapes, onLayer } from '../../../db/cell.ts';
import type { Cell, Shape } from '../../../db/cell.ts';
import { sharedLength } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { touchingRects } from '../../../geometry/rect-index.ts';
import type { Printed } from './printed.ts';

/** Added metal goes to the pin that it touches, or else to the obstructions. A shape that is unchanged is the same object. */
export function printedCell(cell: Cell, layer: string, printed: Printed): Cell {
  const touched = (piece: readonly Rect[], shapes: readonly Shape[]): Shape | undefined =>
    onLayer(shapes, layer).find(({ rects }) => rects.some((a) => piece.some((b) => sharedLength(a, b) > 0)));
  const added = touchingRects(printed.added).map((piece) => ({
    piece,
    pin: cell.pins.find(({ shapes }) => touched(piece, shapes)),
  }));
  const shapesOf = (rects: readonly Rect[], had?: number): Shape[] =>
    printed
      .piecesOf(rects)
      .map(({ mask, rect }) => ({ layer, rects: [rect], mask: printed.masks > 0 ? mask || undefined : had }));
  return mapShapes({ ...cell, layout: undefined }, (shapes, pin) => [
    ...shapes.flatMap((shape) => {
      const { rects, mask = 0 } = shape;
      // A block's obstruction without a mask is no metal.
      if (shape.layer !== layer || (!cell.inRows && !pin && !mask)) return shape;
      return printed.maskOf(rects, mask) === mask ? shape : shapesOf(rects, shape.mask);
    }),
    ...added.flatMap((own) => (own.pin === pin ? shapesOf(own.piece, touched(own.piece, shapes)?.mask) : [])),
  ]);
}
