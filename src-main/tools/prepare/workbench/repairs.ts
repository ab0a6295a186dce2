// Repairs of many cells in an open library: redrawing them, and what each number of masks would leave.
import { sum } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { plural } from '../../../base/text.ts';
import { DEFAULT_ACCESS } from '../../../db/access.ts';
import { allShapes, isStandardCell, onLayer } from '../../../db/cell.ts';
import type { Cell, DeviceLayer } from '../../../db/cell.ts';
import type { ChosenColoring } from '../../../db/coloring.ts';
import {
  applyEdit,
  boxesOf,
  editableLayers,
  editAfter,
  editBetween,
  editBoxes,
  isContact,
  isEmptyEdit,
  NO_EDIT,
} from '../../../db/edit.ts';
import type { Box, CellEdit } from '../../../db/edit.ts';
import { withoutMasks } from '../../../db/paint.ts';
import { isLele, maskCount, namesSadp, originOfDeck, ruleLayers } from '../../../db/rules.ts';
import type { Rules } from '../../../db/rules.ts';
import { deviceLayers } from '../../../formats/gds/devices.ts';
import { withMaskCount } from '../../../formats/rules/fit.ts';
import { rulesText } from '../../../formats/rules/write.ts';
import { lastCheckpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import type { Jobs } from '../../../runtime/jobs/jobs.ts';
import { Pool } from '../../../runtime/jobs/pool.ts';
import type { OpenLibrary, Snapshot } from '../../../runtime/workbench/open-library.ts';
import { requireUpToDate } from '../../../runtime/workbench/operation.ts';
import type { Scope } from '../../../runtime/workbench/operation.ts';
import type { Update } from '../../../runtime/workbench/views.ts';
import { analyseColoring, recolorCell } from '../../coloring/index.ts';
import type { LibraryColoring } from '../../coloring/index.ts';
import { isForSadp, repairCells } from '../../repair/index.ts';
import type { CellRepair, CureKind } from '../../repair/index.ts';

/** A repair of a cell as the library has it now. `edit` is from its present boxes, and empty if nothing is to change. */
export interface ProposedRepair extends CellRepair {
  name: string;
}

export interface ShownRepair extends ProposedRepair {
  /** Before and after, if the cell changes. */
  colorings?: (ChosenColoring | undefined)[];
  contacts?: DeviceLayer[];
}

/** A number of masks, and the cures that may be made. */
export interface Scenario {
  masks: number;
  kinds: CureKind[];
}

export interface ScenarioResult {
  /** Native ones. */
  conflicts: number;
  conflictingCells: number;
  /** Under SADP, the cells without a conflict whose masks have errors. */
  unprintable?: number;
  /** Standard cells that cannot be coloured at all, and so are in neither count. */
  uncolored: number;
  /** Cells whose metal changes, and those that only get cuts or stitches. */
  changed: number;
  marked: number;
}

const NEEDS_GDS = 'Redrawing moves contacts, so it needs the GDSII of the cells.';

/** A repair can take minutes, so it has workers of its own, and the analysis of an edit does not wait for it. */
async function withOwnWorkers<T>(
  library: OpenLibrary,
  context: JobContext,
  work: (jobs: Jobs) => Promise<T>,
): Promise<T> {
  const pool = new Pool();
  return library.withJobs(pool, context, true, work).finally(() => pool.close());
}

const coloringOf = ({ imported, cells, rules }: Snapshot, jobs: Jobs, sadp = false): Promise<LibraryColoring> =>
  analyseColoring({ ...imported.library, cells: [...cells] }, rules, jobs, { isPrinted: () => sadp });

/** A cure needs new masks, so the cell's own are freed. */
async function proposeRepairs(
  snapshot: Snapshot,
  cells: readonly Cell[],
  kinds: CureKind[],
  coloring: LibraryColoring,
  jobs: Jobs,
): Promise<ProposedRepair[]> {
  const { imported, layouts, rules } = snapshot;
  if (kinds.includes('reroute') && !layouts()) throw new InputError(undefined, NEEDS_GDS, 'Add it with Ctrl+I.');
  const isMasked = (cell: Cell): boolean => onLayer(allShapes(cell), rules.pins.layer).some(({ mask }) => mask);
  const colored = cells.filter(({ name }) => coloring.cells.get(name)!.value);
  const freed = colored.map((cell) => (isMasked(cell) ? withoutMasks(cell, [rules.pins.layer]) : cell));
  const settings = { kinds, rails: coloring.rails, method: DEFAULT_ACCESS.method, sadp: isForSadp(kinds, rules.pins) };
  // Two masks go unsaid, so that the stored results serve whether or not the deck names them.
  const pins = { ...rules.pins, masks: isLele(rules.pins) ? rules.pins.masks : undefined };
  const deck = { ...imported.deck, rules: { ...rules, pins } };
  const outcomes = await repairCells({ ...imported, deck, layouts: layouts() }, freed, settings, jobs);
  return cells.map((cell) => {
    const [{ name }, i] = [cell, colored.indexOf(cell)];
    const { value: own, error: uncolored } = coloring.cells.get(name)!;
    const { value, error = uncolored } = outcomes[i] ?? {};
    if (value) return { ...value, name, edit: stepTo(snapshot, freed[i], value.edit) };
    const conflicts = own?.nativeConflicts ?? 0;
    return { name, before: conflicts, after: conflicts, cures: [], edit: NO_EDIT, reason: error };
  });
}

/** The same edit from the boxes that the library has, which may part an edited cell's metal otherwise than its shapes do. */
function stepTo(snapshot: Snapshot, cell: Cell, edit: CellEdit): CellEdit {
  if (isEmptyEdit(edit)) return edit;
  const { imported, edits, rules } = snapshot;
  const boxesIn = (one: Cell): Box[] => boxesOf(one, editableLayers(one, ruleLayers(rules)));
  const original = boxesIn(imported.library.cells.find(({ name }) => name === cell.name)!);
  const now = editBoxes(original, edits.get(cell.name) ?? NO_EDIT).filter((box) => !isContact(box));
  const contacts = edit.removed.filter(isContact);
  return editBetween([...now, ...contacts], editBoxes([...boxesIn(cell), ...contacts], edit));
}

function withRepairs(snapshot: Snapshot, repairs: readonly ProposedRepair[]): Snapshot {
  const { imported, edits, rules } = snapshot;
  const steps = new Map(repairs.flatMap(({ name, edit }) => (isEmptyEdit(edit) ? [] : [[name, edit]])));
  const cells = imported.library.cells.map((cell, i) => {
    const step = steps.get(cell.name);
    if (!step) return snapshot.cells[i];
    return applyEdit(cell, editAfter(cell, editableLayers(cell, ruleLayers(rules)), edits.get(cell.name), step));
  });
  return { ...snapshot, cells };
}

/** What these cures would make of these cells. Nothing is stored but the results of the searches. */
export function showRepairs(
  library: OpenLibrary,
  names: readonly string[],
  kinds: CureKind[],
  context: JobContext,
): Promise<ShownRepair[]> {
  const { now } = library;
  const cells = names.map((name) => now.cells[library.indexOf(name)]);
  return withOwnWorkers(library, context, async (jobs) => {
    const coloring = await coloringOf(now, jobs);
    const repairs = await proposeRepairs(now, cells, kinds, coloring, jobs);
    const repaired = withRepairs(now, repairs);
    const show = async (repair: ProposedRepair): Promise<ShownRepair> => {
      if (isEmptyEdit(repair.edit)) return repair;
      const index = library.indexOf(repair.name);
      const after = await recolorCell(repaired.cells[index], now.rules.pins, coloring, jobs);
      const layers = deviceLayers(now.layouts(), now.rules.pins.layer, repair.name, now.cells[index].movedContacts);
      const colorings = [coloring.cells.get(repair.name)!.value, after.value];
      return { ...repair, colorings, contacts: layers.filter((layer) => layer.isContact) };
    };
    return Promise.all(repairs.map(show));
  });
}

const withRules = (snapshot: Snapshot, rules: Rules): Snapshot => ({
  ...snapshot,
  rules,
  imported: { ...snapshot.imported, deck: { ...snapshot.imported.deck, rules } },
});

function underMasks(snapshot: Snapshot, masks: number): Snapshot {
  if (masks === maskCount(snapshot.rules.pins)) return snapshot;
  return withRules(snapshot, withMaskCount(snapshot.rules, snapshot.imported.library, masks));
}

async function repairsUnder(snapshot: Snapshot, kinds: CureKind[], jobs: Jobs): Promise<ProposedRepair[]> {
  if (kinds.length === 0) return [];
  const cells = snapshot.cells.filter(isStandardCell);
  const repairs = await proposeRepairs(snapshot, cells, kinds, await coloringOf(snapshot, jobs), jobs);
  return repairs.filter(({ edit }) => !isEmptyEdit(edit));
}

/** The conflicts are counted by colouring the repaired library afresh, as the Library view would once it is adopted. */
export async function tryScenario(
  library: OpenLibrary,
  { masks, kinds }: Scenario,
  context: JobContext,
): Promise<ScenarioResult> {
  const snapshot = underMasks(library.now, masks);
  const sadp = isForSadp(kinds, snapshot.rules.pins);
  const [repairs, coloring] = await withOwnWorkers(library, context, async (jobs) => {
    const made = await repairsUnder(snapshot, kinds, jobs);
    return [made, await coloringOf(withRepairs(snapshot, made), jobs, sadp)] as const;
  });
  const standard = snapshot.cells.filter(isStandardCell);
  const counts = standard.flatMap(({ name }) => coloring.cells.get(name)!.value?.nativeConflicts ?? []);
  const hasMaskErrors = ({ name }: Cell): boolean => !!coloring.cells.get(name)!.value?.maskErrors?.[0].length;
  const changed = repairs.filter(({ cures }) =>
    cures.some(({ kind }) => kind === 'spread' || kind === 'reroute'),
  ).length;
  return {
    conflicts: sum(counts),
    conflictingCells: counts.filter((count) => count > 0).length,
    unprintable: sadp ? standard.filter(hasMaskErrors).length : undefined,
    uncolored: standard.length - counts.length,
    changed,
    marked: repairs.length - changed,
  };
}

/** An export takes the colourings that print best only if the deck names SADP. */
function underSadp(snapshot: Snapshot): Snapshot {
  if (namesSadp(snapshot.rules.pins)) return snapshot;
  return withRules(snapshot, { ...snapshot.rules, pins: { ...snapshot.rules.pins, process: 'sadp' } });
}

/** The masks and their process are one command, and the cures of all cells another. */
export async function adoptScenario(scope: Scope, { masks, kinds }: Scenario, context: JobContext): Promise<Update> {
  const { library } = scope;
  const { now } = library;
  const masked = underMasks(now, masks);
  const isCuredForSadp = kinds.length > 0 && isForSadp(kinds, masked.rules.pins);
  const snapshot = isCuredForSadp ? underSadp(masked) : masked;
  const repairs = await withOwnWorkers(library, context, (jobs) => repairsUnder(snapshot, kinds, jobs));
  await lastCheckpoint(context, 'Storing');
  requireUpToDate(scope);
  if (library.now !== now) throw new InputError(undefined, 'The library changed meanwhile.', 'Adopt the row again.');
  const { deck } = snapshot.imported;
  const text = rulesText({ ...deck, basedOn: originOfDeck(deck) }, false);
  const label = masked === now ? 'Use SADP' : `Use ${masks} masks`;
  const ruled = snapshot === now ? undefined : library.setRules(label, { name: 'rules.json', text });
  const edits = new Map(repairs.map(({ name, edit }) => [name, edit]));
  const cured = library.editCells(`Cure ${plural(edits.size, 'cell')}`, [...edits.keys()], (_, name) =>
    edits.get(name)!,
  );
  return { ...ruled, ...cured };
}
