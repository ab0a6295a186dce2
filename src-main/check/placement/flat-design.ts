// A design flattened into boxes, one layer at a time, each with its instance and its net.
import { remember, unique, uniqueBy } from '../../base/collections.ts';
import { listOf } from '../../base/text.ts';
import { shiftOn } from '../../db/design.ts';
import type { Design, Instance } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import { shiftMask } from '../../db/mask-shift.ts';
import type { PlacedVia, Wire, Wired } from '../../db/routing.ts';
import type { Rules } from '../../db/rules.ts';
import type { Layer } from '../../db/technology.ts';
import type { Wiring } from '../../db/wiring.ts';
import { boundsOf, overlaps, translate } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { describe, LayerLayout } from '../layout/layer.ts';
import type { BoxViolation, NetBox } from '../layout/layer.ts';
import { MasterLayout } from './masters.ts';
import { DesignNets, NO_NET } from './nets.ts';
import type { ViolationList } from './violation-list.ts';

export interface DesignBox extends NetBox {
  /** `access` is a wire or via of an instance's access pattern, which is in neither the master nor the DEF. */
  kind: 'cell' | 'access' | 'wire' | 'special' | 'port' | 'fill';
  /** -1 for what the DEF draws. */
  instance: number;
  /** A terminal of `DesignNets`, a number after those for each of the DEF's PINS, or -1. */
  terminal: number;
  /** A signal router may change it. */
  movable: boolean;
}

export interface LayerViolation extends BoxViolation<DesignBox> {
  /** Whether no router can mend it. By default that is so if none of its boxes is movable. */
  isGiven?: boolean;
}

/** What the boxes of one net's wiring, of one port or of the fill have in common. */
interface Owner extends Pick<DesignBox, 'net' | 'terminal'> {
  kind?: 'port' | 'fill';
}

/** What the DEF draws on one layer: each item has its owner and, if it is a via, its `stack` at the same index. */
interface Drawn {
  items: (Wire | PlacedVia)[];
  owners: Owner[];
  stacks: (number | undefined)[];
}

export class FlatDesign {
  readonly design: Design;
  /** By instance. */
  readonly masters: MasterLayout[];
  readonly nets: DesignNets;
  /** With the ports. */
  readonly terminalCount: number;
  /** The nets with a slanted shape, which is left out. */
  readonly slanted = new Set<number>();
  /** The layers with signal wiring, and those on which some of it has a mask. */
  readonly wired = new Set<string>();
  readonly colored = new Set<string>();
  /** By layer. Boxes take far more memory than these references, so they are made only for the layers being checked. */
  private readonly drawn = new Map<string, Drawn>();
  /** A cell's boxes have their terminal as `stack`, and each via has a number after those. */
  private nextStack: number;
  private readonly accessBoxes = new Map<string, DesignBox[]>();

  /** `access` is by instance name. */
  constructor(design: Design, { cells, technology }: Library, rules: Rules, access?: ReadonlyMap<string, Wiring>) {
    const known = new Map<number, MasterLayout>();
    const options = { technology, pinLayer: rules.pins.layer };
    this.design = design;
    this.masters = design.instances.map(({ master }) =>
      remember(known, master, () => new MasterLayout(cells[master], options)),
    );
    this.nets = new DesignNets(design, this.masters);
    let terminal = this.nets.firstTerminal.at(-1)!;
    this.nextStack = terminal;
    design.routing?.nets.forEach((wired, net) => {
      this.addWiring(wired, { net, terminal: -1 });
      for (const port of wired.ports) this.addWiring(port, { net, terminal: terminal++, kind: 'port' });
    });
    this.terminalCount = terminal;
    if (design.routing) this.addWiring(design.routing.fills, { net: NO_NET, terminal: -1, kind: 'fill' });
    design.instances.forEach(({ name }, instance) => {
      const { wires = [], vias = [] } = access?.get(name) ?? {};
      for (const wire of wires) this.addAccess(instance, rules.access.layer, wire);
      for (const via of vias) this.addAccess(instance, rules.via.layer, via);
    });
  }

  boxesOn(layer: Layer): DesignBox[] {
    return this.cellBoxes(layer).concat(this.drawnBoxes(layer.name), this.accessBoxes.get(layer.name) ?? []);
  }

  report(list: ViolationList, violation: BoxViolation<DesignBox>): void {
    const { boxes } = violation;
    const [first] = boxes;
    const isInMaster = boxes.length > 0 && boxes.every((box) => isCell(box) && box.instance === first.instance);
    list.add(
      boundsOf(violation.where),
      () => {
        // A rail is drawn by a cell and by the grid, and one name will do for it.
        const owners = uniqueBy(boxes, ({ net }) => net).map((box) => this.describe(box));
        return {
          rule: violation.rule,
          layer: violation.layer,
          ...(isInMaster && { cell: this.masters[first.instance].cell.name }),
          instances: unique(boxes.flatMap(({ instance }) => this.design.instances[instance]?.name ?? [])),
          nets: unique(boxes.flatMap(({ net }) => this.nets.nameOf(net) ?? [])),
          message: describe(violation, owners.length > 0 ? `, of ${listOf(unique(owners))}` : ''),
        };
      },
      violation,
    );
  }

