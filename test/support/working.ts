// A design as the workbench holds it: the engine's input, and places on top of the file's.
import { fromNm } from '../../src-main/base/units.ts';
import { checkPlacement } from '../../src-main/check/placement/index.ts';
import { placedAt } from '../../src-main/db/moves.ts';
import type { Move, Place } from '../../src-main/db/moves.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { Jobs } from '../../src-main/runtime/jobs/jobs.ts';
import { readInputs } from '../../src-main/runtime/library/inputs.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { LibraryFile } from '../../src-main/store/library-file.ts';
import { engineInput } from '../../src-main/tools/legalize/engine/input.ts';
import { analyse } from '../../src-main/tools/prepare/analyse.ts';
import { inputArguments } from './call.ts';

export type Places = ReadonlyMap<number, Place>;

/** A place in the designs that `defOf` makes. */
export const at = (site: number, row = 0, more: Partial<Place> = {}): Place => ({
  x: fromNm(48 * site),
  y: fromNm(288 * row),
  orientation: row % 2 ? 'FS' : 'N',
  ...more,
});

/** `cache` is a library whose stored results save colouring the cells again. */
export async function opened(files: object, def: string, cache?: string) {
  const loaded = loadLibrary(readInputs(inputArguments.parse(files)));
  const store = cache === undefined ? undefined : new LibraryFile(cache);
  const jobs = new Jobs({ workers: 1, stored: (key) => store?.result(key) });
  const preparation = await analyse(loaded, {}, jobs).finally(() => jobs.close());
  store?.close();
  const library = { ...loaded.library, cells: preparation.cells.map(({ exported }) => exported) };
  const { design } = readDef(readSource(def), library);
  const judge = (places: Places) => {
    const instances = design.instances.flatMap((instance, i) =>
      places.get(i)?.lifted ? [] : [placedAt(instance, places.get(i))],
    );
    // The nets know instances by index, which a lifted one shifts.
    const nets = { ...design.nets, first: Int32Array.of(0) };
    return checkPlacement({ ...design, instances, nets }, library, preparation.deck.rules, { maxListed: Infinity });
  };
  return { design, cells: library.cells, input: engineInput(design, preparation, library.technology), judge };
}

export function after(places: Places, moves: readonly Move[]): Places {
  const next = new Map(places);
  for (const [index, place] of moves) {
    if (place) next.set(index, place);
    else next.delete(index);
  }
  return next;
}
