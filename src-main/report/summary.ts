// The parts of a summary. Each makes the text that it is given safe to print.
import { count } from '../base/text.ts';
import { VERDICT_TITLES, waivedText, waiverText } from '../db/verdict.ts';
import type { Judgement } from '../db/verdict.ts';
import { oneLine, paint } from './terminal.ts';

export type Line = string | false;

const MAX_LISTED = 5;
export const MAX_FINDINGS = 20;

/** What was done, and how long it took. */
export const heading = (text: string): string => paint('bold', `${oneLine(text)} in ${process.uptime().toFixed(1)} s`);

const COLORS = { clean: 'green', findings: 'yellow', failed: 'red' } as const;

/** What a summary leads with. `why` gives the verdict's grounds in a few words. */
export const verdictLine = ({ verdict }: Judgement, why: string): string =>
  paint(['bold', COLORS[verdict]], `${VERDICT_TITLES[verdict]}: ${oneLine(why)}`);

/** What a verdict does not cover. It is shown even under --quiet. */
export const reservations = ({ unchecked, unusedWaivers }: Judgement): Line[] => [
  block('yellow', 'Not checked', unchecked, Infinity),
  block('yellow', 'Waivers that match nothing', unusedWaivers.map(waiverText), Infinity),
];

/** For the part of a summary that lists violations. */
export const judgementBlocks = (judgement: Judgement): Line[] => [
  block('yellow', 'Waived', judgement.waived.map(waivedText)),
  ...reservations(judgement),
];

export const row = (label: string, text: string): string => `  ${paint('dim', label.padEnd(12))}${oneLine(text)}`;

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

export const nextBlock = (steps: readonly Line[]): Line =>
  block(
    'bold',
    'Next',
    steps.filter((step) => step !== false),
  );
