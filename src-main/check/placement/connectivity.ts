// Whether each net of a design is whole.
import { compact, groupBy, minBy } from '../../base/collections.ts';
import { at, listOf, plural } from '../../base/text.ts';
import { hasSignalWiring } from '../../db/routing.ts';
import type { Net } from '../../db/routing.ts';
import { between, centreOf, squaredDistance } from '../../geometry/rect.ts';
import { Connections } from '../layout/connections.ts';
import type { LayerLayout } from '../layout/layer.ts';
import type { CheckedLayer } from '../layout/stack.ts';
import { isRouted } from './flat-design.ts';
import type { FlatDesign, DesignBox } from './flat-design.ts';
import type { ViolationList } from './violation-list.ts';

/** A box that stands for a node of the connections. */
interface Witness {
  node: number;
  layer: string;
  box: DesignBox;
}

export class Connectivity {
  private readonly die: FlatDesign;
  private readonly connections: Connections;
  /** By net: one for each feature that holds some of its wiring or of a port, and of the grid if it has some. */
  private readonly wiring: Witness[][];
  private readonly terminals = new Map<number, Witness>();
  /** Otherwise it is a placement, whose nets and supplies are yet to be connected. */
  private readonly isRoutedDesign: boolean;
  private readonly hasWiredSignals: boolean;

  constructor(die: FlatDesign) {
    const nets = die.design.routing?.nets ?? [];
    this.die = die;
    this.connections = new Connections(die.terminalCount);
    this.wiring = die.nets.terminals.map(() => []);
    this.isRoutedDesign = nets.some(hasSignalWiring);
    this.hasWiredSignals = nets.some((net, index) => isWired(net) && !die.nets.supplyOf(index));
  }

  /** Takes in a level. `visit` sees each cut with each box of metal that it lies on. */
  add(
    level: CheckedLayer<DesignBox>,
    visit: (cut: DesignBox, metal: DesignBox, metals: LayerLayout<DesignBox>) => void,
  ): void {
    this.connections.add(level, visit);
    if (this.isRoutedDesign || this.hasWiredSignals) this.noteWitnesses(level.layout);
  }

  /** Reports the opens and the nets that lack wiring. Gives what it could not check. */
  finish(violations: ViolationList, unrouted: ViolationList): string[] {
    const { design, nets, slanted } = this.die;
    const [parted, unreached] = [[] as string[], [] as string[]];
    this.joinPins();
    design.routing?.nets.forEach((net, index) => {
      const isSupply = nets.supplyOf(index) !== undefined;
      if (isSupply && !this.isRoutedDesign && isWired(net)) unreached.push(net.name);
      if (slanted.has(index) || !(this.isRoutedDesign || (isWired(net) && !isSupply))) return;
      const terminals = nets.terminals[index].flatMap((terminal) => this.terminals.get(terminal) ?? []);
      const parts = [
        ...groupBy([...terminals, ...this.wiring[index]], ({ node }) => this.connections.rootOf(node)).values(),
      ];
      if (parts.length < 2) return;
      if (isSupply) {
        if (this.judgeSupply(net, parts, violations)) parted.push(net.name);
      } else if (isWired(net)) this.reportOpens(net, parts, violations);
      else
        unrouted.add(parts[0][0].box.rect, () => ({
          rule: 'unrouted',
          instances: [],
          nets: [net.name],
          message: `Net ${net.name} has no wiring.`,
        }));
    });
    return compact([
      parted.length > 0 && `Whether the several parts of ${listOf(parted)} are joined outside this design.`,
      unreached.length > 0 &&
        `Whether the wiring of ${listOf(unreached)} reaches every cell, since this is a placement.`,
    ]);
  }

  private noteWitnesses(layout: LayerLayout<DesignBox>): void {
    const layer = layout.layer.name;
    layout.features.forEach((members, feature) => {
      const node = this.connections.nodeOf(layout, feature);
      for (const i of members) {
        const box = layout.boxes[i];
        if (box.terminal >= 0) this.connections.join(box.terminal, node);
        if (box.kind === 'cell' && !this.terminals.has(box.terminal))
          this.terminals.set(box.terminal, { node, layer, box });
        const own = isRouted(box) ? this.wiring[box.net] : undefined;
        const last = own?.at(-1);
        if (last?.node !== node) own?.push({ node, layer, box });
        else if (last.box.kind === 'wire') last.box = box;
      }
    });
  }

  /** A router may reach a signal pin at any of its parts. */
  private joinPins(): void {
    this.die.masters.forEach(({ cell }, instance) => {
      for (const pin of cell.pins) {
        const [first, ...others] = pin.use === 'signal' ? this.die.nets.terminalsOf(instance, pin) : [];
        for (const other of others) this.connections.join(first, other);
      }
    });
  }

  /**
   * Each pin must be on the grid, if that has wiring on the pin's layer, and each tie-off on the grid or on a rail.
   * Gives whether what is left is in several parts.
   */
  private judgeSupply(net: Net, parts: readonly Witness[][], violations: ViolationList): boolean {
    const layers = new Set(net.wires.flatMap(({ layer, special }) => (special ? layer : [])));
    const isOpen = (part: readonly Witness[]): boolean => {
      if (part.some(({ box }) => box.kind === 'special' || box.kind === 'port')) return false;
      const isOnRail = part.some(({ box }) => box.kind === 'cell' && this.die.nets.isRail(box.instance, box.terminal));
      return isOnRail ? part.some(({ layer }) => layers.has(layer)) : isWired(net);
    };
    const open = parts.filter(isOpen);
    for (const part of open) {
      const [{ layer, box }] = part;
      const pins = part.filter((witness) => witness.box.kind === 'cell').length;
      const cause = `The grid of ${net.name} does not reach ${pins > 0 ? plural(pins, 'pin') : 'a wire'}`;
      this.die.report(
        violations,
        { rule: 'open', layer, where: [box.rect], message: cause },
        part.map((witness) => witness.box),
      );
    }
    return parts.length - open.length > 1;
  }

  /** One for each part but the largest, shown where it comes nearest to that. */
  private reportOpens(net: Net, parts: readonly Witness[][], violations: ViolationList): void {
    const main = minBy(parts, (part) => -part.length)!;
    for (const part of parts.filter((other) => other !== main)) {
      const nearest = part
        .slice(0, MAX_COMPARED)
        .map((a) => [a, minBy(main, (b) => squaredDistance(a.box.rect, b.box.rect))!]);
      const [a, b] = minBy(nearest, ([p, q]) => squaredDistance(p.box.rect, q.box.rect))!;
      const where = between(a.box.rect, b.box.rect);
      const pins = part.flatMap(({ box }) => (box.kind === 'cell' ? box : []));
      const cutOff = pins.length > 0 ? listOf(pins.map((box) => this.die.describe(box))) : 'some of its wiring';
      violations.add(where, () => ({
        rule: 'open',
        layer: a.layer,
        instances: pins.map(({ instance }) => this.die.design.instances[instance].name),
        nets: [net.name],
        message: `Net ${net.name} is open: it is in ${parts.length} parts, and ${cutOff} is cut off near ${at(centreOf(where))}.`,
      }));
    }
  }
}

const MAX_COMPARED = 10;

const isWired = ({ wires, vias }: Net): boolean => wires.length + vias.length > 0;
