// The statements of a CDL or SPICE file, and its subcircuits.
import { InputError } from '../../model/errors.ts';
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
const EVERYWHERE = ['.global', '.model', '.option', '.options'];
const WORD = /(?:'[^']*'|"[^"]*"|\{[^}]*\}|\S)+/g;

function cardOf(where: string, text: string): Card {
  const [key, ...rest] = text.replace(/\s*=\s*/g, '=').match(WORD)!;
  const card: Card = { where, key: key.toLowerCase(), words: [], params: new Map() };
  for (const word of rest) {
    const [, name, value] = /^([^=]+)=(.*)$/.exec(word) ?? [];
    if (name) card.params.set(name.toLowerCase(), value);
    else if (!/^(\/|params?:)$/i.test(word)) card.words.push(word);
  }
  return card;
}

function cardsOf(source: Source): Card[] {
  const statements: [where: string, text: string][] = [];
  for (const [i, raw] of byteText(source, 'CDL').split('\n').entries()) {
    let line = decode(raw).trim();
    if (DIRECTIVE.test(line)) line = line.slice(1);
    // A $ that starts a name, as in the nets that extractors number, is no comment.
    line = line.replace(/^[*$].*|^\/\/.*|;.*|\s\$(?!\d|\w+=).*/, '').trim();
    const last = statements.at(-1);
    if (line.startsWith('+') && last) last[1] += ` ${line.slice(1)}`;
    else if (last?.[1].endsWith(' \\')) last[1] = last[1].slice(0, -1) + line;
    else if (line) statements.push([`${source.name}:${i + 1}`, line]);
  }
  return statements.map(([where, text]) => cardOf(where, text));
}

const textOf = ({ ports, body }: Subcircuit): string =>
  JSON.stringify([ports, body.map(({ key, words, params }) => [key, words, [...params]])]);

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
