// What a command prints when it is done, and the parts that this is made of. Each makes its text safe to print.
import { join } from 'node:path';
import { compact } from '../base/collections.ts';
import { count } from '../base/text.ts';
import { VERDICT_TITLES, waivedText, waiverText } from '../db/verdict.ts';
import type { Judgement } from '../db/verdict.ts';
import { oneLine, paint, quoted } from './terminal.ts';

export type Line = string | false;

const MAX_LISTED = 5;
export const MAX_VIOLATIONS = 20;

/** The summary of a command that has a verdict, from top to bottom. Whatever is `false` or empty is left out. */
export interface Summary {
  judgement: Judgement;
  /** Why it has that verdict, in a few words. */
  grounds: string;
  /** What was done. The time that it took is added. */
  heading?: string;
  /** Each made by `row`. */
  rows: Line[];
  /** Each made by `block`. */
  blocks: Line[];
  notes: readonly string[];
  /** What the user can do next. */
  next: Line[];
}

export const summaryLines = ({ judgement, grounds, heading, rows, blocks, notes, next }: Summary): Line[] => [
  verdictLine(judgement, grounds),
  heading !== undefined && paint('bold', `${oneLine(heading)} in ${process.uptime().toFixed(1)} s`),
  ...rows,
  ...blocks,
  block('yellow', 'Waived', judgement.waived.map(waivedText)),
  ...reservations(judgement),
  notesBlock(notes),
  nextBlock(next),
];

const COLORS = { clean: 'green', findings: 'yellow', failed: 'red' } as const;

export const verdictLine = ({ verdict }: Judgement, grounds: string): string =>
  paint(['bold', COLORS[verdict]], `${VERDICT_TITLES[verdict]}: ${oneLine(grounds)}`);

/** What a verdict does not cover. It is shown even under --quiet. */
export const reservations = ({ unchecked, unusedWaivers }: Judgement): Line[] => [
  block('yellow', 'Not checked', unchecked, Infinity),
  block('yellow', 'Waivers that match nothing', unusedWaivers.map(waiverText), Infinity),
];

export const pathIn = ({ out }: { out: string }, name: string): string => quoted(join(out, name));

export const row = (label: string, text: string): string => `  ${paint('dim', label.padEnd(12))}${oneLine(text)}`;

/** A list under a title, cut off after `most` items. */
export function block(
  style: 'red' | 'yellow' | 'bold',
  title: string,
  items: readonly string[],
  most = MAX_LISTED,
): Line {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `and ${count(items.length - most)} more`] : items;
  return items.length > 0 && `\n${paint(style, title)}\n${shown.map((item) => `  ${oneLine(item)}`).join('\n')}`;
}

export const notesBlock = (notes: readonly string[]): Line => block('yellow', 'Notes', notes, Infinity);

export const nextBlock = (steps: readonly Line[]): Line => block('bold', 'Next', compact(steps));
