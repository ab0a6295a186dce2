// What the PINS, NETS and SPECIALNETS of a DEF connect. Their shapes are left to a second pass.
import { remember } from '../../base/collections.ts';
import { listOf, plural } from '../../base/text.ts';
import type { Cell } from '../../db/cell.ts';
import type { Design } from '../../db/design.ts';
import type { Point } from '../../geometry/rect.ts';
import { OWNERS } from './def.ts';
import type { DefFile, Parsing } from './def.ts';
import { busName } from './names.ts';
import { atFixedWiring, atWiring, passNetOption, PLACEMENT_STATES } from './options.ts';
import { errorAt, Scanner } from './scanner.ts';

const SUPPLIES = ['power', 'ground'] as const;

/** Reads each "( owner pin )". `from` is the end of the word before it. */
function readConnections(
  scanner: Scanner,
  connect: (owner: string, pin: string, start: number, from: number) => void,
): void {
  while (scanner.is('(')) {
    const { previousEnd, start } = scanner;
    scanner.skip();
    const owner = scanner.name();
    const pin = scanner.name();
    if (scanner.accept('+')) scanner.expect('SYNTHESIZED');
    scanner.expect(')');
    connect(owner, pin, start, previousEnd);
  }
}

/** One of the PINS. Of several ports, the first that is placed counts. */
export function readPort({ scanner, def }: Parsing): void {
  const name = scanner.name();
  let point: Point | undefined;
  let net: string | undefined;
  while (scanner.accept('+')) {
    if (scanner.acceptAny(PLACEMENT_STATES)) point ??= scanner.point();
    else if (scanner.accept('NET')) net = scanner.name();
    scanner.skipOption();
  }
  scanner.expect(';');
  def.ports.add(name, { point, net });
}

export function readSpecialNet({ scanner, def, instances }: Parsing): void {
  const special: DefFile['specialNets'][number] = { name: scanner.name(), pins: [], end: 0 };
  const net = def.specialNets.push(special) - 1;
  readConnections(scanner, (owner, pin, _, from) => {
    const instance = instances.get(owner);
    if (owner === '*') special.pins.push({ pin });
    if (instance === undefined) return;
    special.pins.push({ pin, instance: def.instances[instance].name });
    def.supplies.push({ instance, pin, net, span: [from, scanner.previousEnd] });
  });
  while (scanner.accept('+')) {
    if (scanner.accept('USE')) {
      special.supply = SUPPLIES.find((supply) => scanner.is(supply.toUpperCase()));
      special.isSignal = !special.supply;
    }
    scanner.skipOption();
  }
  special.end = scanner.previousEnd;
  scanner.expect(';');
}

export function readNet(parsing: Parsing): void {
  const { scanner, def } = parsing;
  const net = def.netNames.push(scanner.name()) - 1;
  readTerminals(parsing);
  while (!scanner.is(';')) {
    const from = scanner.previousEnd;
    scanner.expect('+');
    if (atWiring(scanner)) passWiring(parsing, net, from, false);
    else if (scanner.accept('SUBNET')) readSubnet(parsing, net);
    else passNetOption(scanner);
  }
  def.netEnds.push(scanner.previousEnd);
  scanner.expect(';');
  def.connections.first.push(def.connections.pin.length);
}

function readTerminals({ scanner, def: { connections }, instances, pins }: Parsing): void {
  readConnections(scanner, (owner, pin, start) => {
    const instance = owner === '*' ? OWNERS.everyInstance : instances.get(owner);
    if (instance === undefined && owner.toUpperCase() === 'VPIN') return;
    connections.owner.push(instance ?? (owner.toUpperCase() === 'PIN' ? OWNERS.port : OWNERS.unknown));
    connections.pin.push(pins.get(pin) ?? remember(pins, pin, () => connections.pinNames.push(pin) - 1));
    connections.start.push(start);
  });
}

/** A subnet's pins are its net's, and stay when its wiring is dropped. */
function readSubnet(parsing: Parsing, net: number): void {
  const { scanner } = parsing;
  scanner.name();
  readTerminals(parsing);
  while (!scanner.atOptionEnd) {
    if (atWiring(scanner)) passWiring(parsing, net, scanner.previousEnd, true);
    else scanner.skipInside();
  }
}

