// What the summaries of the commands on a library have in common.
import { join } from 'node:path';
import { listOf } from '../../base/text.ts';
import { describeDeck } from '../../formats/rules/write.ts';
import { notesBlock, row } from '../summary.ts';
import type { Line } from '../summary.ts';
import { quoted } from '../terminal.ts';
import type { Basis, FindingJson } from './json.ts';

export const findingLine = ({ cell, message }: FindingJson): string => `${cell}: ${message}`;

export function provenance({ deck, layers }: Pick<Basis, 'deck' | 'layers'>): Line[] {
  const { pins, via, access } = deck.rules;
  const stack = [pins.layer, via.layer, access.layer];
  const known = stack.flatMap(
    (name) => layers?.filter((layer) => layer.name === name && layer.origin !== 'unused number') ?? [],
  );
  return [
    row('Rules', describeDeck(deck)),
    deck.source === 'derived' &&
      row(
        '',
        `pins on ${pins.layer}, same-mask spacing ${pins.sameMaskSpacing} nm; ${via.layer} to ${access.direction} ${access.layer}, width ${access.width}, pitch ${access.pitch}`,
      ),
    deck.source === 'derived' && row('', '"sidewall rules" lists every value with its reason'),
    known.length > 0 &&
      row('GDSII', known.map(({ name, drawn, origin }) => `${name} on ${drawn} (${origin})`).join(', ')),
  ];
}

type Written = Basis & { run: { out: string; removed: string[] } };

export const pathIn = ({ out }: { out: string }, name: string): string => quoted(join(out, name));

export function notesOf({ notes, run: { removed } }: Pick<Written, 'notes' | 'run'>): Line {
  const gone = removed.length > 0 ? [`Removed, as outputs of an earlier run: ${listOf(removed)}.`] : [];
  return notesBlock([...notes, ...gone]);
}

export function checkCommand({ run, deck, layers }: Written, more: string, nativeConflicts: number): string {
  const map =
    more.includes('--gds') && layers?.some(({ origin }) => origin === 'map file')
      ? ` --layer-map ${pathIn(run, 'layers.map')}`
      : '';
  const rules = deck.source === 'file' ? ` --rules ${pathIn(run, 'rules.json')}` : '';
  return `sidewall check --lef ${pathIn(run, 'tech.lef')} ${pathIn(run, 'cells.lef')}${more}${map}${rules}${nativeConflicts > 0 ? ' --allow-native' : ''}`;
}
