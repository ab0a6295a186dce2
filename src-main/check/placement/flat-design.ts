// All that lies on a die, layer by layer, and whose it is.
import { groupBy, remember, unique } from '../../base/collections.ts';
import { listOf } from '../../base/text.ts';
import { shiftOn } from '../../db/design.ts';
import type { Design, Instance } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import { shiftMask } from '../../db/mask-shift.ts';
import { drawnBy } from '../../db/routing.ts';
import type { Wired } from '../../db/routing.ts';
import type { Rules } from '../../db/rules.ts';
import type { Layer } from '../../db/technology.ts';
import type { Violation } from '../../db/violation.ts';
import type { Wiring } from '../../db/wiring.ts';
import { boundsOf, overlaps, translate } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { describe } from '../layout/layer.ts';
import type { NetBox } from '../layout/layer.ts';
import { MasterLayout } from './masters.ts';
import { DesignNets, NO_NET } from './nets.ts';
import type { ViolationList } from './violation-list.ts';

export interface DesignBox extends NetBox {
  /** `access` is a wire or via that is set aside for a pin, and is in neither the master nor the DEF. */
  kind: 'cell' | 'access' | 'wire' | 'special' | 'port' | 'fill';
  /** -1 for what the DEF draws. */
  instance: number;
  /** A terminal of `DesignNets`, one of the die's ports after those, or -1. */
  terminal: number;
  mask: number | undefined;
}

export class FlatDesign {
  readonly design: Design;
  /** By instance. */
  readonly masters: MasterLayout[];
  readonly nets: DesignNets;
  readonly ports: { name: string; net: number; terminal: number }[] = [];
  /** The nets with a slanted shape, which is left out. */
  readonly slanted = new Set<number>();
  private readonly drawn = new Map<string, DesignBox[]>();

  /** `access` is by instance name. */
  constructor(design: Design, { cells, technology }: Library, rules: Rules, access?: ReadonlyMap<string, Wiring>) {
    const known = new Map<number, MasterLayout>();
    const options = { technology, pinLayer: rules.pins.layer };
    this.design = design;
    this.masters = design.instances.map(({ master }) =>
      remember(known, master, () => new MasterLayout(cells[master], options)),
    );
    this.nets = new DesignNets(design, this.masters);
    design.routing?.nets.forEach((wired, net) => {
      this.draw(wired, net);
      for (const port of wired.ports) {
        const terminal = this.terminalCount;
        this.ports.push({ name: port.name, net, terminal });
        this.draw(port, net, 'port', terminal);
      }
    });
    if (design.routing) this.draw(design.routing.fills, NO_NET, 'fill');
    design.instances.forEach(({ name }, instance) => {
      const { wires = [], vias = [] } = access?.get(name) ?? {};
      for (const part of wires) this.setAside(instance, rules.access.layer, part);
      for (const part of vias) this.setAside(instance, rules.via.layer, part);
    });
  }

  get terminalCount(): number {
    return this.nets.firstTerminal.at(-1)! + this.ports.length;
  }

  boxesOn(layer: Layer): DesignBox[] {
    const boxes: DesignBox[] = [];
    let firstFeature = 0;
    this.design.instances.forEach((placed, instance) => {
      const master = this.masters[instance];
      for (const { rect, mask, net, feature } of placed.unplaced
        ? []
        : master.boxesOn(layer.name, placed.orientation)) {
        const terminal = this.nets.firstTerminal[instance] + net;
        boxes.push({
          rect: translate(rect, placed.x, placed.y),
          net: this.nets.netOf(terminal),
          merged: feature === undefined ? undefined : firstFeature + feature,
          kind: 'cell',
          instance,
          terminal,
          mask: mask && maskOn(placed, layer, mask),
        });
      }
      firstFeature += master.featureCount;
    });
    return boxes.concat(this.drawn.get(layer.name) ?? []);
  }

  /** Adds a violation between these boxes. */
  report(list: ViolationList, violation: Violation, boxes: readonly DesignBox[]): boolean {
    return list.add(boundsOf(violation.where), () => {
      // A rail is drawn by a cell and by the grid, and one name will do for it.
      const parties = [...groupBy(boxes, ({ net }) => net).values()].map(([box]) => this.describe(box));
      return {
        rule: violation.rule,
        layer: violation.layer,
        instances: unique(boxes.flatMap(({ instance }) => this.design.instances[instance]?.name ?? [])),
        nets: unique(boxes.flatMap(({ net }) => this.nets.nameOf(net) ?? [])),
        message: describe(violation, parties.length > 0 ? `, of ${listOf(unique(parties))}` : ''),
      };
    });
  }

  describe({ kind, instance, terminal, net }: DesignBox): string {
    if (kind === 'cell') return this.nets.describe(instance, terminal);
    if (kind === 'access') return `the access pattern of ${this.design.instances[instance].name}`;
    return kind === 'fill' ? 'a fill' : `net ${this.nets.nameOf(net)}`;
  }

  private draw(wired: Wired, net: number, given?: DesignBox['kind'], terminal = -1): void {
    for (const { layer, rect, mask, slanted, special } of drawnBy(wired)) {
      const kind = given ?? (special ? 'special' : 'wire');
      if (slanted) this.slanted.add(net);
      else this.add(layer, { rect, net, merged: undefined, kind, instance: -1, terminal, mask });
    }
  }

  /** A part that is of no pin lengthens one of the master's own wires, and is of that one's net. */
  private setAside(instance: number, layer: string, { rect, mask, pin: pinName }: Wiring['wires'][number]): void {
    const [{ orientation, x, y }, master] = [this.design.instances[instance], this.masters[instance]];
    const pin = master.cell.pins.find(({ name }) => name === pinName);
    const own = master.boxesOn(layer, orientation).find((box) => overlaps(translate(box.rect, x, y), rect));
    const terminal =
      (pin && this.nets.terminalsOf(instance, pin).at(0)) ?? this.nets.firstTerminal[instance] + (own?.net ?? 0);
    const net = this.nets.netOf(terminal);
    this.add(layer, { rect, net, merged: undefined, kind: 'access', instance, terminal: -1, mask });
  }

  private add(layer: string, box: DesignBox): void {
    remember(this.drawn, layer, () => []).push(box);
  }
}

export const isRouted = ({ kind }: DesignBox): boolean => kind !== 'cell' && kind !== 'access';

export const maskOn = (instance: Instance, { name, masks }: Pick<Layer, 'name' | 'masks'>, mask: number): number =>
  instance.shifts ? shiftMask(mask, shiftOn(instance, name), Math.max(2, masks ?? 2)) : mask;

export const rectsOf = (boxes: readonly DesignBox[]): Rect[] => boxes.map(({ rect }) => rect);
