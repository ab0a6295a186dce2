import { deckJson } from '../formats/report/basis.ts';
import { rulesText } from '../formats/rules/write.ts';
import type { InputArguments } from './arguments.ts';
import { readInputs } from './inputs.ts';
import { loadLef } from './load.ts';

/** The deck that a library gets, and the same as a file to edit. */
export function rulesOf(args: InputArguments): ReturnType<typeof deckJson> & { text: string; notes: string[] } {
  const { deck, notes } = loadLef(readInputs(args));
  return { ...deckJson(deck), text: rulesText(deck, true), notes };
}
