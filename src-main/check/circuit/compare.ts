// Whether two circuits are the same, and in words where they are not.
import { groupBy, pairs, unique, uniqueBy } from '../../base/collections.ts';
import { listOf, nm, plural } from '../../base/text.ts';
import { POLARITIES } from '../../db/circuit.ts';
import type { Circuit, Transistor } from '../../db/circuit.ts';
import { matchDevices } from './match.ts';
import type { Device } from './match.ts';
import { mergeFingers, renamed } from './merge.ts';
import { unorderedDevices } from './series-parallel.ts';

export interface CompareOptions {
  /** What the messages call the two. */
  names?: readonly [string, string];
  /**
   * The second is a netlist and no layout: parallel fingers count as one, pins match in any case, and taps, diodes and
   * supplies that reach only the wells are passed over.
   */
  schematic?: boolean;
}

const namesOf = ({ schematic, names }: CompareOptions): readonly [string, string] =>
  names ?? (schematic ? ['the layout', 'the CDL'] : ['the original', 'the new layout']);

const pinNames = ({ pins }: Circuit): Set<string> => new Set(pins.map(({ name }) => name));

const deviceOf = ({ type, gate, left, right }: Transistor, trait: string | number = ''): Device => ({
  kind: `${type}${trait}`,
  gate,
  ends: [left, right],
});

/** A cell may be tapped in one place or in several. */
const islandsOf = ({ islands }: Circuit): Device[] =>
  uniqueBy(islands, ({ type, net }) => type + net).map(({ type, net }) => ({ kind: type, ends: [net] }));

const devicesOf = (circuit: Circuit): Device[] => [
  ...circuit.transistors.map((finger) => deviceOf(finger)),
  ...islandsOf(circuit),
];

/** For each transistor of `a` the index of its partner in `b`, where partners must have the same trait. */
export function matchTransistors(
  a: Circuit,
  b: Circuit,
  traitOf: (transistor: Transistor, side: number) => string | number = () => '',
): number[] | undefined {
  const [here, there] = [a, b].map(({ transistors }, side) => transistors.map((t) => deviceOf(t, traitOf(t, side))));
  return matchDevices(here, there, new Set([...pinNames(a), ...pinNames(b)]));
}

/** Both with their fingers merged and without islands, and the netlist's pins spelt as in the layout. */
function asSchematics(layout: Circuit, netlist: Circuit): Circuit[] {
  const spelling = (name: string): string | undefined =>
    pinNames(layout).has(name) ? name : layout.pins.find((pin) => pin.name.toLowerCase() === name.toLowerCase())?.name;
  const spellings = new Map(netlist.pins.map(({ name }) => [name, spelling(name)]));
  const net = (name: string): string => spellings.get(name) ?? name;
  const pins = netlist.pins.map((pin) => ({ ...pin, name: net(pin.name) }));
  const respelled = { pins, transistors: renamed(netlist.transistors, net), islands: [] };
  return [layout, respelled].map((own) => ({ pins: own.pins, transistors: mergeFingers(own), islands: [] }));
}

/** A sentence for each pin that only one of the two has. */
function lonePins(a: Circuit, b: Circuit, options: CompareOptions): string[] {
  const [here, there] = namesOf(options);
  const lone = (own: Circuit, other: Circuit, name: string): string[] =>
    own.pins
      .filter((pin) => !pinNames(other).has(pin.name))
      .filter((pin) => !options.schematic || pin.use === 'signal' || loadOf(devicesOf(own), pin.name) !== NOTHING)
      .map((pin) => `Only ${name} has pin ${pin.name}.`);
  return [...lone(a, b, here), ...lone(b, a, there)];
}

