// Colours a library: each cell's features, then its candidates, then the table of how cells may abut.
import type { Outcome } from '../../base/errors.ts';
import type { Cell, CellGeometry } from '../../db/cell.ts';
import type { Abutment, CellColoring, LibraryTerms, RailPolicy } from '../../db/coloring.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import { coloredWiringLayers } from '../../db/paint.ts';
import { accessRulesOf } from '../../db/rules.ts';
import type { ColorRules, Rules } from '../../db/rules.ts';
import { forStandardCells, narrowedTo } from '../../runtime/jobs/cells.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { libraryTerms } from './engine/terms.ts';
import { abutmentTask, candidatesTask, featuresTask } from './tasks.ts';

export interface LibraryColoring extends Omit<Abutment, 'cells'>, LibraryTerms {
  cells: Map<string, Outcome<CellColoring>>;
}

export const coloringView = (cell: Cell, rules: ColorRules, layers = [rules.layer]): CellGeometry => ({
  ...narrowedTo(cell, layers, true),
  marks: cell.marks,
});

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

  const features = await forStandardCells(cells, (standard) =>
    jobs.run(featuresTask, 'Features', standard.map(inputOf)),
  );
  const graphs = new Map(
    succeeded(cells, [...features.values()]).map(([cell, graph]) => [
      cell,
      { ...graph, width: cell.width, height: cell.height },
    ]),
  );
  const terms = libraryTerms([...graphs.values()], rules, policy);
  const owners = [...graphs.keys()];
  const colored = succeeded(
    owners,
    await jobs.run(
      candidatesTask,
      'Colouring',
      owners.map((cell) => ({ ...inputOf(cell), terms })),
    ),
  );

  const { layers, clearance } = library.technology;
  const ruled = layers.filter(({ type, purpose }) => type !== 'other' || purpose === 'implant');
  const names = ruled.map(({ name }) => name);
  const abutting = colored.map(([cell, { candidates }]) => ({
    ...narrowedTo(cell, names, true),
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
  const tabled = jobs.run(abutmentTask, 'Abutment', [{ cells: abutting, ...setting }]);
  // That is one task, and leaves the other workers free.
  meanwhile?.();
  const [abutment] = await tabled;
  if (abutment.error !== undefined) throw new Error(abutment.error);
  colored.forEach(([cell, candidates], i) =>
    outcomes.set(cell.name, { value: { ...graphs.get(cell)!, ...candidates, ...abutment.value.cells[i] } }),
  );
  return { ...abutment.value, ...terms, cells: outcomes };
}
