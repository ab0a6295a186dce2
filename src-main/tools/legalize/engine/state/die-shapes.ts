// The shapes on the die besides the standard cells: wiring, ports, fill, routing blockages and macros.
import { maxOf, remember } from '../../../../base/collections.ts';
import { lefShapes, onLayer } from '../../../../db/cell.ts';
import type { Supply } from '../../../../db/cell.ts';
import { placing } from '../../../../db/design.ts';
import { drawnBy } from '../../../../db/routing.ts';
import type { RoutingBlockage, Wired } from '../../../../db/routing.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { finder } from '../../../../geometry/rect-index.ts';
import { applyToRect } from '../../../../geometry/transform.ts';
import { EVERY_SIDE } from '../../../../solve/clearance/metal.ts';
import type { Metal } from '../../../../solve/clearance/metal.ts';
import type { Spacing } from '../../../../solve/clearance/spacing.ts';
import type { LegalizeInput } from '../input.ts';
import type { PinNets } from './pin-nets.ts';

export interface DieShape extends Metal {
  /** An index into the routing's nets. */
  net?: number;
  supply?: Supply;
  /** It is routed wiring, which may be stripped. */
  removable: boolean;
  blockage?: RoutingBlockage;
}

export interface DieLayer {
  touching: (window: Rect) => DieShape[];
  /** The largest spacing that the LEF or a blockage demands around its shapes. */
  reach: number;
}

/** A layer is indexed on first use, since the masters have shapes on few of the die's layers. */
export function dieLayers(input: LegalizeInput, spacing: Spacing, nets: PinNets): (layer: string) => DieLayer {
  const known = new Map<string, DieLayer>();
  return (layer) =>
    remember(known, layer, () => {
      const shapes = [...wiringOn(layer, input, nets), ...macrosOn(layer, input, nets)];
      const ofBlockages = maxOf(shapes, ({ blockage }) => blockage?.spacing ?? 0);
      return { touching: finder(shapes, ({ rect }) => rect), reach: Math.max(ofBlockages, spacing.reachAmong(shapes)) };
    });
}

function wiringOn(layer: string, { design: { routing } }: LegalizeInput, nets: PinNets): DieShape[] {
  if (!routing) return [];
  const shapes: DieShape[] = [];
  const add = ({ wires, vias }: Wired, net: number | undefined, removable: boolean): void => {
    const supply = net === undefined ? undefined : nets.supplies[net];
    const near = { wires, vias: vias.filter((via) => via.shapes.some((shape) => shape.layer === layer)) };
    for (const { layer: own, rect, mask } of drawnBy(near))
      if (own === layer) shapes.push({ layer, rect, mask, ends: EVERY_SIDE, net, supply, removable });
  };
  routing.nets.forEach((net, index) => {
    add(net, index, nets.isRemovable(index));
    for (const port of net.ports) add(port, index, false);
  });
  add(routing.fills, undefined, false);
  for (const blockage of routing.blockages.filter((other) => other.layer === layer))
    for (const rect of blockage.rects) shapes.push({ layer, rect, ends: [], removable: false, blockage });
  return shapes;
}

function macrosOn(layer: string, { design, masters }: LegalizeInput, nets: PinNets): DieShape[] {
  return design.instances.flatMap((instance, index) => {
    const { cell } = masters[instance.master];
    if (cell.inRows || instance.unplaced) return [];
    const transform = placing(cell, instance.orientation, instance.x, instance.y);
    const netOf = nets.of({ index, original: instance });
    const pinOf = new Map(cell.pins.flatMap(({ shapes }, pin) => shapes.map((shape) => [shape, pin])));
    return onLayer(lefShapes(cell), layer).flatMap((shape) => {
      const pin = pinOf.get(shape) ?? -1;
      const use = cell.pins[pin]?.use;
      const owner = { net: netOf[pin], supply: use === 'signal' ? undefined : use, removable: false };
      return shape.rects.map((rect) => ({ layer, rect: applyToRect(transform, rect), ends: EVERY_SIDE, ...owner }));
    });
  });
}
