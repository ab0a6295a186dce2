import { InputError } from '../../base/errors.ts';
import { isFiller, isTap } from '../../db/design.ts';
import type { Padding } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import { cellChooser } from './load.ts';

/** For each master, from words such as "1", "0,2" or "DFF*=2". A later word wins. Fillers, taps and macros have none. */
export function paddingOf(library: Library, words: readonly string[]): Padding[] | undefined {
  const rules = words.map((word) => {
    const match = /^(?:(.+)=)?(\d{1,3})(?:,(\d{1,3}))?$/.exec(word);
    if (!match)
      throw new InputError(
        '--padding',
        `cannot read "${word}".`,
        'Give sites on both sides, or left and right, for all cells or some: 1  0,2  "DFF*=2"',
      );
    return {
      matches: cellChooser(library, match[1] ? [match[1]] : [], '--padding'),
      padding: [Number(match[2]), Number(match[3] ?? match[2])] as const,
    };
  });
  if (rules.length === 0) return undefined;
  return library.cells.map((cell) => {
    if (!cell.inRows || isFiller(cell) || isTap(cell)) return [0, 0];
    return rules.findLast(({ matches }) => matches(cell.name))?.padding ?? [0, 0];
  });
}
