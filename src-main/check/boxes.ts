import type { CellGeometry, Shape } from '../db/cell.ts';
import type { Rect } from '../geometry/rect.ts';

/** A rectangle of a layer, and whose it is. */
export interface Box {
  rect: Rect;
  mask?: number;
  view: 'lef' | 'gds';
  pin?: CellGeometry['pins'][number];
}

export function boxesOn(cell: CellGeometry, layer: string): Box[] {
  const boxes = (shapes: readonly Shape[], view: Box['view'], pin?: Box['pin']): Box[] =>
    shapes.flatMap((shape) =>
      shape.layer === layer ? shape.rects.map((rect) => ({ rect, mask: shape.mask, view, pin })) : [],
    );
  return [
    ...cell.pins.flatMap((pin) => boxes(pin.shapes, 'lef', pin)),
    ...boxes(cell.obstructions, 'lef'),
    ...boxes(cell.layout ?? [], 'gds'),
  ];
}
