import { groupBy, remember, unique } from '../../../base/collections.ts';
import { toNm } from '../../../base/units.ts';
import type { Circuit, Port } from '../../../db/circuit.ts';
import { molRules } from '../model.ts';

/** Without `ports`, its pins are its ports. */
interface Subcircuit {
  name: string;
  circuit: Circuit;
  ports?: readonly Port[];
}

/** A circuit does not know which way its signals go. */
const PIN_INFO = { signal: 'B', power: 'P', ground: 'G' };

const lower = ({ name }: { name: string }): string => name.toLowerCase();

/** One line for each finger, with its bulk on the supply. A pin that is no port is a global net. */
export function writeCdl(cells: readonly Subcircuit[], finPitch = molRules().finPitch): string {
  const globals = cells.flatMap(({ circuit: { pins }, ports = pins }) =>
    pins.filter((pin) => !ports.map(lower).includes(lower(pin))).map(({ name }) => name),
  );
  return [
    '* Written by Sidewall.\n',
    ...(globals.length > 0 ? [`.GLOBAL ${unique(globals).join(' ')}\n`] : []),
    ...cells.map((cell) => subcircuit(cell, finPitch)),
  ].join('\n');
}

/** Of these names, those that SPICE would take for something else: it has no escapes, and no case. */
export const namesUnfitForSpice = (named: readonly { name: string }[]): string[] =>
  [...groupBy(named, lower).values()].flatMap((alike) =>
    alike.flatMap(({ name }) => (alike.length > 1 || /[\s;=]|^\$/.test(name) ? name : [])),
  );

function subcircuit({ name, circuit: { pins, transistors }, ports = pins }: Subcircuit, finPitch: number): string {
  const alike = <T extends { name: string }>(list: readonly T[], one: { name: string }): T | undefined =>
    list.find((other) => other.name === one.name) ?? list.find((other) => lower(other) === lower(one));
  const names = new Map(pins.map((pin) => [pin.name, (alike(ports, pin) ?? pin).name]));
  const taken = new Set([...pins, ...ports].map(lower));
  const infoOf = (port: Port): string =>
    `${port.name}:${port.direction ?? PIN_INFO[alike(pins, port)?.use ?? 'signal']}`;
  let inner = 0;
  const fresh = (): string => (taken.has(`net${++inner}`) ? fresh() : `net${inner}`);
  const supply = (use: string): string => pins.find((pin) => pin.use === use)?.name ?? ` ${use}`;
  const fingers = transistors.map(({ type, left, gate, right, width, length }, i) => {
    const nets = [left, gate, right, supply(type === 'p' ? 'power' : 'ground')].map((net) =>
      remember(names, net, fresh),
    );
    const fins = Math.max(1, Math.round(width / finPitch));
    return `M${i + 1} ${nets.join(' ')} ${type.toUpperCase()}MOS W=${toNm(width)}n L=${toNm(length)}n nfin=${fins}`;
  });
  return [
    ['.SUBCKT', name, ...ports.map((port) => port.name)].join(' '),
    ['*.PININFO', ...ports.map(infoOf)].join(' '),
    ...fingers,
    '.ENDS\n',
  ].join('\n');
}
