// A library with its stored edits. They are written into its LEF and GDSII, which are then read again, so that all that
// follows sees ordinary files.
import { groupBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { checkDrawing } from '../../check/edit/drawing.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import { isStandardCell, rectsOf } from '../../db/cell.ts';
import type { Cell, Shape } from '../../db/cell.ts';
import {
  applyEdit,
  boxesOf,
  changesGeometry,
  editableLayers,
  editedLayers,
  editFits,
  isEmptyEdit,
} from '../../db/edit.ts';
import type { CellEdit } from '../../db/edit.ts';
import { ruleLayers } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import { contactsOf } from '../../formats/gds/devices.ts';
import { editGds } from '../../formats/gds/edit.ts';
import type { CellChange } from '../../formats/gds/labels.ts';
import { mapWithCuts, withGds } from '../../formats/gds/layouts.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import { readGds } from '../../formats/gds/read.ts';
import { editLef } from '../../formats/lef/edit.ts';
import { readLef } from '../../formats/lef/read.ts';
import type { Lef } from '../../formats/lef/read.ts';
import { union } from '../../geometry/region.ts';
import type { LoadedLibrary } from './loaded.ts';

export function withEdits(imported: LoadedLibrary, edits: ReadonlyMap<string, CellEdit> = new Map()): LoadedLibrary {
  const changes = [...edits]
    .filter(([, edit]) => !isEmptyEdit(edit))
    .map(([name, edit]) => changeOf(imported, name, edit));
  if (changes.length === 0) return imported;
  const meant = new Map(changes.map(({ after }) => [after.name, after]));
  const lef = readLef(editLef(imported.lef, meant));
  const layouts =
    imported.layouts &&
    editedLayouts(
      { ...imported.layouts, map: mapWithCuts(imported.layouts.map, lef, imported.deck.rules.pins.layer) },
      lef,
      changes,
    );

  const cells = lef.macros.map(({ cell }, i): Cell => {
    const read = layouts ? { ...cell, layout: layouts.cells.get(cell.name)?.shapes } : cell;
    const [before, after] = [imported.library.cells[i], meant.get(cell.name)];
    if (!isSameMetal(read, after ?? before))
      throw new Error(`writing the edits leaves ${cell.name} other than it should be.`);
    const { layoutCuts, edited } = after ?? before;
    const isReshaped = after && (edited === 'geometry' || changesGeometry(before, edits.get(cell.name)!));
    return { ...read, layoutCuts, edited: isReshaped ? 'geometry' : after ? 'masks' : edited };
  });
  const editViolations = [
    ...(imported.editViolations ?? []),
    ...changes.flatMap(({ before }) => violationsOf(imported, before, edits.get(before.name)!)),
  ];
  return { ...imported, lef, layouts, library: { technology: lef.technology, cells }, editViolations };
}

function violationsOf(
  { layouts, library: { technology }, deck: { rules } }: LoadedLibrary,
  cell: Cell,
  edit: CellEdit,
): CellViolation[] {
  const contacts = contactsOf(layouts, rules.pins.layer, cell.name) ?? [];
  return checkDrawing(cell, edit, { rules, technology, contacts }).map((violation) => ({
    ...violation,
    cell: cell.name,
  }));
}

function changeOf({ library, layouts, deck }: LoadedLibrary, name: string, edit: CellEdit): CellChange {
  const refuse = (cause: string, otherwise = 'import these files into a new library'): InputError =>
    new InputError(
      `cell ${name}`,
      `the library has an edit of it, but ${cause}.`,
      `Take that edit back in the workbench first, or ${otherwise}.`,
    );
  const before = library.cells.find((cell) => cell.name === name);
  if (!before) throw refuse('the LEF no longer has the cell');
  if (layouts && !isStandardCell(before)) throw refuse('it is no standard cell, so its GDSII cannot be edited');
  const layers = editedLayers(edit);
  for (const layer of layers) {
    if (!layerNamed(library.technology, layer)) throw refuse(`the LEF no longer has layer ${layer}`);
    if (layouts && !ruleLayers(deck.rules).includes(layer))
      throw refuse(`the rules do not name ${layer}, so its GDSII cannot be edited`, `give rules that name ${layer}`);
    if (editableLayers(before, [layer]).length === 0) throw refuse(`the cell has a slanted shape on ${layer}`);
  }
  if (!editFits(before, boxesOf(before, layers), edit))
    throw refuse('the cell no longer has the shapes or pins that it changes');
  const metals = library.technology.layers.filter(({ type }) => type !== 'cut').map((layer) => layer.name);
  return { before, after: applyEdit(before, edit), layers, metals };
}

function editedLayouts(layouts: Layouts, { macros }: Lef, changes: readonly CellChange[]): Layouts {
  const drawn = changes.filter(({ before, layers }) => before.layout && layers.length > 0);
  if (drawn.length === 0) return layouts;
  const names = new Set(macros.flatMap(({ cell, foreigns }) => [cell, ...foreigns].map(({ name }) => name)));
  return withGds(layouts, readGds([{ name: layouts.gds.files[0].name, bytes: editGds(layouts, drawn, names) }]));
}

/** The same area for each pin, layer and mask, in both views. */
function isSameMetal(a: Cell, b: Cell): boolean {
  const areas = (shapes: readonly Shape[]): string =>
    [
      ...groupBy(
        shapes.filter(({ rects }) => rects.length > 0),
        ({ layer, mask }) => `${layer} ${mask ?? 0}`,
      ),
    ]
      .map(([key, group]) => `${key} ${union(rectsOf(group)).join()}`)
      .sort()
      .join();
  const listsOf = ({ pins, obstructions, layout = [] }: Cell): Shape[][] => [
    obstructions,
    layout,
    ...pins.map(({ shapes }) => shapes),
  ];
  const [ours, theirs] = [a, b].map(listsOf);
  // Most lists are as they were, and a block's may be too long to merge.
  return ours.every(
    (shapes, i) => JSON.stringify(shapes) === JSON.stringify(theirs[i]) || areas(shapes) === areas(theirs[i]),
  );
}

/** The verdict with the violations of the edits, but for those that it has found too. */
export function withEditViolations(
  verdict: LibraryVerdict,
  { editViolations = [] }: Pick<LoadedLibrary, 'editViolations'>,
): LibraryVerdict {
  const isKnown = (violation: CellViolation): boolean =>
    verdict.violations.some(({ cell, message }) => cell === violation.cell && message === violation.message);
  return {
    ...verdict,
    violations: [...editViolations.filter((violation) => !isKnown(violation)), ...verdict.violations],
  };
}
