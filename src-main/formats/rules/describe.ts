// What a deck is called, wherever it is shown.
import { originOfDeck } from '../../db/rules.ts';
import type { Deck } from '../../db/rules.ts';

type Named = Pick<Deck, 'name' | 'source' | 'basedOn'>;

export function deckTitle(deck: Named): string {
  const origin = originOfDeck(deck);
  if (origin === undefined) return deck.name;
  const title = origin === 'technology' ? 'derived from the technology LEF' : `the ${origin} preset`;
  return deck.source === 'file' ? `${title}, with changes` : title;
}

export function describeDeck(deck: Named): string {
  if (originOfDeck(deck) === undefined) return deck.name;
  return `${deckTitle(deck)}${deck.source === 'file' ? ` in ${deck.name}` : ''} (illustrative, not a foundry's)`;
}
