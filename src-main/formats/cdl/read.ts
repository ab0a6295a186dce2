// CDL and SPICE subcircuits, each flattened to its transistors.
import type { Pin } from '../../model/cell.ts';
import type { Circuit, Polarity, Transistor } from '../../model/circuit.ts';
import { range, remember } from '../../model/collections.ts';
import { InputError } from '../../model/errors.ts';
import { plural } from '../../model/text.ts';
import { PER_MICRON } from '../../model/units.ts';
import type { Source } from '../source.ts';
import { readNetlist } from './cards.ts';
import type { Card, Netlist, Subcircuit } from './cards.ts';
import { valueOf, withParams } from './values.ts';
import type { Scope } from './values.ts';

const MOST_FINGERS = 100_000;
const lower = (name: string): string => name.toLowerCase();
const keyed = (cards: readonly Card[], ...keys: string[]): Card[] => cards.filter(({ key }) => keys.includes(key));

/** What holds in every subcircuit. */
interface Context extends Netlist {
  globals: Map<string, string>;
  models: Map<string, string>;
  scope: Scope;
  scale: number;
}

/** One use of a subcircuit. */
interface Instance {
  net: (name: string) => string;
  scope: Scope;
  copies: number;
  path: Subcircuit[];
}

interface Flat {
  transistors: Transistor[];
  joins: string[][];
}

/** A size that the netlist does not give is 0. Resistors count as wires; capacitors and diodes are left out. */
export function readCdl(sources: readonly Source[]): Map<string, Circuit> {
  const netlist = readNetlist(sources);
  const { top } = netlist;
  const scope = withParams(new Map(), keyed(top, '.param'));
  const globals = keyed(top, '.global').flatMap(({ words }) => words.map((word) => word.replace(/:[pg]$/i, '')));
  const context: Context = {
    ...netlist,
    scope,
    globals: new Map(globals.map((name) => [lower(name), name])),
    models: new Map(keyed(top, '.model').map(({ words: [name = '', kind = ''] }) => [lower(name), kind])),
    scale: keyed(top, '.option', '.options').reduce((scale, card) => valueOf(card, scope, 'scale') ?? scale, 1),
  };
  return new Map([...netlist.subcircuits.values()].map((cell) => [cell.name, circuitOf(cell, context)]));
}

/** SPICE's names have no case. */
export const circuitNamed = (circuits: ReadonlyMap<string, Circuit>, name: string): Circuit | undefined =>
  circuits.get(name) ?? [...circuits].find(([other]) => lower(other) === lower(name))?.[1];

function circuitOf(cell: Subcircuit, context: Context): Circuit {
  const spellings = new Map([...context.globals, ...cell.ports.map((port) => [lower(port), port] as const)]);
  const outer = [...spellings.values()];
  const flat: Flat = { transistors: [], joins: [] };
  const net = (name: string): string => remember(spellings, lower(name), () => name);
  flatten({ net, scope: scopeIn(cell, context), copies: 1, path: [cell] }, context, flat);

  const joined = new Map<string, string>();
  const root = (name: string): string => (joined.has(name) ? root(joined.get(name)!) : name);
  for (const nets of flat.joins) {
    const [kept, ...others] = nets.map(root).sort((a, b) => Number(outer.includes(b)) - Number(outer.includes(a)));
    for (const other of others) if (other !== kept) joined.set(other, kept);
  }
  const transistors = flat.transistors.map((finger) => ({
    ...finger,
    gate: root(finger.gate),
    left: root(finger.left),
    right: root(finger.right),
  }));
  const used = new Set(transistors.flatMap(({ gate, left, right }) => [gate, left, right]));
  const names = new Set([...cell.ports.map(net), ...outer.filter((name) => used.has(name))]);
  const info = keyed(cell.body, '.pininfo').flatMap(({ words }) => words.map(lower));
  return { pins: [...names].map((name) => ({ name, use: useOf(lower(name), info) })), transistors, islands: [] };
}

function useOf(name: string, info: readonly string[]): Pin['use'] {
  if (info.includes(`${name}:p`)) return 'power';
  if (info.includes(`${name}:g`)) return 'ground';
  if (/^(vdd|vcc|vpwr|vpb|vnw)/.test(name)) return 'power';
  return /^(vss|gnd|vgnd|vnb|vpw)/.test(name) ? 'ground' : 'signal';
}

