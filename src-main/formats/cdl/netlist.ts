// The statements of a CDL or SPICE file, its subcircuits, and which of them contain which.
import { InputError } from '../../base/errors.ts';
import { count } from '../../base/text.ts';
import { byteText, decode } from '../source.ts';
import type { Source } from '../source.ts';

/** One statement, with its continuation lines. */
export interface Card {
  where: string;
  /** The first word, in lower case. */
  key: string;
  /** The other words, but for the parameters. */
  words: string[];
  /** By name in lower case. */
  params: Map<string, string>;
  /** What follows $PINS in a call that connects by name: the net of each pin, by its name in lower case. */
  pins?: Map<string, string>;
}

export interface Subcircuit {
  name: string;
  ports: string[];
  head: Card;
  body: Card[];
}

export interface Netlist {
  /** By name in lower case. */
  subcircuits: Map<string, Subcircuit>;
  /** The statements outside them, and those that hold everywhere. */
  top: Card[];
}

/** CDL hides these from SPICE in comments. */
const DIRECTIVE = /^\*\.(pininfo|global|connect)\s/i;
const PIN_LISTS = ['.pininfo', '.global', '.connect'];
const EVERYWHERE = ['.global', '.model', '.option', '.options'];
/** Both branches would be read. */
const CONDITIONAL = /^\.(if|elseif|else|endif)\b/;
/** A run of plain characters, a quoted or braced expression, or a quote or brace on its own. */
const TOKEN = /[^\s'"{]+|'[^']*'|"[^"]*"|\{[^{}]*\}|\S/g;

/** Spaces separate words, but not those inside an expression or around "=". */
function wordsOf(text: string): string[] {
  const words: string[] = [];
  let [end, goesOn] = [-1, false];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (words.length > 0 && (index === end || goesOn || token[0] === '=')) words[words.length - 1] += token;
    else words.push(token);
    [end, goesOn] = [index + token.length, token.endsWith('=')];
  }
  return words;
}

function cardOf(where: string, text: string): Card {
  const [key, ...rest] = wordsOf(text);
  const card: Card = { where, key: key.toLowerCase(), words: [], params: new Map() };
  if (CONDITIONAL.test(card.key))
    throw new InputError(where, `${key} is not followed.`, 'Keep the branch that applies, and remove the rest.');
  // An extractor's annotation may have several numbers, as $T=0 0 0 0 has.
  let inAnnotation = false;
  for (const word of rest) {
    const [, name, value] = /^([^=]+)=(.*)$/.exec(word) ?? [];
    inAnnotation = name ? name[0] === '$' : inAnnotation && !Number.isNaN(Number(word));
    if (name) ((!inAnnotation && card.pins) || card.params).set(name.toLowerCase(), value);
    else if (/^\$pins$/i.test(word)) card.pins ??= new Map();
    else if (!inAnnotation && !/^(\/|params?:)$/i.test(word)) card.words.push(word);
  }
  if (PIN_LISTS.includes(card.key) && card.params.size > 0)
    throw new InputError(where, `${key} takes no parameters.`, 'If they continue an earlier line, move them up to it.');
  return card;
}

function cardsOf(source: Source): Card[] {
  const statements: [where: string, lines: string[]][] = [];
  let goesOn = false;
  for (const [i, raw] of byteText(source, 'CDL').split('\n').entries()) {
    let line = decode(raw).trim();
    if (DIRECTIVE.test(line)) line = line.slice(1);
    // A $ that starts a name, as in the nets that extractors number, is no comment.
    line = line.replace(/^[*$].*|^\/\/.*|;.*|\s\$(?!\d|\w+=|pins(\s+[^\s=]+\s*=|\s*\\?$)).*/i, '').trim();
    const isContinued = goesOn || line.startsWith('+');
    goesOn = /(^|\s)\\$/.test(line);
    if (goesOn) line = line.slice(0, -1);
    if (isContinued && statements.length > 0) statements.at(-1)![1].push(line.replace(/^\+/, ''));
    else if (line) statements.push([`${source.name}:${i + 1}`, [line]]);
  }
  return statements.map(([where, lines]) => cardOf(where, lines.join(' ')));
}

