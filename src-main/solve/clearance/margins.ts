// How near a library's cells draw to their outlines, and so how far new metal must keep from any outline.
import { isOnRail } from '../../db/cell.ts';
import type { CellGeometry } from '../../db/cell.ts';
import { heightOf, widthOf } from '../../geometry/rect.ts';
import type { Point } from '../../geometry/rect.ts';
import { metalOf } from './metal.ts';

/** By layer: the least distance of any shape from a cell's left or right side, and from its bottom or top. */
export type Margins = [layer: string, margins: Point][];

export const marginsOn = (margins: Margins, layer: string): Point | undefined => new Map(margins).get(layer);

/** Cells share their rails, so a rail does not count, and a stub on a rail counts only toward the left and right. */
export function drawnMargins(cells: readonly CellGeometry[], layers: readonly string[]): Margins {
  const margins = new Map<string, Point>();
  for (const cell of cells) {
    const { width, height } = cell;
    for (const { layer, rect, supply, strap } of metalOf(cell, new Set(layers), '')) {
      const isRail = supply !== undefined || isOnRail(rect, height);
      if (isRail && (strap || (isOnRail(rect, height) && widthOf(rect) >= heightOf(rect)))) continue;
      const [x, y] = margins.get(layer) ?? [width, height];
      margins.set(layer, [Math.min(x, rect[0], width - rect[2]), isRail ? y : Math.min(y, rect[1], height - rect[3])]);
    }
  }
  return [...margins];
}

/** How far inside the outline a new shape must stay to be `distance` from any neighbour's shapes, drawn or new. */
export const keepBack = (distance: number, drawn = Infinity): number => Math.max(distance / 2, distance - drawn);
