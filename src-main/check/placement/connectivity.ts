// Whether each net of a design is whole.
import { compact, groupBy, minBy } from '../../base/collections.ts';
import { at, listOf, plural } from '../../base/text.ts';
import { hasSignalWiring } from '../../db/routing.ts';
import type { Net } from '../../db/routing.ts';
import { between, centreOf, squaredDistance } from '../../geometry/rect.ts';
import { Connections } from '../layout/connections.ts';
import type { CheckedLayer } from '../layout/stack.ts';
import { isRouted } from './flat-design.ts';
import type { DesignBox, DesignLayer, FlatDesign } from './flat-design.ts';
import type { Shorts } from './shorts.ts';
import type { ViolationList } from './violation-list.ts';

/** A feature or a terminal of a net: its node in the `Connections`, and one of its boxes for messages to point at. */
interface Member {
  node: number;
  layer: string;
  box: DesignBox;
}

export class Connectivity {
  private readonly flat: FlatDesign;
  private readonly connections: Connections;
  /** By net, one for each feature that holds some of its wiring or of a port. */
  private readonly wiring: Member[][];
  /** By terminal, if it has shapes on the die. */
  private readonly terminals: (Member | undefined)[];
  /** Otherwise it is a placement, whose nets and supplies are yet to be connected. */
  private readonly isRoutedDesign: boolean;
  private readonly hasWiredSignals: boolean;

  constructor(flat: FlatDesign) {
    const nets = flat.design.routing?.nets ?? [];
    this.flat = flat;
    this.connections = new Connections(flat.terminalCount);
    this.terminals = new Array<undefined>(flat.terminalCount).fill(undefined);
    this.wiring = flat.nets.terminals.map(() => []);
    this.isRoutedDesign = nets.some(hasSignalWiring);
    this.hasWiredSignals = nets.some((net, index) => isWired(net) && !flat.nets.supplyOf(index));
  }

  add(checked: CheckedLayer<DesignBox>, shorts: Shorts): void {
    this.connections.add(checked, shorts.checkCut);
    if (this.isRoutedDesign || this.hasWiredSignals) this.addMembers(checked.layout);
  }

  /** Reports the opens and the nets that lack wiring. The rails that the grid misses go to `ofGrid`. Gives what it could not check. */
  finish(violations: ViolationList, unrouted: ViolationList, ofGrid: ViolationList): string[] {
    const { design, nets, slanted } = this.flat;
    const [divided, unreached] = [[] as string[], [] as string[]];
    if (this.isRoutedDesign || this.hasWiredSignals) this.joinPins();
    design.routing?.nets.forEach((net, index) => {
      const isSupply = nets.supplyOf(index) !== undefined;
      if (isSupply && !this.isRoutedDesign && isWired(net)) unreached.push(net.name);
      if (slanted.has(index) || !(this.isRoutedDesign || (isWired(net) && !isSupply))) return;
      const terminals = nets.terminals[index].flatMap((terminal) => this.terminals[terminal] ?? []);
      const members = terminals.concat(this.wiring[index]);
      const rootOf = ({ node }: Member): number => this.connections.rootOf(node);
      if (members.every((member) => rootOf(member) === rootOf(members[0]))) return;
      const components = [...groupBy(members, rootOf).values()];
      if (isSupply) {
        if (this.checkSupply(net, components, violations, ofGrid)) divided.push(net.name);
      } else if (isWired(net)) this.reportOpens(net, components, violations);
      else
        unrouted.add(components[0][0].box.rect, () => ({
          rule: 'unrouted',
          instances: [],
          nets: [net.name],
          message: `Net ${net.name} has no wiring.`,
        }));
    });
    return compact([
      divided.length > 0 && `Whether the several parts of ${listOf(divided)} are joined outside this design.`,
      unreached.length > 0 &&
        `Whether the wiring of ${listOf(unreached)} reaches every cell, since this is a placement.`,
    ]);
  }

