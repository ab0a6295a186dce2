import { minBy } from '../../src-main/base/collections.ts';
import { around, touches } from '../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../src-main/geometry/rect.ts';

export const toGrid = (value: number, grid: number): number => Math.round(value / grid) * grid + 0;

export const isNear = (rect: Rect, point: Point, reach = 0): boolean => touches(rect, around(point, reach));

/** Each coordinate goes to a side of a rectangle within `reach`, or else to the grid. */
export function snapPoint([x, y]: Point, grid: number, rects: readonly Rect[] = [], reach = 0): Point {
  const near = rects.filter((rect) => isNear(rect, [x, y], reach));
  const snap = (value: number, axis: number): number => {
    const side = minBy(
      near.flatMap((rect) => [rect[axis], rect[axis + 2]]),
      (at) => Math.abs(at - value),
    );
    return side !== undefined && Math.abs(side - value) <= reach ? side : toGrid(value, grid);
  };
  return [snap(x, 0), snap(y, 1)];
}
