// Gathers what a DEF draws into its nets.
import { compact, remember } from '../../base/collections.ts';
import { listOf } from '../../base/text.ts';
import type { Library } from '../../db/library.ts';
import { hasSignalWiring } from '../../db/routing.ts';
import type { Net, Routing, Wired } from '../../db/routing.ts';
import { applyToRect } from '../../geometry/transform.ts';
import { copiesIn, offsetOf, ONCE } from '../repetition.ts';
import { OWNERS } from './def.ts';
import type { Def } from './def.ts';
import { Names } from './names.ts';
import type { PlacedShapes, WiringCollector } from './shape-reader.ts';
import { readShapes, rectCount, rectCounter } from './shapes.ts';
import type { SectionItem } from './shapes.ts';

/** The design with its `routing`. That takes a second pass, and the LEF of every layer and via that the file names. */
export function withRouting(def: Def, { technology }: Pick<Library, 'technology'>, stated?: WiringCollector): Def {
  const nets = new NetList(def);
  const fills: Wired = { wires: [], vias: [] };
  const layers = technology.layers.map(({ name }) => name);
  const count = rectCounter(def, 'the wiring');
  // Arrays wait until all is counted, so that a refusal costs no memory.
  const arrays: (() => void)[] = [];
  const take = (placed: PlacedShapes, item: SectionItem): void => {
    count(rectCount(placed), placed.position);
    const wired = item.section === 'FILLS' ? fills : nets.wiredBy(item);
    const special = item.section === 'SPECIALNETS' || undefined;
    if (placed.repetition) arrays.push(() => addVias(wired, placed, special));
    else if (placed.isVia) addVias(wired, placed, special);
    else addWires(wired, placed, special);
  };
  const notes = readShapes(def, technology, layers, take, stated);
  for (const add of arrays) add();

  const bare = nets.bareSignalPorts();
  const unread = compact([
    (technology.wireRules.length > 0 || def.statements.some(({ keyword }) => keyword === 'NONDEFAULTRULES')) &&
      'The spacings, vias and cut counts of nondefault rules.',
    def.hasOwnSpacings && "The SPACING or DESIGNRULEWIDTH that the DEF gives a pin's shape or a blockage.",
    bare.length > 0 && `Whether the wiring reaches the ports that have no shape or no place: ${listOf(bare)}.`,
  ]);
  const routing: Routing = { nets: nets.all, fills, blockages: def.routingBlockages, unread };
  return { ...def, notes: [...def.notes, ...notes], design: { ...def.design, routing } };
}

function addWires({ wires }: Wired, { shapes, transform, fixed }: PlacedShapes, special?: true): void {
  for (const { layer, rects, mask, slanted } of shapes)
    for (const own of rects) {
      const rect = transform ? applyToRect(transform, own) : own;
      wires.push({ layer, rect, mask: mask || undefined, slanted, special, fixed });
    }
}

function addVias({ vias }: Wired, { shapes, transform, repetition = ONCE, fixed }: PlacedShapes, special?: true): void {
  const { columns, rows, step } = repetition;
  // Copies that do not step are one.
  const distinct = { columns: step[0] ? columns : 1, rows: step[1] ? rows : 1, step };
  for (let copy = 0; copy < copiesIn(distinct); copy++) {
    const [dx, dy] = offsetOf(distinct, copy);
    vias.push({ shapes, x: transform![4] + dx, y: transform![5] + dy, special, fixed });
  }
}

/** NETS, SPECIALNETS and PINS mean the same net by the same name. */
class NetList {
  readonly all: Net[] = [];
  private readonly def: Def;
  private readonly byName = new Names<Net>();
  private readonly special: Net[];
  private readonly ports = new Map<SectionItem, Wired>();
  /** The ports that NETS connects. That counts before the net that PINS gives them. */
  private readonly connected = new Names<{ name: string; net: Net }>();

  constructor(def: Def) {
    this.def = def;
    def.netNames.forEach((name, i) => (this.add(name).fixed = def.fixedNets.has(i)));
    const { first, owner, pin, pinNames } = def.connections;
    this.all.forEach((net, index) => {
      for (let i = first[index]; i < first[index + 1]; i++)
        if (owner[i] === OWNERS.port) this.connected.add(pinNames[pin[i]], { name: pinNames[pin[i]], net });
    });
    this.special = def.specialNets.map(({ name, supply, isSignal, pins }) => {
      const net = this.named(name);
      return Object.assign(net, { supply: supply ?? net.supply, isSignal, specialPins: net.specialPins.concat(pins) });
    });
  }

  wiredBy(item: SectionItem): Wired {
    if (item.section === 'NETS') return this.all[item.index];
    if (item.section === 'SPECIALNETS') return this.special[item.index];
    return remember(this.ports, item, () => {
      const port = { name: item.name, wires: [], vias: [] };
      const net = this.connected.get(item.name)?.net ?? this.named(this.def.ports.get(item.name)?.net ?? item.name);
      net.ports.push(port);
      return port;
    });
  }

  /** The ports of wired nets that draw nothing. */
  bareSignalPorts(): string[] {
    const drawn = new Set([...this.ports.keys()].map(({ name }) => this.connected.get(name)));
    return [...this.connected.values()].flatMap((port) =>
      drawn.has(port) || !hasSignalWiring(port.net) ? [] : port.name,
    );
  }

  private named(name: string): Net {
    return this.byName.get(name) ?? this.add(name);
  }

  private add(name: string): Net {
    const net: Net = { name, fixed: false, wires: [], vias: [], ports: [], specialPins: [] };
    this.byName.add(name, net);
    this.all.push(net);
    return net;
  }
}