function scopeIn({ head, body }: Subcircuit, context: Context, call?: Card, caller?: Scope): Scope {
  const given = withParams(new Map(), call ? [call] : [], caller);
  const defaults = [head, ...keyed(body, '.param')].map((card) => ({
    ...card,
    params: new Map([...card.params].filter(([name]) => !given.has(name))),
  }));
  return withParams(new Map([...context.scope, ...given]), defaults);
}

function flatten(instance: Instance, context: Context, flat: Flat): void {
  for (const card of instance.path.at(-1)!.body) {
    const [kind, model] = [card.key[0], lower(card.words.at(-1) ?? '')];
    const child = kind === 'x' && context.subcircuits.get(model.replace(/^\//, ''));
    if (child) flatten(enter(child, card, instance, context), context, flat);
    else if (kind === 'c' || kind === 'd' || (kind === 'x' && /diode|(^|_)cap/.test(model))) continue;
    else if (kind === 'r' || (kind === 'x' && /(^|_)(res|short)/.test(model)))
      flat.joins.push(card.words.slice(0, 2).map(instance.net));
    else if (card.key === '.connect') flat.joins.push(card.words.map(instance.net));
    else if (kind === 'm' || kind === 'x') addFingers(card, instance, context, flat);
    else if (kind !== '.')
      throw new InputError(card.where, `"${card.key}" is no element of a cell.`, 'M, X, R, C and D elements are read.');
  }
}

function enter(child: Subcircuit, card: Card, parent: Instance, context: Context): Instance {
  if (parent.path.includes(child)) throw new InputError(card.where, `${child.name} contains itself.`);
  const nets = card.words.slice(0, -1);
  if (nets.length !== child.ports.length) {
    const cause = `${plural(nets.length, 'net')} for the ${plural(child.ports.length, 'pin')} of ${child.name}.`;
    throw new InputError(card.where, cause, `It is defined at ${child.head.where}.`);
  }
  const ports = new Map(child.ports.map((port, i) => [lower(port), nets[i]]));
  const isGlobal = (name: string): boolean => name === '0' || context.globals.has(lower(name));
  return {
    net: (name) => parent.net(ports.get(lower(name)) ?? (isGlobal(name) ? name : `${card.key}/${name}`)),
    scope: scopeIn(child, context, card, parent.scope),
    copies: parent.copies * (valueOf(card, parent.scope, 'm') ?? 1),
    path: [...parent.path, child],
  };
}

function polarityOf({ key, words, where }: Card, { models }: Context): Polarity {
  if (key[0] === 'm' && words.length < 4)
    throw new InputError(
      where,
      'the transistor is cut short.',
      'Write Mname DRAIN GATE SOURCE [BULK] MODEL W=... L=...',
    );
  const model = words.at(key[0] === 'm' ? Math.min(4, words.length - 1) : -1) ?? '';
  const kind = lower(models.get(lower(model)) ?? model);
  const known = /([np])_?(?:mos|fet|ch)/.exec(kind) ?? (key[0] === 'm' ? /^([np])/.exec(kind) : null);
  if (known && words.length >= 4) return known[1] as Polarity;
  throw new InputError(
    where,
    `"${model}" is ${key[0] === 'x' ? 'no subcircuit, and ' : ''}not known as an N or a P transistor.`,
    `Give the file that defines it too, or add ".MODEL ${model} NMOS" or PMOS.`,
  );
}

function addFingers(card: Card, { net, scope, copies }: Instance, context: Context, { transistors }: Flat): void {
  const type = polarityOf(card, context);
  const [left, gate, right] = card.words.slice(0, 3).map(net);
  const size = (...names: string[]): number => {
    const value = (valueOf(card, scope, ...names) ?? 0) * context.scale;
    // No transistor measures a millimetre: such a netlist is in µm.
    return value * PER_MICRON * (value >= 1e-3 ? 1 : 1e6);
  };
  const fingers = valueOf(card, scope, 'nf') ?? 1;
  const count = fingers * copies * (valueOf(card, scope, 'm', 'mult') ?? 1);
  if (!Number.isInteger(count) || transistors.length + count > MOST_FINGERS) {
    const remedy = `m and nf are whole numbers, and a cell has at most ${plural(MOST_FINGERS, 'finger')}.`;
    throw new InputError(card.where, `it makes ${count} fingers.`, remedy);
  }
  const [width, length] = [Math.round(size('w', 'wgaa') / fingers), Math.round(size('l'))];
  for (const finger of range(count).map(() => ({ type, gate, left, right, width, length, x: 0 })))
    transistors.push(finger);
}
