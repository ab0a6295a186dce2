// The one way in which edits are checked and applied, in the workbench and in the commands.
import { InputError } from '../../base/errors.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import type { Cell, ContactMoves } from '../../db/cell.ts';
import {
  applyEdit,
  boxesOf,
  contactMoves,
  editableLayers,
  editedLayers,
  editFits,
  isEmptyEdit,
} from '../../db/edit.ts';
import type { CellEdit } from '../../db/edit.ts';
import { ruleLayers } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import { contactsOnLayer } from '../../formats/gds/devices.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import { covers } from '../../geometry/region.ts';
import type { LoadedLibrary } from './loaded.ts';

/**
 * The cells that the edits change, by name. It throws if an edit does not fit its cell. The editor shows only the rules'
 * layers and a GDSII is read only on those, so `anyLayer` is for a command on a library without GDSII. `layouts` is called only
 * for an edit that moves contacts.
 */
export function editedCells(
  { library, deck }: Pick<LoadedLibrary, 'library' | 'deck'>,
  edits: ReadonlyMap<string, CellEdit>,
  { anyLayer = false, layouts }: { anyLayer?: boolean; layouts: () => Layouts | undefined },
): Map<string, Cell> {
  const edited = new Map<string, Cell>();
  for (const [name, edit] of edits) {
    if (isEmptyEdit(edit)) continue;
    const cell = library.cells.find((other) => other.name === name);
    if (!cell) throw refusedEdit(name, 'the LEF no longer has the cell');
    const layers = editedLayers(edit);
    for (const layer of layers) {
      if (!layerNamed(library.technology, layer)) throw refusedEdit(name, `the LEF no longer has layer ${layer}`);
      if (!anyLayer && !ruleLayers(deck.rules).includes(layer))
        throw refusedEdit(name, `${layer} cannot be edited, since the rules do not name it`, 'give rules that do');
      if (editableLayers(cell, [layer]).length === 0)
        throw refusedEdit(name, `the cell has a slanted shape on ${layer}`);
    }
    // Without GDSII, only the pins that lose a box need to be looked at.
    const pins = cell.pins.filter((pin) => cell.layout || edit.removed.some((box) => box.pin === pin.name));
    const boxes = boxesOf({ ...cell, pins }, layers);
    if (!editFits(cell, boxes, edit))
      throw refusedEdit(name, 'the cell no longer has the shapes or pins that it changes');
    if (!contactMoves(edit).every((moves) => hasContacts(layouts(), name, moves)))
      throw refusedEdit(name, 'the GDSII no longer has the contacts that it moves');
    edited.set(name, applyEdit(cell, edit, boxes));
  }
  return edited;
}

function hasContacts(layouts: Layouts | undefined, cell: string, { key, removed }: ContactMoves): boolean {
  const contacts = layouts?.cells.has(cell) ? contactsOnLayer(layouts, cell, key) : [];
  return contacts.length > 0 && removed.every((rect) => covers(contacts, rect));
}

export const refusedEdit = (
  cell: string,
  cause: string,
  otherwise = 'import these files into a new library',
): InputError =>
  new InputError(
    `cell ${cell}`,
    `it has an edit, but ${cause}.`,
    `Take that edit back in the workbench first, or ${otherwise}.`,
  );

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
