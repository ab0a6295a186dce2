import { boundsOf, centreOf } from '../geometry/rect.ts';
import type { Point } from '../geometry/rect.ts';
import { apply } from '../geometry/transform.ts';
import type { Orientation } from '../geometry/transform.ts';
import { rectsOf } from './cell.ts';
import type { Cell } from './cell.ts';
import { placing } from './design.ts';
import type { Design } from './design.ts';

/** The centre of each pin's bounding box, from the lower left corner of the oriented cell. */
export function pinCentres(cell: Cell, orientation: Orientation): Point[] {
  const transform = placing(cell, orientation);
  return cell.pins.map(({ shapes }) => {
    const rects = rectsOf(shapes);
    return apply(transform, centreOf(rects.length > 0 ? boundsOf(rects) : [0, 0, cell.width, cell.height]));
  });
}

/** Half the perimeter of each net's bounding box, summed. A port counts at its placement point, and an unplaced cell not at all. */
export function wirelengthOf({ nets, instances, ports }: Design, cells: readonly Cell[]): number {
  const centres = cells.map((): Partial<Record<Orientation, Point[]>> => ({}));
  let total = 0;
  for (let net = 0; net + 1 < nets.first.length; net++) {
    let x0 = Infinity;
    let y0 = Infinity;
    let x1 = -Infinity;
    let y1 = -Infinity;
    for (let terminal = nets.first[net]; terminal < nets.first[net + 1]; terminal++) {
      const owner = nets.instance[terminal] < 0 ? undefined : instances[nets.instance[terminal]];
      if (owner?.unplaced) continue;
      const points = owner
        ? (centres[owner.master][owner.orientation] ??= pinCentres(cells[owner.master], owner.orientation))
        : ports;
      const x = points[nets.pin[terminal]][0] + (owner?.x ?? 0);
      const y = points[nets.pin[terminal]][1] + (owner?.y ?? 0);
      x0 = Math.min(x0, x);
      y0 = Math.min(y0, y);
      x1 = Math.max(x1, x);
      y1 = Math.max(y1, y);
    }
    if (x1 >= x0) total += x1 - x0 + y1 - y0;
  }
  return total;
}
