// The access wires and vias of a master.
import { lefShapes, onLayer, rectsOf } from '../../../../db/cell.ts';
import type { Cell } from '../../../../db/cell.ts';
import type { AccessRules } from '../../../../db/rules.ts';
import type { AccessShape, Wiring } from '../../../../db/wiring.ts';
import { boundsOf, contains, heightOf, widthOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { featuresOf } from '../../../../geometry/region.ts';
import { applyToRect } from '../../../../geometry/transform.ts';
import type { Transform } from '../../../../geometry/transform.ts';

/** The wiring that a cell's LEF has on masks already, as a promoted cell does. */
export function promotedWiring(cell: Cell, { via, access }: AccessRules): Wiring | undefined {
  const shapesOn = (layer: string): AccessShape[] =>
    [1, 2].flatMap((mask) =>
      featuresOf(rectsOf(onLayer(lefShapes(cell), layer).filter((shape) => shape.mask === mask))).map((rects) => ({
        rect: boundsOf(rects),
        mask,
      })),
    );
  const [padded, vias] = [access.layer, via.layer].map(shapesOn);
  // The deck's rules are for a wire without the pads that it has over its vias.
  const drawn = rectsOf(onLayer(lefShapes(cell), access.layer));
  const [across, along] = access.direction === 'horizontal' ? [heightOf, widthOf] : [widthOf, heightOf];
  const wires = padded.map(({ rect, mask }) => {
    const runs = drawn.filter((own) => across(own) === access.width && contains(rect, own));
    return { rect: runs.length > 0 && along(boundsOf(runs)) === along(rect) ? boundsOf(runs) : rect, mask };
  });
  const obstacles = rectsOf(onLayer(lefShapes(cell), access.layer).filter(({ mask }) => !mask));
  return wires.length + vias.length > 0 ? { wires, vias, obstacles, fixedMasks: true } : undefined;
}

export function placeWiring({ wires, vias, obstacles, fixedMasks }: Wiring, transform: Transform): Wiring {
  const placed = (rect: Rect): Rect => applyToRect(transform, rect);
  const place = ({ rect, mask, pin }: AccessShape): AccessShape => ({ rect: placed(rect), mask, pin });
  return { wires: wires.map(place), vias: vias.map(place), obstacles: obstacles.map(placed), fixedMasks };
}
