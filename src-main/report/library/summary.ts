// What the summaries of the commands on a library have in common.
import { listOf } from '../../base/text.ts';
import { isLele } from '../../db/rules.ts';
import type { CellViolationJson } from '../../db/violation.ts';
import { describeDeck } from '../../formats/rules/describe.ts';
import { pathIn, row } from '../summary.ts';
import type { Line } from '../summary.ts';
import type { InputsJson } from './json.ts';

export const cellLine = ({ cell, message }: Pick<CellViolationJson, 'cell' | 'message'>): string =>
  `${cell}: ${message}`;

export function inputRows({ deck, layers }: Pick<InputsJson, 'deck' | 'layers'>): Line[] {
  const { pins, via, access } = deck.rules;
  const stack = [pins.layer, via.layer, access.layer];
  const known = stack.flatMap(
    (name) => layers?.filter((layer) => layer.name === name && layer.origin !== 'unused number') ?? [],
  );
  const derived = `pins on ${pins.layer}, same-mask spacing ${pins.sameMaskSpacing} nm; ${via.layer} to ${access.direction} ${access.layer}, width ${access.width}, pitch ${access.pitch}`;
  return [
    row('Rules', describeDeck(deck)),
    deck.source === 'derived' && row('', derived),
    deck.source === 'derived' && row('', '"sidewall rules" lists every value with its reason'),
    isLele(pins) && row('Masks', `${pins.masks} on ${pins.layer} (LELE)`),
    known.length > 0 &&
      row('GDSII', known.map(({ name, drawn, origin }) => `${name} on ${drawn} (${origin})`).join(', ')),
  ];
}

type Written = InputsJson & { run: { out: string; removed: string[] } };

export function notesOf({ notes, run: { removed } }: Pick<Written, 'notes' | 'run'>): string[] {
  return removed.length > 0 ? [...notes, `Removed, as outputs of an earlier run: ${listOf(removed)}.`] : notes;
}

/** The command that checks what was written. `more` has the flags for the files beside the LEF. */
export function checkCommand(
  { run, deck, layers, trimErrors }: Written & { trimErrors?: number },
  more: string,
  nativeConflicts: number,
): string {
  // Only the map says where a spacer method's masks are.
  const hasMap =
    more.includes('--gds') && (trimErrors !== undefined || layers?.some(({ origin }) => origin === 'map file'));
  const map = hasMap ? ` --layer-map ${pathIn(run, 'layers.map')}` : '';
  const rules = deck.source === 'file' ? ` --rules ${pathIn(run, 'rules.json')}` : '';
  return `sidewall check --lef ${pathIn(run, 'tech.lef')} ${pathIn(run, 'cells.lef')}${more}${map}${rules}${nativeConflicts > 0 ? ' --allow-native' : ''}`;
}