/** Notes its span, and the layers that have a wire. That takes two points; one point alone holds a via. */
function passWiring({ scanner, def }: Parsing, net: number, from: number, inSubnet: boolean): void {
  if (atFixedWiring(scanner)) {
    def.fixedNets.add(net);
    def.fixedWiring.add(from);
  }
  scanner.skip();
  do {
    const layer = scanner.name();
    let points = 0;
    for (; !scanner.atOptionEnd && !scanner.is('NEW') && !(inSubnet && atWiring(scanner)); scanner.skipInside())
      if (scanner.is('(')) points++;
    if (points > 1) remember(def.netsOnLayer, layer, () => new Set()).add(net);
  } while (scanner.accept('NEW'));
  def.wiring.push(net, from, scanner.previousEnd);
}

/** Finds the pins of the library's cells, and the ports, that the nets name. It also marks the instances that are prewired. */
export function connect(def: DefFile, cells: readonly Cell[]): Pick<Design, 'nets' | 'ports'> {
  const { instances, connections, netNames } = def;
  const pinOf = pinFinder(cells, connections.pinNames);
  const placed = [...def.ports.values()].filter(({ point }) => point);
  const portIndex = new Map(placed.map((port, i) => [port, i]));
  const terminals = { first: [0], instance: [] as number[], pin: [] as number[] };
  const undeclared: string[] = [];
  const netOfEvery = new Map<string, string>();

  const add = (instance: number, pin: number | undefined): void => {
    if (pin === undefined) return;
    terminals.instance.push(instance);
    terminals.pin.push(pin);
  };
  const addConnection = (net: string, owner: number, pin: number, start: number): void => {
    const pinName = connections.pinNames[pin];
    if (owner >= 0) {
      const { name, master } = instances[owner];
      const index = pinOf(master, pin);
      if (index !== undefined) return add(owner, index);
      const cause = `net ${net} connects pin ${pinName} of ${name}, but ${cells[master].name} has no such pin.`;
      throw errorAt(def, start, cause, 'Give the LEF that the design was made with.');
    } else if (owner === OWNERS.port) {
      const port = def.ports.get(pinName);
      if (port) add(-1, portIndex.get(port));
      else undeclared.push(pinName);
    } else if (owner === OWNERS.everyInstance) {
      if (!cells.some((_, master) => pinOf(master, pin) !== undefined)) return;
      const earlier = netOfEvery.get(busName(pinName));
      if (earlier === undefined) instances.forEach(({ master }, i) => add(i, pinOf(master, pin)));
      else if (earlier !== net)
        throw errorAt(def, start, `nets ${earlier} and ${net} both connect every pin ${pinName}.`);
      netOfEvery.set(busName(pinName), net);
    } else {
      const name = new Scanner(def, start + 1).name();
      throw errorAt(def, start, `net ${net} connects ${name}, which is not in COMPONENTS.`);
    }
  };

  netNames.forEach((name, net) => {
    for (let i = connections.first[net]; i < connections.first[net + 1]; i++)
      addConnection(name, connections.owner[i], connections.pin[i], connections.start[i]);
    terminals.first.push(terminals.pin.length);
  });
  for (const net of def.fixedNets)
    for (const instance of terminals.instance.slice(terminals.first[net], terminals.first[net + 1]))
      if (instance >= 0) instances[instance].prewired = true;
  if (undeclared.length > 0) {
    const ports = plural(undeclared.length, 'port');
    def.notes.push(`Nets name ${ports} that PINS lacks, left out of the wirelength: ${listOf(undeclared)}.`);
  }
  const [first, instance, pin] = [terminals.first, terminals.instance, terminals.pin].map((all) => new Int32Array(all));
  return { nets: { first, instance, pin }, ports: placed.map(({ point }) => point!) };
}

/** A function that gives the index of a master's pin, from that of its name. */
function pinFinder(
  cells: readonly Cell[],
  names: readonly string[],
): (master: number, name: number) => number | undefined {
  const known = new Map<number, Map<string, number>>();
  const pinsOf = (master: number): Map<string, number> => {
    const { pins } = cells[master];
    return new Map([busName, String].flatMap((spell) => pins.map(({ name }, i) => [spell(name), i] as const)));
  };
  return (master, name) => {
    const pins = known.get(master) ?? remember(known, master, () => pinsOf(master));
    return pins.get(names[name]) ?? pins.get(busName(names[name]));
  };
}
