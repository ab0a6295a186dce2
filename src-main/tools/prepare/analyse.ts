// Runs the engines over a library.
import { once } from '../../base/collections.ts';
import { DEFAULT_ACCESS } from '../../db/access.ts';
import type { AccessOptions } from '../../db/access.ts';
import type { RailPolicy } from '../../db/coloring.ts';
import { rowSite } from '../../db/library.ts';
import { coloredWiringLayers, withoutMasks } from '../../db/paint.ts';
import type { Preparation } from '../../db/preparation.ts';
import { namesSadp, ruleLayers } from '../../db/rules.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { libraryAccess } from '../access/index.ts';
import { analyseColoring } from '../coloring/index.ts';
import { preparedCell, withAccessWiring } from './apply-results.ts';

export interface AnalysisSettings {
  /** The cells whose pin access is wanted. By default, none. */
  isChosen?: (cell: string) => boolean;
  access?: AccessOptions;
  railPolicy?: RailPolicy;
  promote?: boolean;
  recolor?: boolean;
  /** Whether the chosen cells go through SADP's mask step. If the deck names that process, all do, unless this is false. */
  sadp?: boolean;
}

/** Colours every cell, and finds the pin access of those that are chosen. */
export async function analyse(
  { library, deck }: Pick<LoadedLibrary, 'library' | 'deck'>,
  settings: AnalysisSettings,
  jobs: Jobs,
): Promise<Preparation> {
  const { isChosen, access: options = DEFAULT_ACCESS, railPolicy, promote = false, recolor = false } = settings;
  const { rules } = deck;
  const cells = recolor ? library.cells.map((cell) => withoutMasks(cell, ruleLayers(rules))) : library.cells;
  const chosen = cells.filter(({ name }) => isChosen?.(name));
  const findAccess = once(() => libraryAccess(chosen, rules, options, jobs));

  // The colouring waits for the pin access only if that changes a cell's wires.
  const isRewired = promote || (recolor && library.cells.some((cell) => coloredWiringLayers(cell, rules).length > 0));
  const wiring = { promote, recolor, method: options.method };
  const wired = await withAccessWiring(library, isRewired ? await findAccess() : new Map(), rules, wiring, jobs);
  // If the pin access fails, that is thrown below, unless the colouring fails first.
  const startAccess = (): void => void findAccess().catch(() => {});
  const wiredLibrary = { ...library, cells: wired.map(({ cell }) => cell) };
  const { sadp = namesSadp(rules.pins) } = settings;
  const isPrinted = (name: string): boolean => sadp && (namesSadp(rules.pins) || !!isChosen?.(name));
  const coloring = await analyseColoring(wiredLibrary, rules, jobs, { railPolicy, isPrinted, meanwhile: startAccess });
  const access = await findAccess();

  const prepared = library.cells.map((imported, i) => {
    const results = { imported, coloring: coloring.cells.get(imported.name)!, access: access.get(imported.name) };
    return preparedCell(results, wired[i], rules);
  });
  const { rails, table: abutment, edgeSpacing } = coloring;
  return { deck, options, site: rowSite(library), rails, abutment, edgeSpacing, cells: prepared };
}
