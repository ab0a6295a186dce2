// Finds the pins of the library's cells, and the ports, that a DEF's nets name.
import { remember } from '../../base/collections.ts';
import { listOf, plural } from '../../base/text.ts';
import type { Cell } from '../../db/cell.ts';
import type { Design } from '../../db/design.ts';
import { OWNERS } from './def.ts';
import type { DefFile } from './def.ts';
import { busName } from './names.ts';
import { errorAt, Scanner } from './scanner.ts';

/** It also marks the instances that are prewired. */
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
    } else
      throw errorAt(
        def,
        start,
        `net ${net} connects ${new Scanner(def, start + 1).name()}, which is not in COMPONENTS.`,
      );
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
