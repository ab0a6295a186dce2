// The parts of a summary.
import { count } from '../../model/text.ts';
import { paint, printable } from './terminal.ts';

export type Line = string | false;

const MAX_LISTED = 5;
export const MAX_FINDINGS = 20;

export const row = (label: string, text: string): string => `  ${paint('dim', label.padEnd(12))}${printable(text)}`;

export function block(title: string, items: readonly string[], most = MAX_LISTED): Line {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `and ${count(items.length - most)} more`] : items;
  return items.length > 0 && `\n${title}\n${shown.map((item) => `  ${printable(item)}`).join('\n')}`;
}
