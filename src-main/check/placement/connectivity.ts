// Shorts and opens of a design.
import { groupBy, minBy } from '../../model/collections.ts';
import { between, centreOf } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import { hasSignalWiring } from '../../model/routing.ts';
import type { Net } from '../../model/routing.ts';
import { at, listOf, plural } from '../../model/text.ts';
import { Connections } from '../layout/connections.ts';
import type { LayerLayout } from '../layout/layer.ts';
import type { Level } from '../layout/rules.ts';
import { gapSquared } from '../shapes.ts';
import { isRouted } from './die.ts';
import type { Die, DieBox } from './die.ts';
import type { Findings } from './finding.ts';

/** A box that stands for a node of the connections. */
interface Witness {
  node: number;
  layer: string;
  box: DieBox;
}

export type Short = { layer: string; where: Rect; boxes: [DieBox, DieBox] };

export class Connectivity {
  private readonly die: Die;
  private readonly connections: Connections;
  /** By net: one for each feature that holds some of its wiring or of a port. */
  private readonly wiring: Witness[][];
  private readonly terminals = new Map<number, Witness>();
  private readonly isRoutedDesign: boolean;

  constructor(die: Die) {
    this.die = die;
    this.connections = new Connections(die.terminalCount);
    this.wiring = die.nets.terminals.map(() => []);
    this.isRoutedDesign = die.design.routing?.nets.some(hasSignalWiring) ?? false;
  }

  /** Takes in a level, and gives its shorts: one for each two nets in a feature. */
  add(level: Level<DieBox>): Short[] {
    const { layout } = level;
    const shorts = new Map<string, Short>();
    const judge = (feature: number, a: DieBox, b: DieBox): void => {
      if (a.net === b.net || (a.instance >= 0 && a.instance === b.instance) || this.die.nets.mayTouch(a.net, b.net))
        return;
      const key = `${feature} ${Math.min(a.net, b.net)} ${Math.max(a.net, b.net)}`;
      if (!shorts.has(key))
        shorts.set(key, { layer: layout.layer.name, where: between(a.rect, b.rect), boxes: [a, b] });
    };
    layout.features.forEach((members, feature) => {
      const { net } = layout.boxes[members[0]];
      if (members.every((i) => layout.boxes[i].net === net)) return;
      for (const i of members)
        for (const j of layout.boxesNear(layout.boxes[i].rect))
          if (j > i) judge(feature, layout.boxes[i], layout.boxes[j]);
    });
    // A cut on the metal of another net is a short only here if it has no metal of its own there.
    this.connections.add(level, (cut, metal, metals) => {
      if (cut.net !== metal.net && !metals.boxesNear(metal.rect).some((i) => metals.boxes[i].net === cut.net))
        judge(-1, cut, metal);
    });
    if (this.isRoutedDesign) this.noteWitnesses(layout);
    return [...shorts.values()];
  }

  /** Reports the opens. Gives the nets that lack wiring, and the supplies whose grid is in several parts. */
  finish(violations: Findings): { unrouted: UnroutedNet[]; parted: string[] } {
    const [unrouted, parted] = [[] as UnroutedNet[], [] as string[]];
    if (!this.isRoutedDesign) return { unrouted, parted };
    this.joinPins();
    this.die.design.routing!.nets.forEach((net, index) => {
      if (this.die.slanted.has(index)) return;
      const terminals = this.die.nets.terminals[index].flatMap((terminal) => this.terminals.get(terminal) ?? []);
      const parts = [
        ...groupBy([...terminals, ...this.wiring[index]], ({ node }) => this.connections.rootOf(node)).values(),
      ];
      if (parts.length < 2) return;
      if (this.die.nets.supplyOf(index) && !hasSignalWiring(net)) {
        if (this.judgeSupply(net, parts, violations)) parted.push(net.name);
      } else if (net.wires.length + net.vias.length === 0)
        unrouted.push({ net: net.name, where: parts[0][0].box.rect });
      else this.reportOpen(net, parts, violations);
    });
    return { unrouted, parted };
  }

  private noteWitnesses(layout: LayerLayout<DieBox>): void {
    const layer = layout.layer.name;
    layout.features.forEach((members, feature) => {
      const node = this.connections.nodeOf(layout, feature);
      for (const i of members) {
        const box = layout.boxes[i];
        if (box.terminal >= 0) this.connections.join(box.terminal, node);
        if (box.kind === 'cell' && !this.terminals.has(box.terminal))
          this.terminals.set(box.terminal, { node, layer, box });
        const own = isRouted(box) ? this.wiring[box.net] : undefined;
        if (own && own.at(-1)?.node !== node) own.push({ node, layer, box });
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

  /** Each pin must be on the grid, if that has wiring on the pin's layer. Gives whether the grid is not in one piece. */
  private judgeSupply(net: Net, parts: readonly Witness[][], violations: Findings): boolean {
    const layers = new Set(net.wires.map(({ layer }) => layer));
    const bare = parts.filter((part) => !part.some(({ box }) => isRouted(box)));
    const open = bare.filter((part) => part.some(({ layer }) => layers.has(layer)));
    for (const part of open) {
      const [{ layer, box }] = part;
      const cause = `The wiring of ${net.name} does not reach ${plural(part.length, 'pin')}`;
      this.die.report(
        violations,
        { rule: 'open', layer, where: box.rect, cause },
        part.map((witness) => witness.box),
      );
    }
    return parts.length - open.length > 1;
  }

  /** It is shown where the smallest part comes nearest to the others. */
  private reportOpen(net: Net, parts: readonly Witness[][], violations: Findings): void {
    const least = minBy(parts, (part) => part.length)!;
    const others = parts.filter((part) => part !== least).flat();
    const nearest = least
      .slice(0, MAX_COMPARED)
      .map((a) => [a, minBy(others, (b) => gapSquared(a.box.rect, b.box.rect))!]);
    const [a, b] = minBy(nearest, ([p, q]) => gapSquared(p.box.rect, q.box.rect))!;
    const where = between(a.box.rect, b.box.rect);
    const pins = least.flatMap(({ box }) => (box.kind === 'cell' ? box : []));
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

const MAX_COMPARED = 100;

export interface UnroutedNet {
  net: string;
  /** One of its pins. */
  where: Rect;
}
