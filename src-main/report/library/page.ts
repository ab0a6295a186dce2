// What the page of every command on a library says of its inputs.
import type { Content } from '../../base/markup.ts';
import { listOf } from '../../base/text.ts';
import { describeDeck } from '../../formats/rules/describe.ts';
import { ruleRows } from '../../formats/rules/write.ts';
import { code, section, table } from '../parts.ts';
import type { InputsJson, DeckJson } from './json.ts';

export const subtitleOf = ({ files, deck }: Pick<InputsJson, 'files' | 'deck'>): string[] => [
  listOf(files, 4),
  `rules: ${describeDeck(deck)}`,
];

export function rulesSection(deck: DeckJson): Content {
  const derived = deck.source === 'derived';
  const rows = ruleRows(deck.rules).map(([key, value]) => [
    code(key),
    value.replaceAll('"', ''),
    ...(derived ? [deck.reasons[key]] : []),
  ]);
  const lead = `The deck is ${describeDeck(deck)}. Lengths are in nm.`;
  return section('Rules', table(['Rule', 'Value', ...(derived ? ['Why'] : [])], rows), lead);
}
