// The masks of a placed via, from the three digits of its MASK: top metal, cut and bottom metal.
import { groupBy } from '../base/collections.ts';
import { boundsOf } from '../geometry/rect.ts';
import type { Shape } from './cell.ts';
import { rotateMask } from './mask-shift.ts';
import type { Layer } from './technology.ts';
import type { ViaArray } from './via-array.ts';

/**
 * A digit is the mask of the lowest shape on its layer, and of those the leftmost. The others keep the relation to it
 * that the via's own masks give. Cuts that have none alternate, as a checkerboard unless a PATTERN ends in _MR or _MC.
 * Under a 0, or without digits, a shape has no mask, whatever the via's own.
 */
export function withViaMasks(
  shapes: readonly Shape[],
  digits: string,
  bottomMetal: string,
  layers: ReadonlyMap<string, Layer>,
  array?: ViaArray,
): Shape[] {
  const masked = new Map<Shape, number>();
  for (const [name, own] of groupBy(shapes, ({ layer }) => layer)) {
    const { masks = 2, type } = layers.get(name)!;
    const mask = parseInt(digits.padStart(3, '0')[type === 'cut' ? 1 : name === bottomMetal ? 2 : 0], 16);
    if (mask === 0) continue;
    const corners = own
      .map((shape) => ({ shape, x: boundsOf(shape.rects)[0], y: boundsOf(shape.rects)[1] }))
      .sort((a, b) => a.y - b.y || a.x - b.x);
    const [first] = corners;
    const isColored = own.every((shape) => shape.mask);
    let [row, column] = [0, -1];
    corners.forEach(({ shape, x, y }, i) => {
      if (array) [row, column] = [(y - first.y) / stepOf(array, 1), (x - first.x) / stepOf(array, 0)];
      else [row, column] = i > 0 && y > corners[i - 1].y ? [row + 1, 0] : [row, column + 1];
      const suffix = array?.pattern?.slice(-3).toUpperCase();
      const turns = type === 'cut' ? (suffix === '_MC' ? 0 : row) + (suffix === '_MR' ? 0 : column) : 0;
      const shift = isColored ? shape.mask! - first.shape.mask! : turns;
      masked.set(shape, rotateMask(mask, shift, Math.max(masks, mask, shape.mask ?? 0)));
    });
  }
  return shapes.map((shape) => {
    const { mask: own, ...bare } = shape;
    return masked.has(shape) ? { ...bare, mask: masked.get(shape) } : own ? bare : shape;
  });
}

const stepOf = ({ size, spacing }: ViaArray, axis: 0 | 1): number => size[axis] + spacing[axis];
