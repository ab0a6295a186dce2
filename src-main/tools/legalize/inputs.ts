// The steps before the engine: read a design, colour its masters, and check it as it came.
import { InputError } from '../../base/errors.ts';
import { checkPlacement } from '../../check/placement/index.ts';
import type { PlacementVerdict } from '../../check/placement/index.ts';
import type { Padding } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import type { Place } from '../../db/moves.ts';
import type { Preparation } from '../../db/preparation.ts';
import type { Def } from '../../formats/def/def.ts';
import { readDef } from '../../formats/def/read.ts';
import { withRouting } from '../../formats/def/routing.ts';
import type { Source } from '../../formats/source.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { forDesign } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { coloredLibrary, mastersIn } from '../prepare/index.ts';

export interface GivenDesign {
  loaded: LoadedLibrary;
  def: Def;
  preparation: Preparation;
  /** By master. */
  padding?: Padding[];
  /** What of the design could not be read, and so is not checked. */
  unread?: string[];
  /** Of a stored design that is exported as it stands. */
  places?: ReadonlyMap<number, Place>;
}

export type CheckedDesign = GivenDesign & { verdict: PlacementVerdict };

/** A stored design still opens if its wiring names vias that the library does not define. */
export function readStoredDef(source: Source, library: Library): { def: Def; unread: string[] } {
  const def = readDef(source, library);
  try {
    return { def: withRouting(def, library), unread: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { def, unread: [`The design's wiring, which cannot be read: ${error.message.split('\n')[0]}`] };
  }
}

export async function checkInput(given: GivenDesign, context: JobContext): Promise<CheckedDesign> {
  const { loaded, def, preparation, padding } = given;
  await checkpoint(context, 'Checking the input');
  const library = coloredLibrary(loaded.library, preparation);
  const verdict = checkPlacement(def.design, library, preparation.deck.rules, { padding });
  return { ...given, loaded: forDesign(loaded, mastersIn(def, loaded.library)), verdict };
}
