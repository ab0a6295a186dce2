import { range } from '../base/collections.ts';
import type { Rect } from '../geometry/rect.ts';
import { applyToRect } from '../geometry/transform.ts';
import { onLayer } from './cell.ts';
import { placing } from './design.ts';
import type { Design } from './design.ts';
import type { Library } from './library.ts';

/** What the pins of a net have on a layer, in die coordinates. */
export function pinShapes(
  { nets, instances }: Design,
  { cells }: Library,
  layer: string,
  net: number,
): { rect: Rect; mask?: number }[] {
  return range(nets.first[net + 1] - nets.first[net]).flatMap((i) => {
    const terminal = nets.first[net] + i;
    if (nets.instance[terminal] < 0) return [];
    const { master, orientation, x, y } = instances[nets.instance[terminal]];
    const toDie = placing(cells[master], orientation, x, y);
    return onLayer(cells[master].pins[nets.pin[terminal]].shapes, layer).flatMap(({ rects, mask }) =>
      rects.map((rect) => ({ rect: applyToRect(toDie, rect), mask })),
    );
  });
}
