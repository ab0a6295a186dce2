// CDL and SPICE subcircuits, each flattened to its transistors.
import { groupBy, remember } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { count, plural } from '../../base/text.ts';
import { PER_MICRON } from '../../base/units.ts';
import type { Pin } from '../../db/cell.ts';
import { PORT_DIRECTIONS } from '../../db/circuit.ts';
import type { Polarity, Port, Schematic, Transistor } from '../../db/circuit.ts';
import type { Source } from '../source.ts';
import { checkHierarchy, childOf, readNetlist } from './netlist.ts';
import type { Card, Netlist, Subcircuit } from './netlist.ts';
import { NO_PARAMS, valueOf, withParams } from './values.ts';
import type { Scope } from './values.ts';

/** Over the whole netlist, the fingers that `m` and `nf` add. */
const MAX_ADDED_FINGERS = 1_000_000;
const MAX_SIZE = 1e6 * PER_MICRON;
const TRANSISTOR_FORM = 'Write Mname DRAIN GATE SOURCE [BULK] MODEL W=... L=...';

const lower = (name: string): string => name.toLowerCase();
const keyed = (cards: readonly Card[], ...keys: string[]): Card[] => cards.filter(({ key }) => keys.includes(key));
const paramsOf = (cards: readonly Card[]): [string, string][] => cards.flatMap(({ params }) => [...params]);

/** What holds in every subcircuit. */
interface Context extends Netlist {
  globals: Map<string, string>;
  models: Map<string, string>;
  scope: Scope;
  scale: number;
  addedFingers: number;
}

/** One use of a subcircuit. */
interface Instance {
  cell: Subcircuit;
  net: (name: string) => string;
  scope: Scope;
  copies: number;
}

interface Flat {
  transistors: Transistor[];
  joins: string[][];
}

/** A size that the netlist does not give is 0. Resistors count as wires; capacitors and diodes are left out. */
export function readCdl(sources: readonly Source[]): Map<string, Schematic> {
  const netlist = readNetlist(sources);
  checkHierarchy(netlist);
  const { top } = netlist;
  const scope = withParams(NO_PARAMS, paramsOf(keyed(top, '.param')));
  const globals = keyed(top, '.global').flatMap(({ words }) => words.map((word) => word.replace(/:[pg]$/i, '')));
  const context: Context = {
    ...netlist,
    scope,
    globals: new Map(globals.map((name) => [lower(name), name])),
    models: new Map(keyed(top, '.model').map(({ words: [name = '', kind = ''] }) => [lower(name), kind])),
    scale: keyed(top, '.option', '.options').reduce((scale, card) => valueOf(card, scope, 'scale') ?? scale, 1),
    addedFingers: 0,
  };
  return new Map([...netlist.subcircuits.values()].map((cell) => [cell.name, circuitOf(cell, context)]));
}

/** A function that finds a circuit by name. SPICE's names have no case. */
export function circuitFinder(circuits: ReadonlyMap<string, Schematic>): (name: string) => Schematic | undefined {
  const byName = new Map([...circuits].map(([name, circuit]) => [lower(name), circuit]));
  return (name) => byName.get(lower(name));
}

function circuitOf(cell: Subcircuit, context: Context): Schematic {
  const spellings = new Map(cell.ports.map((port) => [lower(port), port]));
  const ports = new Set(spellings.keys());
  const isOuter = (name: string): boolean => ports.has(lower(name)) || context.globals.has(lower(name));
  const flat: Flat = { transistors: [], joins: [] };
  const net = (name: string): string =>
    remember(spellings, lower(name), () => context.globals.get(lower(name)) ?? name);
  flatten({ cell, net, scope: scopeIn(cell, context), copies: 1 }, context, flat);

  const root = joinedNets(flat.joins, isOuter);
  const used = new Set<string>();
  for (const finger of flat.transistors)
    for (const end of ['gate', 'left', 'right'] as const) used.add((finger[end] = root(finger[end])));
  const names = new Set([...cell.ports.map(net), ...[...used].filter(isOuter)]);
  const info = new Set(keyed(cell.body, '.pininfo').flatMap(({ words }) => words.map(lower)));
  const pins = [...names].map((name) => ({ name, use: useOf(lower(name), info) }));
  const portOf = (name: string): Port => ({
    name,
    direction: PORT_DIRECTIONS.find((letter) => info.has(lower(`${name}:${letter}`))),
  });
  const ties = [...groupBy(names, root).values()].filter((tied) => tied.length > 1);
  return { pins, ties, ports: cell.ports.map(portOf), transistors: flat.transistors, islands: [] };
}

