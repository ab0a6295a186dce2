// The waivers of a run: those of a file, and those that its library has stored.
import { isOfDesign, waiverKey } from '../db/verdict.ts';
import type { Waiver } from '../db/verdict.ts';
import { formatJson } from '../formats/json.ts';
import { readWaivers, Waivers } from '../formats/waivers.ts';
import type { Inputs } from '../store/library-file.ts';
import type { Outputs } from './outputs/move-in.ts';
import { readTextSource } from './read-source.ts';

/** A library, or what has been read of one. */
type Stored = Pick<Inputs, 'storedWaivers'> | undefined;

/** A stored waiver that matches nothing is reported only by a run that `judges` all that it can be about. */
export function waiversOf(
  { waivers: path }: { waivers?: string },
  library: Stored,
  judges?: 'cells' | 'design',
): Waivers {
  const isDue = (waiver: Waiver): boolean => judges === (isOfDesign(waiver) ? 'design' : 'cells');
  const given = path === undefined ? [] : readWaivers(readTextSource(path));
  // The file may be the library's own export.
  const keys = new Set(given.map(waiverKey));
  const stored = (library?.storedWaivers ?? []).filter((waiver) => !keys.has(waiverKey(waiver)));
  return new Waivers(
    [...given, ...stored.filter(isDue)],
    stored.filter((waiver) => !isDue(waiver)),
  );
}

export const WAIVERS_FILE = 'waivers.json';

/** Outputs take their library's waivers with them, so that `check --waivers` can come to the same verdict. */
export const waiversFile = (library: Stored): Outputs =>
  library?.storedWaivers?.length ? { [WAIVERS_FILE]: formatJson(library.storedWaivers) } : {};
