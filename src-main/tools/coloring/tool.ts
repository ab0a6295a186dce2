// Colours a library: each cell's features, then its candidates, then the table of how cells may abut.
import { minBy, once, range } from '../../base/collections.ts';
import type { Outcome } from '../../base/errors.ts';
import type { Cell, CellGeometry } from '../../db/cell.ts';
import type {
  Abutment,
  CellCandidates,
  CellColoring,
  CellFeatures,
  ChosenColoring,
  LibraryConstraints,
  RailPolicy,
} from '../../db/coloring.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import { coloredWiringLayers } from '../../db/paint.ts';
import { accessRulesOf, namesSadp } from '../../db/rules.ts';
import type { ColorRules, Rules } from '../../db/rules.ts';
import { meets } from '../../geometry/rect.ts';
import { forStandardCells, narrowedTo } from '../../runtime/jobs/cells.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { libraryConstraints } from './engine/candidates.ts';
import { maskTermsOf } from './mask-terms.ts';
import { abutmentTask, candidatesTask, featuresTask } from './tasks.ts';
import type { ColoringInput } from './tasks.ts';

export interface LibraryColoring extends Omit<Abutment, 'cells'>, LibraryConstraints {
  cells: Map<string, Outcome<CellColoring>>;
}

export const coloringView = (cell: Cell, rules: ColorRules, layers = [rules.layer]): CellGeometry => ({
  ...narrowedTo(cell, layers, true),
  marks: cell.marks,
});

export interface ColoringSettings {
  railPolicy?: RailPolicy;
  /** The cells that go through SADP's mask step, and take the colouring that prints best. By default, all if the deck names that process. */
  isPrinted?: (cell: string) => boolean;
  /** Called when the last step begins. That is one task, and leaves the other workers free. */
  meanwhile?: () => void;
}

export async function analyseColoring(
  library: Library,
  deck: Rules,
  jobs: Jobs,
  { railPolicy, isPrinted = () => namesSadp(deck.pins), meanwhile }: ColoringSettings = {},
): Promise<LibraryColoring> {
  const rules = deck.pins;
  const inputOf = (cell: Cell): ColoringInput => ({ cell: coloringView(cell, rules), rules });
  const outcomes = new Map<string, Outcome<CellColoring>>();
  /** The cells that have a result, each with it. The others' errors go into `outcomes`. */
  const succeeded = <T>(cells: readonly Cell[], results: readonly Outcome<T>[]): [Cell, T][] =>
    cells.flatMap((cell, i): [Cell, T][] => {
      const result = results[i];
      if (result.error === undefined) return [[cell, result.value]];
      outcomes.set(cell.name, result);
      return [];
    });

  const found = await forStandardCells(library.cells, (cells) =>
    jobs.run(featuresTask, 'Features', cells.map(inputOf)),
  );
  const features = new Map(succeeded(library.cells, [...found.values()]));
  const constraints = libraryConstraints([...features.values()], rules, railPolicy);

  const maskTerms = once(() => maskTermsOf(library, rules));
  const inputs = [...features.keys()].map((cell) => ({
    ...inputOf(cell),
    constraints,
    maskTerms: isPrinted(cell.name) ? maskTerms() : undefined,
  }));
  const colored = succeeded([...features.keys()], await jobs.run(candidatesTask, 'Colouring', inputs));

  const { layers, clearance } = library.technology;
  const ruled = layers.filter(({ type, purpose }) => type !== 'other' || purpose === 'implant');
  const names = ruled.map(({ name }) => name);
  const abutting = {
    cells: colored.map(([cell, { candidates }]) => ({
      ...narrowedTo(cell, names, true),
      ...features.get(cell)!,
      candidates,
    })),
    site: rowSite(library),
    edgeDepth: constraints.edgeDepth,
    rules,
    technology: { layers: ruled, clearance },
    wiring: library.cells.some((cell) => coloredWiringLayers(cell, deck).length > 0) ? accessRulesOf(deck) : undefined,
  };
  const tabled = jobs.run(abutmentTask, 'Abutment', [abutting]);
  meanwhile?.();
  const [abutment] = await tabled;
  if (abutment.error !== undefined) throw new Error(abutment.error);
  colored.forEach(([cell, candidates], i) =>
    outcomes.set(cell.name, { value: { ...features.get(cell)!, ...candidates, ...abutment.value.cells[i] } }),
  );
  return { ...abutment.value, ...constraints, cells: outcomes };
}

/** One cell that is being edited, under the constraints of the library's `last` colouring. No abutment is judged. */
export async function recolorCell(
  cell: Cell,
  rules: ColorRules,
  last: LibraryColoring | undefined,
  jobs: Jobs,
): Promise<Outcome<ChosenColoring>> {
  const input = { cell: coloringView(cell, rules), rules };
  const [features] = await jobs.run(featuresTask, 'Features', [input]);
  if (!features.value) return features;
  const { rails, edgeDepth } = last ?? libraryConstraints([features.value], rules);
  const [found] = await jobs.run(candidatesTask, 'Colouring', [{ ...input, constraints: { rails, edgeDepth } }]);
  if (!found.value) return found;
  const coloring = { ...features.value, ...found.value };
  return { value: { ...coloring, chosen: nearestCandidate(coloring, last?.cells.get(cell.name)?.value) } };
}

/** The candidate that changes the fewest masks, so that the colours hold still while a wire is dragged. */
function nearestCandidate(
  { features, candidates }: CellFeatures & CellCandidates,
  before: ChosenColoring | undefined,
): number {
  const old = features.map(({ rects }) => {
    const index = before?.features.findIndex((other) => meets(other.rects, rects));
    return before?.candidates[before.chosen][index!];
  });
  return minBy(range(candidates.length), (i) => candidates[i].filter((mask, p) => mask !== old[p]).length)!;
}
