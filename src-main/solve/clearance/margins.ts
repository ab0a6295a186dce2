// How near a library's cells draw to their outlines, and so how far new metal must keep from any outline.
import { isOnRail } from '../../db/cell.ts';
import type { CellGeometry } from '../../db/cell.ts';
import { heightOf, widthOf } from '../../geometry/rect.ts';
import type { Point } from '../../geometry/rect.ts';
import { metalOf } from './metal.ts';

/** By layer: the least distance of any shape from a cell's left or right side, and from its bottom or top. */
export type Margins = [layer: string, margins: Point][];

export const marginsOn = (margins: Margins, layer: string): Point | undefined => new Map(margins).get(layer);

/** A rail is the same in every cell that shares it, so neither it nor what grows from it counts across the rail. */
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

/** For a new shape to be `distance` from what any neighbour has drawn, and from any neighbour's new shapes. */
export const keepBack = (distance: number, drawn = Infinity): number => Math.max(distance / 2, distance - drawn);
