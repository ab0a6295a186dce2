// `--repair`: cures a library's native conflicts by edits, which go into its LEF and GDSII like any others.
import { InputError } from '../../base/errors.ts';
import { listOf, plural } from '../../base/text.ts';
import type { AccessMethod } from '../../db/access.ts';
import { allShapes, isStandardCell, onLayer } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { policyOf } from '../../db/coloring.ts';
import type { RailMasks, RailPolicy } from '../../db/coloring.ts';
import { withoutMasks } from '../../db/paint.ts';
import { isLele, maskCount, ruleLayers } from '../../db/rules.ts';
import type { ColorRules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import { contactsOf } from '../../formats/gds/devices.ts';
import { tipRulesOf } from '../../formats/rules/derive/tips.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { withEditsWritten } from '../../runtime/library/write-edits.ts';
import { drawnMargins } from '../../solve/clearance/margins.ts';
import { technologyView } from '../../solve/clearance/technology-view.ts';
import { analyseColoring, coloringView } from '../coloring/index.ts';
import { CURE_KINDS, LELE_CURES, SADP_CURES } from './model.ts';
import type { CureKind, LibraryRepair, RepairInput } from './model.ts';
import { repairTask } from './tasks.ts';

/** A function that gives a cell's input. What it needs of the whole library is worked out once. */
export function repairInputs(
  { library, deck: { rules }, layouts }: Pick<LoadedLibrary, 'library' | 'deck' | 'layouts'>,
  rails: RailMasks,
  method: AccessMethod,
): (cell: Cell) => RepairInput {
  const { layer } = rules.pins;
  const cells = library.cells.filter(isStandardCell);
  const technology = technologyView(library.technology, ruleLayers(rules));
  const tips = tipRulesOf(layerNamed(technology, layer)!, cells)?.rules;
  const shared = {
    rules: { ...rules, pins: { ...tips, ...rules.pins } },
    technology,
    margins: drawnMargins(cells, [layer]),
    rails,
    method,
  };
  return (cell) => ({
    cell: coloringView(cell, rules.pins, ruleLayers(rules)),
    contacts: contactsOf(layouts, layer, cell.name),
    ...shared,
  });
}

interface RepairSettings {
  /** The cures that may be made. By default, none. */
  kinds?: (CureKind | 'auto')[];
  isChosen: (cell: string) => boolean;
  recolor: boolean;
  railPolicy?: RailPolicy;
  method: AccessMethod;
}

/** In the order in which they are tried. `auto` stands for those that suit the number of masks. */
function cureKinds(given: readonly (CureKind | 'auto')[], pins: ColorRules): CureKind[] {
  if (isLele(pins) && given.includes('cut')) {
    const cause = `a cut needs the trim mask of SADP, and ${maskCount(pins)} masks are LELE.`;
    throw new InputError('--repair', cause, 'Leave out cut, or give --masks 2.');
  }
  const suited = given.includes('auto') ? (isLele(pins) ? LELE_CURES : SADP_CURES) : [];
  return CURE_KINDS.filter((kind) => given.includes(kind) || suited.includes(kind));
}

/** The library with its chosen cells repaired, and the rail policy that they were repaired for. */
export async function repairLibrary(
  loaded: LoadedLibrary,
  { kinds: allowed = [], isChosen, recolor, railPolicy, method }: RepairSettings,
  jobs: Jobs,
): Promise<{ loaded: LoadedLibrary; railPolicy?: RailPolicy; repair?: LibraryRepair }> {
  if (allowed.length === 0) return { loaded, railPolicy };
  const { library, deck } = loaded;
  const { pins } = deck.rules;
  const kinds = cureKinds(allowed, pins);
  const drawn = recolor ? library.cells.map((cell) => withoutMasks(cell, [pins.layer])) : library.cells;
  const { rails, cells: colorings } = await analyseColoring({ ...library, cells: drawn }, deck.rules, jobs, {
    railPolicy,
  });
  const nativeIn = ({ name }: Cell): number => colorings.get(name)!.value?.nativeConflicts ?? 0;
  const conflicting = library.cells.filter((cell) => isChosen(cell.name) && nativeIn(cell) > 0);
  const masked = conflicting.filter(
    (cell) => !recolor && onLayer(allShapes(cell), pins.layer).some(({ mask }) => mask),
  );
  const repairable = conflicting.filter((cell) => !masked.includes(cell));
  const inputs = repairable.map(repairInputs(loaded, rails, method)).map((input) => ({ ...input, kinds }));
  const outcomes = await jobs.run(repairTask, 'Repairing', inputs);

  const edits = new Map(outcomes.flatMap(({ value }, i) => (value ? [[repairable[i].name, value.edit] as const] : [])));
  const note = (cells: readonly Cell[], text: string): string[] =>
    cells.length > 0 ? [`${text}, in ${plural(cells.length, 'cell')}: ${listOf(cells.map(({ name }) => name))}.`] : [];
  const notes = [
    ...note(masked, 'A repair needs new masks, so without --recolor none is made where masks are given'),
    ...note(
      repairable.filter((_, i) => kinds.includes('spread') && !inputs[i].contacts),
      'No wire is spread where no GDSII shows the contacts that it may cover',
    ),
    ...outcomes.flatMap(({ error }, i) => (error ? [`${repairable[i].name} is not repaired: ${error}.`] : [])),
  ];
  const cells = conflicting.map((cell) => {
    const { before = nativeIn(cell), after = before, cures = [] } = outcomes[repairable.indexOf(cell)]?.value ?? {};
    return { name: cell.name, before, after, cures };
  });
  return {
    loaded: withEditsWritten({ ...loaded, notes: [...loaded.notes, ...notes] }, edits),
    railPolicy: policyOf(rails),
    repair: { kinds, cells },
  };
}
