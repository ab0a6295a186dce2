// Gathers what a DEF draws into its nets.
import { compact, remember } from '../../base/collections.ts';
import { count, listOf } from '../../base/text.ts';
import type { Shape } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import { hasSignalWiring } from '../../db/routing.ts';
import type { Net, Routing, Wired } from '../../db/routing.ts';
import { applyToRect, IDENTITY } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { OWNERS } from './def.ts';
import type { Def } from './def.ts';
import type { Owner, Stamp } from './drawing.ts';
import { Names } from './names.ts';
import { errorAt } from './scanner.ts';
import { readShapes } from './shapes.ts';

const MAX_RECTS = 10_000_000;

/** The design with its `routing`. That takes a second pass, and the LEF of every layer and via that the file names. */
export function withRouting(def: Def, { technology }: Pick<Library, 'technology'>): Def {
  const nets = new NetList(def);
  const fills: Wired = { wires: [], vias: [] };
  const layers = technology.layers.map(({ name }) => name);
  const turned = new Map<string, Map<readonly Shape[], Shape[]>>();
  // Arrays wait until all is counted, so that a refusal costs no memory.
  const arrays: [Wired, Stamp, Owner][] = [];
  let total = 0;

  const add = ({ wires, vias }: Wired, { shapes, transform = IDENTITY, array, isVia }: Stamp, owner: Owner): void => {
    const special = owner.section === 'SPECIALNETS' || undefined;
    if (!isVia) {
      for (const { layer, rects, mask, slanted } of shapes)
        for (const rect of rects) {
          const placed = transform === IDENTITY ? rect : applyToRect(transform, rect);
          wires.push({ layer, rect: placed, mask: mask || undefined, slanted, special });
        }
      return;
    }
    const [xx, xy, yx, yy, x, y] = transform;
    const turn = (): Shape[] => turnedBy([xx, xy, yx, yy, 0, 0], shapes);
    const alike = (): Map<readonly Shape[], Shape[]> =>
      remember(turned, [xx, xy, yx, yy].join(), () => new Map<readonly Shape[], Shape[]>());
    const own = xx === 1 && yy === 1 ? shapes : remember(alike(), shapes, turn);
    const { step = [0, 0] } = array ?? {};
    // Copies that do not step are one.
    const [columns, rows] = [step[0] ? array!.columns : 1, step[1] ? array!.rows : 1];
    for (let i = 0; i < columns * rows; i++)
      vias.push({ shapes: own, x: x + (i % columns) * step[0], y: y + Math.floor(i / columns) * step[1], special });
  };

  const notes = readShapes(def, { technology }, layers, (stamp, owner) => {
    const { shapes, array, position } = stamp;
    total += shapes.reduce((sum, { rects }) => sum + rects.length, 0) * (array ? array.columns * array.rows : 1);
    if (total > MAX_RECTS) {
      const cause = `the wiring has more than ${count(MAX_RECTS)} shapes, which is the limit.`;
      throw errorAt(def, position, cause, 'Give a part of the design.');
    }
    const wired = owner.section === 'FILLS' ? fills : nets.wiredBy(owner);
    if (array) arrays.push([wired, stamp, owner]);
    else add(wired, stamp, owner);
  });
  for (const waiting of arrays) add(...waiting);

  const bare = nets.bareSignalPorts();
  const unread = compact([
    (technology.wireRules.length > 0 || def.statements.some(({ keyword }) => keyword === 'NONDEFAULTRULES')) &&
      'The spacings, vias and cut counts of nondefault rules.',
    def.hasOwnSpacings === true && "The SPACING or DESIGNRULEWIDTH that the DEF gives a pin's shape or a blockage.",
    bare.length > 0 && `Whether the wiring reaches the ports that have no shape or no place: ${listOf(bare)}.`,
  ]);
  const routing: Routing = { nets: nets.all, fills, blockages: def.routingBlockages, unread };
  return { ...def, notes: [...def.notes, ...notes], design: { ...def.design, routing } };
}

const turnedBy = (turn: Transform, shapes: readonly Shape[]): Shape[] =>
  shapes.map((shape) => ({ ...shape, rects: shape.rects.map((rect) => applyToRect(turn, rect)) }));

/** NETS, SPECIALNETS and PINS mean the same net by the same name. */
class NetList {
  readonly all: Net[] = [];
  private readonly def: Def;
  private readonly byName = new Names<Net>();
  private readonly special: Net[];
  private readonly ports = new Map<Owner, Wired>();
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

  wiredBy(owner: Owner): Wired {
    if (owner.section === 'NETS') return this.all[owner.index];
    if (owner.section === 'SPECIALNETS') return this.special[owner.index];
    return remember(this.ports, owner, () => {
      const port = { name: owner.name, wires: [], vias: [] };
      const net = this.connected.get(owner.name)?.net ?? this.named(this.def.ports.get(owner.name)?.net ?? owner.name);
      net.ports.push(port);
      return port;
    });
  }

  /** Those of wired nets that draw nothing. */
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
