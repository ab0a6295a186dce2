import { rulesText } from '../../formats/rules/write.ts';
import { deckJson } from '../../report/library/json.ts';
import type { InputsJson } from '../../report/library/json.ts';
import { readInputs } from '../../runtime/library/inputs.ts';
import type { LibraryArguments } from '../../runtime/library/inputs.ts';
import { loadLef } from '../../runtime/library/load.ts';

/** The deck that a library gets, and the same as a file to edit. */
export type RulesResult = InputsJson['deck'] & { text: string; notes: string[] };

export function rulesOf(args: LibraryArguments): RulesResult {
  const { deck, notes } = loadLef(readInputs(args));
  return { ...deckJson(deck), text: rulesText(deck, true), notes };
}
