// The shapes on the die besides the standard cells: wiring, ports, fill, routing blockages and macros.
import { remember } from '../../../../base/collections.ts';
import { lefShapes } from '../../../../db/cell.ts';
import type { Supply } from '../../../../db/cell.ts';
import { placing } from '../../../../db/design.ts';
import { drawnBy } from '../../../../db/routing.ts';
import type { RoutingBlockage, Wired } from '../../../../db/routing.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { RectIndex } from '../../../../geometry/rect-index.ts';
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

interface LayerIndex {
  shapes: DieShape[];
  index: RectIndex;
  /** The largest spacing that the LEF or a blockage demands around them. */
  reach: number;
}

export class DieShapes {
  private readonly input: LegalizeInput;
  private readonly spacing: Spacing;
  private readonly nets: PinNets;
  /** A layer is indexed on first use, since the masters have shapes on few of the die's layers. */
  private readonly layers = new Map<string, LayerIndex>();

  constructor(input: LegalizeInput, spacing: Spacing, nets: PinNets) {
    this.input = input;
    this.spacing = spacing;
    this.nets = nets;
  }

  reachOn(layer: string): number {
    return this.on(layer).reach;
  }

  touching(layer: string, window: Rect): DieShape[] {
    const { shapes, index } = this.on(layer);
    return index.touching(window).map((i) => shapes[i]);
  }

  private on(layer: string): LayerIndex {
    return remember(this.layers, layer, () => {
      const shapes = [...this.wiringOn(layer), ...this.macrosOn(layer)];
      const own = shapes.reduce((most, { blockage }) => Math.max(most, blockage?.spacing ?? 0), 0);
      const reach = Math.max(own, this.spacing.reachAmong(shapes));
      return { shapes, index: new RectIndex(shapes.map(({ rect }) => rect)), reach };
    });
  }

  private wiringOn(layer: string): DieShape[] {
    const { routing } = this.input.design;
    if (!routing) return [];
    const shapes: DieShape[] = [];
    const add = ({ wires, vias }: Wired, net: number | undefined, removable: boolean): void => {
      const supply = net === undefined ? undefined : this.nets.supplies[net];
      const near = { wires, vias: vias.filter((via) => via.shapes.some((shape) => shape.layer === layer)) };
      for (const { layer: own, rect, mask } of drawnBy(near))
        if (own === layer) shapes.push({ layer, rect, mask, ends: EVERY_SIDE, net, supply, removable });
    };
    routing.nets.forEach((net, index) => {
      add(net, index, this.nets.isRemovable(index));
      for (const port of net.ports) add(port, index, false);
    });
    add(routing.fills, undefined, false);
    for (const blockage of routing.blockages.filter((other) => other.layer === layer))
      for (const rect of blockage.rects) shapes.push({ layer, rect, ends: [], removable: false, blockage });
    return shapes;
  }

  private macrosOn(layer: string): DieShape[] {
    const { design, masters } = this.input;
    return design.instances.flatMap((instance, index) => {
      const { cell } = masters[instance.master];
      if (cell.inRows || instance.unplaced) return [];
      const transform = placing(cell, instance.orientation, instance.x, instance.y);
      const nets = this.nets.of(index, instance);
      const pinOf = new Map(cell.pins.flatMap(({ shapes }, pin) => shapes.map((shape) => [shape, pin])));
      return lefShapes(cell)
        .filter((shape) => shape.layer === layer)
        .flatMap((shape) => {
          const pin = pinOf.get(shape) ?? -1;
          const use = cell.pins[pin]?.use;
          const owner = { net: nets[pin], supply: use === 'signal' ? undefined : use, removable: false };
          return shape.rects.map((rect) => ({ layer, rect: applyToRect(transform, rect), ends: EVERY_SIDE, ...owner }));
        });
    });
  }
}