  private addMembers(layout: DesignLayer): void {
    const layer = layout.layer.name;
    const firstNode = this.connections.firstNodeOf(layout);
    layout.features.forEach((boxes, feature) => {
      const node = firstNode + feature;
      for (const i of boxes) {
        const box = layout.boxes[i];
        if (box.terminal >= 0) this.connections.join(box.terminal, node);
        if (box.kind === 'cell') this.terminals[box.terminal] ??= { node, layer, box };
        const own = isRouted(box) ? this.wiring[box.net] : undefined;
        const last = own?.at(-1);
        if (last?.node !== node) own?.push({ node, layer, box });
        // A strap or a port says more about the feature than a signal wire does.
        else if (last.box.kind === 'wire') last.box = box;
      }
    });
  }

  /** A router may reach a signal pin at any of its islands. */
  private joinPins(): void {
    this.flat.masters.forEach(({ cell }, instance) => {
      for (const pin of cell.pins) {
        const [first, ...others] = pin.use === 'signal' ? this.flat.nets.terminalsOf(instance, pin) : [];
        for (const other of others) this.connections.join(first, other);
      }
    });
  }

  /**
   * Each pin must be on the grid, if that has wiring on the pin's layer, and each tie-off on the grid or on a rail.
   * Gives whether what is left is in several components.
   */
  private checkSupply(
    net: Net,
    components: readonly Member[][],
    violations: ViolationList,
    ofGrid: ViolationList,
  ): boolean {
    const layers = new Set(net.wires.flatMap(({ layer, special }) => (special ? layer : [])));
    const isOnRail = (component: readonly Member[]): boolean =>
      component.some(({ box }) => box.kind === 'cell' && this.flat.nets.isRail(box.instance, box.terminal));
    const isOpen = (component: readonly Member[]): boolean => {
      if (component.some(({ box }) => box.kind === 'special' || box.kind === 'port')) return false;
      return isOnRail(component) ? component.some(({ layer }) => layers.has(layer)) : isWired(net);
    };
    const open = components.filter(isOpen);
    for (const component of open) {
      const [{ layer, box }] = component;
      const pins = component.filter((member) => member.box.kind === 'cell').length;
      const cause = `The grid of ${net.name} does not reach ${pins > 0 ? plural(pins, 'pin') : 'a wire'}`;
      const boxes = component.map((member) => member.box);
      this.flat.report(isOnRail(component) ? ofGrid : violations, {
        rule: 'open',
        layer,
        where: [box.rect],
        message: cause,
        boxes,
      });
    }
    return components.length - open.length > 1;
  }

  /** One for each component but the largest, shown where it comes nearest to that. */
  private reportOpens(net: Net, components: readonly Member[][], violations: ViolationList): void {
    const main = minBy(components, (component) => -component.length)!;
    for (const component of components.filter((other) => other !== main)) {
      const nearest = component
        .slice(0, MAX_COMPARED)
        .map((a) => [a, minBy(main, (b) => squaredDistance(a.box.rect, b.box.rect))!]);
      const [a, b] = minBy(nearest, ([p, q]) => squaredDistance(p.box.rect, q.box.rect))!;
      const where = between(a.box.rect, b.box.rect);
      const pins = component.flatMap(({ box }) => (box.kind === 'cell' ? box : []));
      const cutOff = pins.length > 0 ? listOf(pins.map((box) => this.flat.describe(box))) : 'some of its wiring';
      violations.add(where, () => ({
        rule: 'open',
        layer: a.layer,
        instances: pins.map(({ instance }) => this.flat.design.instances[instance].name),
        nets: [net.name],
        message: `Net ${net.name} is open: it is in ${components.length} parts, and ${cutOff} is cut off near ${at(centreOf(where))}.`,
      }));
    }
  }
}

/** This many members of a component are enough to find a place to show. */
const MAX_COMPARED = 10;

const isWired = ({ wires, vias }: Net): boolean => wires.length + vias.length > 0;
