// The truth table of a cell, with its transistors taken as switches.
import { groupBy, range, uniqueBy } from '../../../base/collections.ts';
import type { Schematic } from '../../../db/circuit.ts';
import type { LogicCell } from '../model.ts';

/** A column for each output, with 0, 1 or Z for each row. Input `i` is bit `i` of a row's number. */
export interface TruthTable {
  inputs: number;
  columns: string[];
}

/** It conducts while its gate has the level `on`. A resistor has no gate. */
interface Switch {
  from: string;
  to: string;
  gate?: string;
  on: Level;
}

type Level = 0 | 1;
type Levels = Map<string, Level>;

const MAX_INPUTS = 10;
const lower = (name: string): string => name.toLowerCase();

/** Undefined if the inputs do not settle every output, as in a cell that holds a state, or if there are too many. */
export function truthTable(pins: LogicCell['pins'], schematic: Schematic): TruthTable | undefined {
  const switches = switchesOf(schematic);
  const supplies = [...schematic.pins, ...pins].flatMap(({ name, use }): [string, Level][] =>
    use === 'signal' ? [] : [[lower(name), use === 'power' ? 1 : 0]],
  );
  const signals = pins.filter(({ use }) => use === 'signal');
  if (!signals.every(({ name }) => schematic.pins.some((pin) => lower(pin.name) === lower(name)))) return undefined;
  const isOutput = ({ name, direction }: LogicCell['pins'][number]): boolean => {
    const stated = schematic.ports.find((port) => lower(port.name) === lower(name))?.direction;
    return direction ? direction === 'output' : stated !== 'I' && switches.has(lower(name));
  };
  const [inputs, outputs] = [false, true].map((wanted) =>
    signals.filter((pin) => isOutput(pin) === wanted).map(({ name }) => lower(name)),
  );
  if (outputs.length === 0 || inputs.length > MAX_INPUTS) return undefined;

  const columns = outputs.map(() => '');
  for (const row of range(2 ** inputs.length)) {
    const sources: Levels = new Map([
      ...supplies,
      ...inputs.map((net, i) => [net, ((row >> i) & 1) as Level] as const),
    ]);
    const values = settle(switches, sources, outputs);
    if (!values) return undefined;
    values.forEach((value, i) => (columns[i] += value));
  }
  return { inputs: inputs.length, columns };
}

/** By net, the switches that lead away from it. */
function switchesOf({ transistors, ties }: Schematic): Map<string, Switch[]> {
  const all = [
    ...transistors.map(({ type, gate, left, right }): Switch => ({
      from: lower(left),
      to: lower(right),
      gate: lower(gate),
      on: type === 'n' ? 1 : 0,
    })),
    ...ties.flatMap(([first, ...others]) => others.map((to): Switch => ({ from: lower(first), to: lower(to), on: 1 }))),
  ];
  const bothWays = uniqueBy(all, (one) => JSON.stringify(one)).flatMap((one) => [
    one,
    { ...one, from: one.to, to: one.from },
  ]);
  return groupBy(bothWays, ({ from }) => from);
}

/** A net takes a level once closed switches join it to a source of that level. An output must then be safe from the other. */
function settle(switches: Map<string, Switch[]>, sources: Levels, outputs: readonly string[]): string[] | undefined {
  const levels = new Map(sources);
  const reached = (level: Level, ifUnknown: boolean): Set<string> => {
    const nets = new Set([...sources.keys()].filter((net) => sources.get(net) === level));
    for (const net of nets)
      for (const { to, gate, on } of switches.get(net) ?? []) {
        const conducts = gate === undefined || (levels.has(gate) ? levels.get(gate) === on : ifUnknown);
        if (conducts && !sources.has(to)) nets.add(to);
      }
    return nets;
  };
  for (let known = 0; known < levels.size;) {
    known = levels.size;
    for (const level of [0, 1] as const)
      for (const net of reached(level, false)) if (!levels.has(net)) levels.set(net, level);
  }
  const [low, high] = [reached(0, true), reached(1, true)];
  const values = outputs.map((net) => {
    if (!low.has(net) && !high.has(net)) return 'Z';
    return low.has(net) && high.has(net) ? undefined : levels.get(net)?.toString();
  });
  return values.every((value) => value !== undefined) ? values : undefined;
}
