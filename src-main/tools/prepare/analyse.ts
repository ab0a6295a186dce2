// Runs the engines over a library.
import { once } from '../../base/collections.ts';
import type { AccessOptions } from '../../db/access.ts';
import type { RailPolicy } from '../../db/coloring.ts';
import { rowSite } from '../../db/library.ts';
import { coloredWiringLayers, withoutMasks } from '../../db/paint.ts';
import type { Preparation } from '../../db/preparation.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { libraryAccess } from '../access/index.ts';
import { analyseColoring } from '../coloring/index.ts';
import { finishCell, wireCells } from './finish.ts';

export interface AnalysisSettings extends AccessOptions {
  railPolicy?: RailPolicy;
  promote: boolean;
  recolor: boolean;
}

/** Colours every cell, and finds the pin access of those that are chosen. */
export async function analyse(
  { library, deck }: Pick<LoadedLibrary, 'library' | 'deck'>,
  settings: AnalysisSettings,
  isChosen: (cell: string) => boolean,
  jobs: Jobs,
): Promise<Preparation> {
  const { rules } = deck;
  const { method, engine, timeLimit } = settings;
  const options = { method, engine, timeLimit: engine === 'milp' ? timeLimit : undefined };
  const site = rowSite(library);
  const cells = settings.recolor ? library.cells.map((cell) => withoutMasks(cell, ruleLayers(rules))) : library.cells;
  const chosen = cells.filter(({ name }) => isChosen(name));
  const counted = once(() => libraryAccess(chosen, rules, options, jobs));
  // The colouring waits for the pin access only if that changes a cell's wires.
  const isRewired =
    settings.promote || (settings.recolor && library.cells.some((cell) => coloredWiringLayers(cell, rules).length > 0));
  const wired = await wireCells(library, isRewired ? await counted() : new Map(), rules, settings, jobs);
  // A failure of the pin access is heard below, unless the colouring's comes first.
  const coloring = await analyseColoring(
    wired.map(({ cell }) => cell),
    rules,
    library,
    settings.railPolicy,
    jobs,
    () => void counted().catch(() => {}),
  );
  const access = await counted();
  return {
    deck,
    options,
    site,
    rails: coloring.rails,
    abutment: coloring.table,
    edgeSpacing: coloring.edgeSpacing,
    cells: library.cells.map((imported, i) =>
      finishCell(
        { imported, coloring: coloring.cells.get(imported.name)!, access: access.get(imported.name) },
        wired[i],
        rules,
      ),
    ),
  };
}