  describe({ kind, instance, terminal, net }: DesignBox): string {
    if (kind === 'cell') return this.nets.describe(instance, terminal);
    if (kind === 'access') return `the access pattern of ${this.design.instances[instance].name}`;
    return kind === 'fill' ? 'a fill' : `net ${this.nets.nameOf(net)}`;
  }

  private cellBoxes(layer: Layer): DesignBox[] {
    const boxes: DesignBox[] = [];
    const drawing = new Set(unique(this.masters).filter((master) => master.boxesOn(layer.name, 'N').length > 0));
    let firstFeature = 0;
    this.design.instances.forEach((placed, instance) => {
      const master = this.masters[instance];
      if (placed.unplaced || !drawing.has(master)) return;
      for (const { rect, mask, net, feature } of master.boxesOn(layer.name, placed.orientation)) {
        const terminal = this.nets.firstTerminal[instance] + net;
        boxes.push({
          rect: translate(rect, placed.x, placed.y),
          net: this.nets.netOf(terminal),
          merged: feature === undefined ? undefined : firstFeature + feature,
          stack: terminal,
          kind: 'cell',
          instance,
          terminal,
          movable: false,
          mask: mask && maskOn(placed, layer, mask),
        });
      }
      firstFeature += master.featureCount;
    });
    return boxes;
  }

  private drawnBoxes(layer: string): DesignBox[] {
    const boxes: DesignBox[] = [];
    const { items = [], owners = [], stacks = [] } = this.drawn.get(layer) ?? {};
    items.forEach((item, i) => {
      const { net, terminal, kind = item.special ? 'special' : 'wire' } = owners[i];
      const movable = kind === 'wire' && !item.fixed;
      const add = (rect: Rect, mask: number | undefined): number =>
        boxes.push({ rect, net, merged: undefined, stack: stacks[i], kind, instance: -1, terminal, movable, mask });
      if ('rect' in item) return add(item.rect, item.mask);
      for (const shape of item.shapes) {
        if (shape.layer !== layer || shape.slanted) continue;
        for (const rect of shape.rects) add(translate(rect, item.x, item.y), shape.mask || undefined);
      }
    });
    return boxes;
  }

  private addWiring({ wires, vias }: Wired, owner: Owner): void {
    const add = (item: Wire | PlacedVia, { layer, slanted, mask }: Omit<Wire, 'rect'>, stack?: number): void => {
      if (!item.special && !owner.kind) {
        this.wired.add(layer);
        if (mask) this.colored.add(layer);
      }
      if (slanted) return void this.slanted.add(owner.net);
      const drawn = remember(this.drawn, layer, () => ({ items: [], owners: [], stacks: [] }));
      // A via may have several shapes on one layer.
      if (stack !== undefined && drawn.stacks.at(-1) === stack) return;
      drawn.items.push(item);
      drawn.owners.push(owner);
      drawn.stacks.push(stack);
    };
    for (const wire of wires) add(wire, wire);
    for (const via of vias) {
      for (const shape of via.shapes) add(via, shape, this.nextStack);
      this.nextStack++;
    }
  }

  /** A wire that is of no pin lengthens one of the master's own wires, and is of that one's net. */
  private addAccess(instance: number, layer: string, { rect, mask, pin: pinName }: Wiring['wires'][number]): void {
    const [{ orientation, x, y }, master] = [this.design.instances[instance], this.masters[instance]];
    const pin = master.cell.pins.find(({ name }) => name === pinName);
    const own = master.boxesOn(layer, orientation).find((box) => overlaps(translate(box.rect, x, y), rect));
    const terminal =
      (pin && this.nets.terminalsOf(instance, pin).at(0)) ?? this.nets.firstTerminal[instance] + (own?.net ?? 0);
    const net = this.nets.netOf(terminal);
    const boxes = remember(this.accessBoxes, layer, () => []);
    boxes.push({
      rect,
      net,
      merged: undefined,
      stack: undefined,
      kind: 'access',
      instance,
      terminal: -1,
      movable: true,
      mask,
    });
  }
}

export type DesignLayer = LayerLayout<DesignBox>;

export const isCell = ({ kind }: DesignBox): boolean => kind === 'cell';

/** Whether it is a shape of one of the DEF's vias. */
export const isOfVia = (box: DesignBox): boolean => box.stack !== undefined && !isCell(box);

/** Whether the DEF draws it. */
export const isRouted = ({ kind }: DesignBox): boolean => kind !== 'cell' && kind !== 'access';

/** A mask of the master, after the instance's MASKSHIFT. */
export const maskOn = (instance: Instance, { name, masks }: Pick<Layer, 'name' | 'masks'>, mask: number): number =>
  instance.shifts ? shiftMask(mask, shiftOn(instance, name), Math.max(2, masks ?? 2)) : mask;