/** A function that gives one name to all nets that are joined: an outer one, if there is one. */
function joinedNets(joins: readonly string[][], isOuter: (name: string) => boolean): (name: string) => string {
  const joined = new Map<string, string>();
  const root = (name: string): string => {
    const path = [];
    for (; joined.has(name); name = joined.get(name)!) path.push(name);
    for (const step of path) joined.set(step, name);
    return name;
  };
  for (const nets of joins) {
    const roots = nets.map(root);
    const kept = roots.find(isOuter) ?? roots[0];
    for (const other of roots) if (other !== kept) joined.set(other, kept);
  }
  return root;
}

function useOf(name: string, info: ReadonlySet<string>): Pin['use'] {
  if (info.has(`${name}:p`)) return 'power';
  if (info.has(`${name}:g`)) return 'ground';
  if (/^(vdd|vcc|vpwr|vpb|vnw)/.test(name)) return 'power';
  return /^(vss|gnd|vgnd|vnb|vpw)/.test(name) ? 'ground' : 'signal';
}

/** What the call gives overrides the subcircuit's own defaults, and those the netlist's. */
function scopeIn({ head, body }: Subcircuit, context: Context, call?: Card, caller?: Scope): Scope {
  const defaults = paramsOf([head, ...keyed(body, '.param')]).filter(([name]) => !call?.params.has(name));
  return withParams(withParams(context.scope, call?.params ?? [], caller), defaults);
}

function flatten(instance: Instance, context: Context, flat: Flat): void {
  for (const written of instance.cell.body) {
    const child = childOf(written, context);
    const card = byPosition(written, child);
    const [kind, model] = [card.key[0], lower(card.words.at(-1) ?? '')];
    if (child) flatten(enter(child, card, instance, context), context, flat);
    else if (kind === 'c' || kind === 'd' || (kind === 'x' && /diode|(^|_)cap/.test(model))) continue;
    else if (kind === 'r' || (kind === 'x' && /(^|_)(res|short)/.test(model)))
      flat.joins.push(endsOfResistor(card).map(instance.net));
    else if (card.key === '.connect') flat.joins.push(card.words.map(instance.net));
    else if (kind === 'm' || kind === 'x') addFingers(card, instance, context, flat);
    else if (kind !== '.')
      throw new InputError(card.where, `"${card.key}" is no element of a cell.`, 'M, X, R, C and D elements are read.');
  }
}

/** A call that connects by name, with its nets in the order of the pins. A pin that it leaves out is not connected. */
function byPosition(card: Card, child: Subcircuit | undefined): Card {
  const { key, words, where, pins } = card;
  if (!pins) return card;
  const isTransistor = pins.has('g');
  const ports = child?.ports.map(lower) ?? (isTransistor ? ['d', 'g', 's'] : [...pins.keys()]);
  const params = [...pins].filter(([name]) => !ports.includes(name));
  const stray = child && params.find(([name]) => name !== 'm' && !child.head.params.has(name));
  if (stray)
    throw new InputError(where, `${child.name} has no pin ${stray[0]}.`, `It is defined at ${child.head.where}.`);
  const misplaced = 'a call with $PINS has only the name of its subcircuit before that.';
  if (words.length !== 1) throw new InputError(where, misplaced, 'Write Xname SUBCIRCUIT $PINS PIN=NET...');
  const nets = ports.map((port) => pins.get(port) ?? `${key}/${port}`);
  return { ...card, words: [...nets, ...words], params: new Map([...card.params, ...params]) };
}

