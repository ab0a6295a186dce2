// Runs the engines over a library.
import { libraryTerms } from '../engines/coloring/terms.ts';
import type { Jobs } from '../jobs/jobs.ts';
import type { AccessOptions, CellAccess } from '../model/access.ts';
import { isStandardCell, mapShapes } from '../model/cell.ts';
import type { Cell, CellGeometry } from '../model/cell.ts';
import { once } from '../model/collections.ts';
import type { Abutment, CellColoring, LibraryTerms, RailPolicy } from '../model/coloring.ts';
import type { Outcome } from '../model/errors.ts';
import { rowSite } from '../model/library.ts';
import type { Library } from '../model/library.ts';
import { withoutMasks } from '../model/paint.ts';
import type { Preparation } from '../model/preparation.ts';
import { accessRulesOf, ruleLayers } from '../model/rules.ts';
import type { ColorRules, Rules } from '../model/rules.ts';
import { coloredWiringLayers, finishCell, wireCells } from './finish.ts';
import type { Loaded } from './load.ts';

export interface AnalysisSettings extends AccessOptions {
  railPolicy?: RailPolicy;
  promote: boolean;
  recolor: boolean;
}

/** Colours every cell, and finds the pin access of those that are chosen. */
export async function analyse(
  { library, deck }: Pick<Loaded, 'library' | 'deck'>,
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
  const counted = once(() => analyseAccess(chosen, rules, options, jobs));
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

export interface LibraryColoring extends Omit<Abutment, 'cells'>, LibraryTerms {
  cells: Map<string, Outcome<CellColoring>>;
}

/** Only what an engine looks at, so that a change elsewhere in the cell leaves its results in force. */
function viewOf(
  { width, height, pins, obstructions, layout }: CellGeometry,
  layers: readonly string[],
  wholeSupplies: boolean,
): CellGeometry {
  return mapShapes({ width, height, pins, obstructions, layout }, (shapes, pin) =>
    wholeSupplies && pin && pin.use !== 'signal' ? shapes : shapes.filter(({ layer }) => layers.includes(layer)),
  );
}

/** An outcome for each cell: `run` gets the standard cells, and the others are passed over. */
async function forStandardCells<T>(
  cells: readonly Cell[],
  run: (cells: Cell[]) => Promise<Outcome<T>[]>,
): Promise<Map<string, Outcome<T>>> {
  const standard = cells.filter(isStandardCell);
  const outcomes = new Map<string, Outcome<T>>(
    cells.map((cell) => [cell.name, { error: `it is of class ${cell.class[0]}, not a standard cell` }]),
  );
  (await run(standard)).forEach((outcome, i) => outcomes.set(standard[i].name, outcome));
  return outcomes;
}

/** A pin without a shape on the pin layer is reported with the layers that it has. */
export function accessView(cell: Cell, rules: Rules): CellGeometry {
  const narrowed = viewOf({ ...cell, layout: undefined }, ruleLayers(rules), false);
  return {
    ...narrowed,
    pins: narrowed.pins.map((pin, i) => (pin.use === 'signal' && pin.shapes.length === 0 ? cell.pins[i] : pin)),
  };
}

export const coloringView = (cell: Cell, rules: ColorRules, layers = [rules.layer]): CellGeometry => ({
  ...viewOf(cell, layers, true),
  marks: cell.marks,
});

export function analyseAccess(
  cells: readonly Cell[],
  rules: Rules,
  options: AccessOptions,
  jobs: Jobs,
): Promise<Map<string, Outcome<CellAccess>>> {
  // The cells with the most pins take longest, so they start first.
  const ordered = cells.toSorted((a, b) => b.pins.length - a.pins.length);
  return forStandardCells(ordered, (standard) =>
    jobs.run(
      'access',
      'Pin access',
      standard.map((cell) => ({ cell: accessView(cell, rules), rules: accessRulesOf(rules), options })),
    ),
  );
}

export async function analyseColoring(
  cells: readonly Cell[],
  deck: Rules,
  library: Library,
  policy: RailPolicy | undefined,
  jobs: Jobs,
  meanwhile?: () => void,
): Promise<LibraryColoring> {
  const rules = deck.pins;
  const inputOf = (cell: Cell): { cell: CellGeometry; rules: ColorRules } => ({
    cell: coloringView(cell, rules),
    rules,
  });
  const outcomes = new Map<string, Outcome<CellColoring>>();
  const succeeded = <T>(owners: readonly Cell[], results: readonly Outcome<T>[]): [Cell, T][] =>
    owners.flatMap((cell, i): [Cell, T][] => {
      const result = results[i];
      if (result.error === undefined) return [[cell, result.value]];
      outcomes.set(cell.name, result);
      return [];
    });

  const patterns = await forStandardCells(cells, (standard) => jobs.run('patterns', 'Patterns', standard.map(inputOf)));
  const graphs = new Map(
    succeeded(cells, [...patterns.values()]).map(([cell, graph]) => [
      cell,
      { ...graph, width: cell.width, height: cell.height },
    ]),
  );
  const terms = libraryTerms([...graphs.values()], rules, policy);
  const owners = [...graphs.keys()];
  const colored = succeeded(
    owners,
    await jobs.run(
      'candidates',
      'Colouring',
      owners.map((cell) => ({ ...inputOf(cell), terms })),
    ),
  );

  const { layers, clearance } = library.technology;
  const ruled = layers.filter(({ type, purpose }) => type !== 'other' || purpose === 'implant');
  const names = ruled.map(({ name }) => name);
  const abutting = colored.map(([cell, { candidates }]) => ({
    ...viewOf(cell, names, true),
    ...graphs.get(cell)!,
    candidates,
  }));
  const setting = {
    site: rowSite(library),
    edgeDepth: terms.edgeDepth,
    rules,
    technology: { layers: ruled, clearance },
    wiring: cells.some((cell) => coloredWiringLayers(cell, deck).length > 0) ? accessRulesOf(deck) : undefined,
  };
  const tabled = jobs.run('abutment', 'Abutment', [{ cells: abutting, ...setting }]);
  // That is one task, and leaves the other workers free.
  meanwhile?.();
  const [abutment] = await tabled;
  if (abutment.error !== undefined) throw new Error(abutment.error);
  colored.forEach(([cell, candidates], i) =>
    outcomes.set(cell.name, { value: { ...graphs.get(cell)!, ...candidates, ...abutment.value.cells[i] } }),
  );
  return { ...abutment.value, ...terms, cells: outcomes };
}
