// `--repair`: cures a library's native conflicts by edits, which go into its LEF and GDSII like any others.
import { range } from '../../base/collections.ts';
import { InputError, isOwnFault } from '../../base/errors.ts';
import type { Outcome } from '../../base/errors.ts';
import { listOf, plural } from '../../base/text.ts';
import type { AccessMethod } from '../../db/access.ts';
import { allShapes, isStandardCell, onLayer } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { policyOf } from '../../db/coloring.ts';
import type { RailMasks, RailPolicy } from '../../db/coloring.ts';
import { withoutMasks } from '../../db/paint.ts';
import { accessRulesOf, isLele, maskCount, maySadp, ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import { findDevices } from '../../formats/gds/device-stack.ts';
import { contactsOf } from '../../formats/gds/devices.ts';
import { tipRulesOf } from '../../formats/rules/derive/tips.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { withEditsWritten } from '../../runtime/library/write-edits.ts';
import { drawnMargins } from '../../solve/clearance/margins.ts';
import { technologyView } from '../../solve/clearance/technology-view.ts';
import { analyseColoring, coloringView, maskTermsOf } from '../coloring/index.ts';
import { CURE_KINDS, LELE_CURES, SADP_CURES } from './model.ts';
import type { CellRepair, CureKind, LibraryRepair, RepairInput } from './model.ts';
import { hasAccessTask, repairTask, rerouteTask } from './tasks.ts';
import { underlayersFinder } from './underlayers.ts';

/** A function that gives a cell's input. What it needs of the whole library is worked out once. */
export function repairInputs(
  { library, deck: { rules }, layouts }: Pick<LoadedLibrary, 'library' | 'deck' | 'layouts'>,
  rails: RailMasks,
  method: AccessMethod,
  sadp: boolean,
): (cell: Cell) => RepairInput {
  const { layer } = rules.pins;
  const cells = library.cells.filter(isStandardCell);
  const technology = technologyView(library.technology, ruleLayers(rules));
  const tips = tipRulesOf(layerNamed(technology, layer)!, cells)?.rules;
  const shared = {
    rules: { ...accessRulesOf(rules), pins: { ...tips, ...rules.pins, process: undefined } },
    technology,
    margins: drawnMargins(cells, [layer]),
    rails,
    method,
    maskTerms: sadp ? maskTermsOf(library, rules.pins) : undefined,
  };
  return (cell) => ({
    cell: coloringView(cell, rules.pins, ruleLayers(rules)),
    contacts: contactsOf(layouts, layer, cell.name, cell.movedContacts),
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
  /** Whether the cells are judged by SADP's mask step. `isForSadp` has the default. */
  sadp?: boolean;
}

/** Whoever allows stitches prints by LELE, and whoever allows only cuts by SADP, whatever the deck says. */
export const isForSadp = (kinds: readonly CureKind[], pins: Rules['pins']): boolean =>
  (maySadp(pins) || kinds.includes('cut')) && !kinds.includes('stitch');

/** A cell that is redrawn only for its masks must gain by it, or print if it had no conflict, and lose no access track. */
const printsBetter = ({ before, maskErrors, redraw }: CellRepair, errors: number): boolean =>
  maskErrors![1] < (before > 0 ? errors : 1) && (!redraw || redraw.jumpers[1] <= redraw.jumpers[0]);

/** In the order in which they are tried. `auto` stands for those that suit the process. */
function cureKinds(given: readonly (CureKind | 'auto')[], pins: Rules['pins']): CureKind[] {
  if (isLele(pins) && given.includes('cut')) {
    const cause = `a cut needs the trim mask of SADP, and ${maskCount(pins)} masks are LELE.`;
    throw new InputError('--repair', cause, 'Leave out cut, or give --masks 2.');
  }
  const suited = given.includes('auto') ? (maySadp(pins) ? SADP_CURES : LELE_CURES) : [];
  return CURE_KINDS.filter((kind) => given.includes(kind) || suited.includes(kind));
}

/** Each cell by these cures in turn. A reroute starts from the cell as it came, and replaces the cures before it. */
export async function repairCells(
  loaded: Pick<LoadedLibrary, 'library' | 'deck' | 'layouts'>,
  cells: readonly Cell[],
  { kinds, rails, method, sadp }: { kinds: CureKind[]; rails: RailMasks; method: AccessMethod; sadp: boolean },
  jobs: Jobs,
): Promise<Outcome<CellRepair>[]> {
  const inputs = cells.map(repairInputs(loaded, rails, method, sadp));
  const local = kinds.filter((kind) => kind !== 'reroute');
  const outcomes = await jobs.run(
    repairTask,
    'Repairing',
    inputs.map((input) => ({ ...input, kinds: local })),
  );
  if (!kinds.includes('reroute')) return outcomes;

  const access = await jobs.run(hasAccessTask, 'Pin access', inputs);
  const isNeeded = (i: number): boolean => outcomes[i].value!.after > 0 || access[i].value === false;
  const errorsLeft = (i: number): number => outcomes[i].value!.maskErrors?.[1] ?? 0;
  const left = range(cells.length).filter((i) => outcomes[i].value && (isNeeded(i) || errorsLeft(i) > 0));
  const underlayersOf = underlayersFinder(loaded);
  const resist = (i: number, reason: string): void => {
    if (isNeeded(i)) outcomes[i] = { value: { ...outcomes[i].value!, reason } };
  };
  const allowed = { mayCut: kinds.includes('cut'), maySpread: kinds.includes('spread') };
  // The widest take longest, so they start first.
  const tried = left
    .sort((a, b) => cells[b].width - cells[a].width)
    .flatMap((i) => {
      const underlayers = underlayersOf(cells[i]);
      const maskErrors = isNeeded(i) ? undefined : outcomes[i].value!.maskErrors;
      if (typeof underlayers !== 'string') return { i, input: { ...inputs[i], underlayers, ...allowed, maskErrors } };
      resist(i, `a reroute needs the GDSII of its transistors and contacts, and ${underlayers.replace(/\.$/, '')}`);
      return [];
    });
  const rerouted = await jobs.run(
    rerouteTask,
    'Redrawing',
    tried.map(({ input }) => input),
  );
  rerouted.forEach(({ value, error }, k) => {
    const { i } = tried[k];
    if (error !== undefined && isOwnFault(error)) throw new Error(`${cells[i].name} meets ${error}`);
    if (typeof value !== 'object') resist(i, value ?? error);
    else if (isNeeded(i) || printsBetter(value, errorsLeft(i))) outcomes[i] = { value };
  });
  return outcomes;
}

/** The library with its chosen cells repaired, and the rail policy and the process that they were repaired for. */
export async function repairLibrary(
  loaded: LoadedLibrary,
  { kinds: allowed = [], isChosen, recolor, railPolicy, method, ...settings }: RepairSettings,
  jobs: Jobs,
): Promise<{ loaded: LoadedLibrary; railPolicy?: RailPolicy; sadp?: boolean; repair?: LibraryRepair }> {
  if (allowed.length === 0) return { loaded, railPolicy };
  const { library, deck } = loaded;
  const { pins } = deck.rules;
  const kinds = cureKinds(allowed, pins);
  const { sadp = isForSadp(kinds, pins) } = settings;
  if (kinds.includes('reroute') && !loaded.layouts)
    throw new InputError(
      '--repair',
      'a reroute moves contacts, and only the GDSII shows where they may lie.',
      'Add --gds CELLS.gds.',
    );
  // This refuses a GDSII whose layers are not known, before any cell is tried.
  if (kinds.includes('reroute')) findDevices(loaded.layouts!, library.technology);
  const drawn = recolor ? library.cells.map((cell) => withoutMasks(cell, [pins.layer])) : library.cells;
  const { rails, cells: colorings } = await analyseColoring({ ...library, cells: drawn }, deck.rules, jobs, {
    railPolicy,
    isPrinted: () => false,
  });
  const nativeIn = ({ name }: Cell): number => colorings.get(name)!.value?.nativeConflicts ?? 0;
  // A reroute gives access too, and moved metal can cure mask errors, so those look at every cell that could be coloured.
  const looksAtAll = kinds.includes('reroute') || (sadp && kinds.includes('spread'));
  const isWanted = (cell: Cell): boolean => nativeIn(cell) > 0 || (looksAtAll && !!colorings.get(cell.name)!.value);
  const wanted = library.cells.filter((cell) => isChosen(cell.name) && isWanted(cell));
  const isMasked = (cell: Cell): boolean => !recolor && onLayer(allShapes(cell), pins.layer).some(({ mask }) => mask);
  const masked = wanted.filter((cell) => isMasked(cell) && nativeIn(cell) > 0);
  const repairable = wanted.filter((cell) => !isMasked(cell));
  const outcomes = await repairCells(loaded, repairable, { kinds, rails, method, sadp }, jobs);

  const edits = new Map(outcomes.flatMap(({ value }, i) => (value ? [[repairable[i].name, value.edit] as const] : [])));
  const note = (cells: readonly Cell[], text: string): string[] =>
    cells.length > 0 ? [`${text}, in ${plural(cells.length, 'cell')}: ${listOf(cells.map(({ name }) => name))}.`] : [];
  const notes = [
    ...note(masked, 'A repair needs new masks, so without --recolor none is made where masks are given'),
    ...note(
      repairable.filter(
        (cell) => kinds.includes('spread') && nativeIn(cell) > 0 && !contactsOf(loaded.layouts, pins.layer, cell.name),
      ),
      'No wire is spread where no GDSII shows the contacts that it may cover',
    ),
    ...note(
      repairable.filter((_, i) => outcomes[i].value?.reason),
      'No reroute is made, for a reason that the report gives',
    ),
    ...outcomes.flatMap(({ error }, i) => (error ? [`${repairable[i].name} is not repaired: ${error}.`] : [])),
  ];
  const cells = wanted.flatMap((cell) => {
    const {
      before = nativeIn(cell),
      after = before,
      cures = [],
      maskErrors,
      redraw,
      reason,
    } = outcomes[repairable.indexOf(cell)]?.value ?? {};
    const isListed = before > 0 || cures.length > 0 || !!reason || !!maskErrors?.some((count) => count > 0);
    return isListed ? { name: cell.name, before, after, cures, maskErrors, redraw, reason } : [];
  });
  return {
    loaded: withEditsWritten({ ...loaded, notes: [...loaded.notes, ...notes] }, edits),
    railPolicy: policyOf(rails),
    sadp,
    repair: { kinds, cells },
  };
}