/** The differences in connection; none if they are equal. Pins match by name, and source and drain may swap. */
export function compareCircuits(first: Circuit, second: Circuit, options: CompareOptions = {}): string[] {
  const [a, b] = options.schematic ? asSchematics(first, second) : [first, second];
  const [here, there] = namesOf(options);
  const lone = lonePins(a, b, options);
  if (lone.length > 0) return lone;
  const pins = new Set([...pinNames(a), ...pinNames(b)]);
  const sides = [a, b].map(devicesOf);
  if (matchDevices(sides[0], sides[1], pins)) return [];

  const contrast = (subject: string, say: (devices: Device[]) => string): string[] => {
    const [one, other] = sides.map(say);
    return one === other ? [] : [`${subject} ${one} in ${here}, but ${other} in ${there}.`];
  };
  const innerNets = (devices: Device[]): string[] =>
    unique(devices.flatMap(({ gate, ends }) => [...ends, gate ?? ends[0]])).filter((net) => !pins.has(net));
  const differences = [
    ...POLARITIES.flatMap((type) =>
      contrast('It has', (devices) => {
        const fingers = devices.filter(({ kind, gate }) => kind === type && gate !== undefined);
        return plural(fingers.length, `${type.toUpperCase()} transistor`);
      }),
    ),
    ...contrast('It has', (devices) => plural(innerNets(devices).length, 'inner net')),
    ...[...pins].flatMap((pin) => contrast(`Pin ${pin} reaches`, (devices) => loadOf(devices, pin))),
  ];
  return differences.length > 0 ? differences : [`The transistors are joined differently in ${here} and in ${there}.`];
}

export interface Comparison {
  /** A sentence each. */
  differences: string[];
  /** All that differs is the order of transistors in series. */
  isReordered: boolean;
}

/** A layout against its netlist, with the cause where one explains all the differences. */
export function compareWithNetlist(layout: Circuit, netlist: Circuit): Comparison {
  const differences = compareCircuits(layout, netlist, { schematic: true });
  const [a, b] = asSchematics(layout, netlist);
  if (differences.length === 0 || lonePins(a, b, { schematic: true }).length > 0)
    return { differences, isReordered: false };
  const [pins, wanted] = [new Set([...pinNames(a), ...pinNames(b)]), unorderedDevices(b)];
  if (matchDevices(unorderedDevices(a), wanted, pins)) {
    const difference =
      'Transistors in series stand in another order than in the CDL. --allow-reordered lets that pass.';
    return { differences: [difference], isReordered: true };
  }
  const exchanged = [...pairs([...pinNames(a)])].find(([one, other]) => {
    const net = (name: string): string => (name === one ? other : name === other ? one : name);
    return matchDevices(unorderedDevices({ ...a, transistors: renamed(a.transistors, net) }), wanted, pins);
  });
  if (!exchanged) return { differences, isReordered: false };
  return { differences: [`Pins ${listOf(exchanged)} are swapped between the layout and the CDL.`], isReordered: false };
}

const NOTHING = 'nothing';

/** "2 P gates and 1 N diffusion". */
function loadOf(devices: readonly Device[], net: string): string {
  const terminals = devices.flatMap(({ kind, gate, ends }) =>
    [
      ...(gate === net ? ['gate'] : []),
      ...ends.filter((end) => end === net).map(() => (gate === undefined ? 'island' : 'diffusion')),
    ].map((terminal) => `${kind.toUpperCase()} ${terminal}`),
  );
  const counts = [...groupBy(terminals.sort(), (terminal) => terminal)].map(([name, all]) => plural(all.length, name));
  return listOf(counts, 6) || NOTHING;
}

/** The transistors whose widths differ by more than 2%, between a layout and a netlist of equal circuits. */
export function compareWidths(layout: Circuit, netlist: Circuit): string[] {
  const [a, b] = asSchematics(layout, netlist);
  const partners = matchTransistors(a, b, ({ width }) => width) ?? matchTransistors(a, b) ?? [];
  return partners.flatMap((partner, i) => {
    const [{ type, gate, width, x }, wanted] = [a.transistors[i], b.transistors[partner].width];
    if (wanted === 0 || Math.abs(width - wanted) <= 0.02 * wanted) return [];
    const subject = `The ${type.toUpperCase()} transistor ${pinNames(a).has(gate) ? `of ${gate} ` : ''}at x = ${nm(x)}`;
    return [`${subject} is ${nm(width)} wide in the layout, but ${nm(wanted)} in the CDL.`];
  });
}