function endsOfResistor({ words, where }: Card): string[] {
  if (words.length < 2) throw new InputError(where, 'the resistor is cut short.', 'Write Rname NET NET VALUE.');
  return words.slice(0, 2);
}

function enter(child: Subcircuit, card: Card, parent: Instance, context: Context): Instance {
  const nets = card.words.slice(0, -1);
  if (nets.length !== child.ports.length) {
    const cause = `${plural(nets.length, 'net')} for the ${plural(child.ports.length, 'pin')} of ${child.name}.`;
    throw new InputError(card.where, cause, `It is defined at ${child.head.where}.`);
  }
  const ports = new Map(child.ports.map((port, i) => [lower(port), nets[i]]));
  const isGlobal = (name: string): boolean => name === '0' || context.globals.has(lower(name));
  return {
    cell: child,
    net: (name) => parent.net(ports.get(lower(name)) ?? (isGlobal(name) ? name : `${card.key}/${name}`)),
    scope: scopeIn(child, context, card, parent.scope),
    copies: parent.copies * (valueOf(card, parent.scope, 'm') ?? 1),
  };
}

function polarityOf({ key, words, where }: Card, { models }: Context): Polarity {
  if (key[0] === 'm' && words.length < 4) throw new InputError(where, 'the transistor is cut short.', TRANSISTOR_FORM);
  const model = words.at(key[0] === 'm' ? Math.min(4, words.length - 1) : -1) ?? '';
  const kind = lower(models.get(lower(model)) ?? model);
  const known = /([np])_?(?:mos|fet|ch)/.exec(kind) ?? (key[0] === 'm' ? /^([np])/.exec(kind) : null);
  if (known && words.length >= 4) return known[1] as Polarity;
  const cause = `"${model}" is ${key[0] === 'x' ? 'no subcircuit, and ' : ''}not known as an N or a P transistor.`;
  throw new InputError(where, cause, `Give the file that defines it too, or add ".MODEL ${model} NMOS" or PMOS.`);
}

function addFingers(card: Card, { net, scope, copies }: Instance, context: Context, { transistors }: Flat): void {
  const type = polarityOf(card, context);
  const [left, gate, right] = card.words.slice(0, 3).map(net);
  const size = (...names: string[]): number => {
    const value = (valueOf(card, scope, ...names) ?? 0) * context.scale;
    // No transistor measures a millimetre: such a netlist is in µm.
    const length = value * PER_MICRON * (value >= 1e-3 ? 1 : 1e6);
    if (length <= MAX_SIZE) return length;
    throw new InputError(card.where, `${names[0]} is more than a metre.`, 'Give it a unit, as in 90n.');
  };
  const perDevice = valueOf(card, scope, 'nf') ?? 1;
  const fingers = perDevice * copies * (valueOf(card, scope, 'm', 'mult') ?? 1);
  if (!Number.isInteger(fingers) || fingers < 1)
    throw new InputError(card.where, `it makes ${fingers} fingers.`, 'm and nf are whole numbers.');
  context.addedFingers += fingers - 1;
  if (context.addedFingers > MAX_ADDED_FINGERS) {
    const remedy = `The limit on what m and nf add to a netlist is ${count(MAX_ADDED_FINGERS)}.`;
    throw new InputError(card.where, `it makes ${fingers} fingers.`, remedy);
  }
  const [width, length] = [Math.round(size('w', 'wgaa') / perDevice), Math.round(size('l'))];
  for (let i = 0; i < fingers; i++) transistors.push({ type, gate, left, right, width, length, x: 0 });
}
