// Gathers what a DEF draws into its nets.
import type { Shape } from '../../model/cell.ts';
import { remember } from '../../model/collections.ts';
import type { Library } from '../../model/library.ts';
import type { Net, Routing, Wired } from '../../model/routing.ts';
import { count } from '../../model/text.ts';
import { applyToRect, IDENTITY } from '../../model/transform.ts';
import type { Transform } from '../../model/transform.ts';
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
    const { columns = 1, rows = 1, step = [0, 0] } = array ?? {};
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

  const hasNondefaultRules =
    technology.wireRules.length > 0 || def.statements.some(({ keyword }) => keyword === 'NONDEFAULTRULES');
  const routing: Routing = { nets: nets.all, fills, blockages: def.routingBlockages, hasNondefaultRules };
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

  constructor(def: Def) {
    this.def = def;
    def.netNames.forEach((name, i) => (this.add(name).fixed = def.fixedNets.has(i)));
    this.special = def.specialNets.map(({ name, supply, pins }) => {
      const net = this.named(name);
      return Object.assign(net, { supply: supply ?? net.supply, specialPins: net.specialPins.concat(pins) });
    });
  }

  wiredBy(owner: Owner): Wired {
    if (owner.section === 'NETS') return this.all[owner.index];
    if (owner.section === 'SPECIALNETS') return this.special[owner.index];
    return remember(this.ports, owner, () => {
      const port = { name: owner.name, wires: [], vias: [] };
      this.named(this.def.ports.get(owner.name)?.net ?? owner.name).ports.push(port);
      return port;
    });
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
