// The "+ OPTION" parts of a statement. One that is misspelt could be metal or a constraint, so none is passed unseen.
import { closestWord } from '../../base/text.ts';
import type { Scanner } from './scanner.ts';

/** For each option that is only carried, what follows it: so many words, any words, or words and points. */
export type Carried = Record<string, number | 'words' | 'points' | undefined>;

export const PROPERTIES: Carried = { PROPERTY: 'words' };

/** Passes over the option that follows a "+". `interpreted` are those which the caller has tried. */
export function passOption(scanner: Scanner, carried: Carried, interpreted: readonly string[] = []): void {
  if (scanner.accept('BEGINEXT')) return scanner.skipPast('ENDEXT');
  let follows: Carried[string];
  for (const option in carried) if (follows === undefined && scanner.accept(option)) follows = carried[option];
  if (follows === undefined) {
    const { start } = scanner;
    const option = scanner.keyword().slice(0, 40);
    const meant = closestWord(option, [...interpreted, ...Object.keys(carried)]);
    scanner.fail(`"+ ${option}" is no DEF option in ${scanner.inside}.`, meant && `Did you mean ${meant}?`, start);
  }
  for (let words = 0; !scanner.atOptionEnd; words++) {
    if (!scanner.is('-') && !scanner.is('END') && (words === follows || (follows !== 'points' && scanner.is('('))))
      scanner.unexpected('"+" or ";"');
    scanner.skipInside();
  }
}

/** Passes over the options that end a statement, and its ";". */
export function passOptions(scanner: Scanner, carried: Carried): void {
  while (scanner.accept('+')) passOption(scanner, carried);
  scanner.expect(';');
}