const textOf = ({ ports, body }: Subcircuit): string =>
  JSON.stringify([ports, body.map(({ key, words, params, pins = [] }) => [key, words, [...params], [...pins]])]);

function define({ subcircuits }: Netlist, subcircuit: Subcircuit): void {
  const earlier = subcircuits.get(subcircuit.name.toLowerCase());
  if (earlier && textOf(earlier) !== textOf(subcircuit)) {
    const cause = `${subcircuit.name} is defined differently at ${earlier.head.where}.`;
    throw new InputError(subcircuit.head.where, cause, 'Keep one of the two.');
  }
  subcircuits.set(subcircuit.name.toLowerCase(), subcircuit);
}

export function readNetlist(sources: readonly Source[]): Netlist {
  const netlist: Netlist = { subcircuits: new Map(), top: [] };
  for (const source of sources) {
    const cards = cardsOf(source);
    if (!cards.some(({ key }) => key === '.subckt'))
      throw new InputError(source.name, 'it has no .SUBCKT.', "Give the library's CDL or SPICE netlist.");
    const open: Subcircuit[] = [];
    for (const card of cards) {
      if (card.key === '.subckt') {
        const [name, ...ports] = card.words;
        if (!name) throw new InputError(card.where, '.SUBCKT has no name.', 'Write .SUBCKT NAME PIN...');
        open.push({ name, ports, head: card, body: [] });
      } else if (card.key === '.ends') {
        if (open.length === 0) throw new InputError(card.where, '.ENDS has no .SUBCKT before it.');
        define(netlist, open.pop()!);
      } else if (open.length === 0 || EVERYWHERE.includes(card.key)) netlist.top.push(card);
      else open.at(-1)!.body.push(card);
    }
    const unended = open.pop();
    if (unended)
      throw new InputError(unended.head.where, `${unended.name} has no .ENDS.`, 'Check that the file is whole.');
  }
  return netlist;
}

const MAX_DEPTH = 64;
/** Over the whole netlist, the elements that flattening brings in from inner subcircuits. */
const MAX_INHERITED = 1_000_000;
const CELLS_ONLY = 'Give the netlist of the cells alone.';

/** The subcircuit that a statement is an instance of, if any. */
export const childOf = ({ key, words }: Card, { subcircuits }: Netlist): Subcircuit | undefined =>
  key[0] === 'x' ? subcircuits.get((words.at(-1) ?? '').toLowerCase().replace(/^\//, '')) : undefined;

interface Extent {
  elements: number;
  depth: number;
}

/** Counts before anything is flattened, so that a refusal is quick. */
export function checkHierarchy(netlist: Netlist): void {
  const extents = new Map<Subcircuit, Extent>();
  let inherited = 0;
  const measure = (cell: Subcircuit, outer: readonly Subcircuit[]): Extent => {
    const path = [...outer, cell];
    const extent = { elements: cell.body.length, depth: 1 };
    for (const card of cell.body) {
      const child = childOf(card, netlist);
      if (!child) continue;
      if (path.includes(child)) throw new InputError(card.where, `${child.name} contains itself.`);
      const inner = extents.get(child) ?? (path.length < MAX_DEPTH ? measure(child, path) : undefined);
      if (!inner || path.length + inner.depth > MAX_DEPTH)
        throw new InputError(card.where, `subcircuits are nested more than ${MAX_DEPTH} deep, the limit.`, CELLS_ONLY);
      extent.elements += inner.elements;
      extent.depth = Math.max(extent.depth, inner.depth + 1);
      inherited += inner.elements;
      if (inherited > MAX_INHERITED) {
        const cause = `the instances come to more than ${count(MAX_INHERITED)} elements, the limit.`;
        throw new InputError(card.where, cause, CELLS_ONLY);
      }
    }
    extents.set(cell, extent);
    return extent;
  };
  for (const cell of netlist.subcircuits.values()) if (!extents.has(cell)) measure(cell, []);
}
