// Writes edits into a library's LEF and GDSII, and reads both back, which proves that they hold the edited cells. All that
// exports a library, or looks at its files, then sees ordinary ones.
import { groupBy, once, remember } from '../../base/collections.ts';
import { EditedCircuit } from '../../check/edit/circuit.ts';
import { checkDrawing } from '../../check/edit/drawing.ts';
import { isStandardCell, rectsOf } from '../../db/cell.ts';
import type { Cell, ContactMoves, Shape } from '../../db/cell.ts';
import type { CellDevices } from '../../db/circuit.ts';
import { changesGeometry, editedLayers, movedRects } from '../../db/edit.ts';
import type { CellEdit } from '../../db/edit.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { CellViolation } from '../../db/violation.ts';
import { devicesFinder } from '../../formats/gds/cell-devices.ts';
import { contactsOf, contactsOnLayer } from '../../formats/gds/devices.ts';
import { editGds } from '../../formats/gds/edit.ts';
import type { CellChange } from '../../formats/gds/labels.ts';
import { mapWithCuts, withGds } from '../../formats/gds/layouts.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import { readGds } from '../../formats/gds/read.ts';
import { editLef } from '../../formats/lef/edit.ts';
import { readLef } from '../../formats/lef/read.ts';
import type { Lef } from '../../formats/lef/read.ts';
import { sameRegion, union } from '../../geometry/region.ts';
import { editedCells, refusedEdit } from './edited.ts';
import type { LoadedLibrary } from './loaded.ts';

/** The library with the edits in its files, and with the violations that they bring in. */
export function withEditsWritten(
  imported: LoadedLibrary,
  edits: ReadonlyMap<string, CellEdit> = new Map(),
): LoadedLibrary {
  const edited = editedCells(imported, edits, { anyLayer: !imported.layouts, layouts: () => imported.layouts });
  if (edited.size === 0) return imported;
  const { technology, cells: importedCells } = imported.library;
  const metals = technology.layers.filter(({ type }) => type !== 'cut').map(({ name }) => name);
  const { rules } = imported.deck;
  const devicesOf = knownDevices(imported);
  const changes = [...edited].map(([name, after]): CellChange => {
    const before = importedCells.find((cell) => cell.name === name)!;
    const [edit, devices] = [edits.get(name)!, devicesOf(before)];
    const circuit = once(() => devices && new EditedCircuit(before, edit, devices, ruleLayers(rules)));
    const netMetal: CellChange['netMetal'] = (layer, point) => circuit()?.metalAfter(layer, point);
    return { before, after, layers: editedLayers(edit), metals, netMetal };
  });
  const lef = readLef(editLef(imported.lef, edited));
  const layouts = imported.layouts && editedLayouts(imported.layouts, lef, rules.pins.layer, changes);

  const cells = lef.macros.map(({ cell }, i): Cell => {
    const read = layouts ? { ...cell, layout: layouts.cells.get(cell.name)?.shapes } : cell;
    const [before, after] = [importedCells[i], edited.get(cell.name)];
    const isMoved = ({ key }: ContactMoves): boolean => {
      const [old, now] = [imported.layouts!, layouts!].map((one) => contactsOnLayer(one, cell.name, key));
      return sameRegion(movedRects(old, key, after!.movedContacts), now);
    };
    if (!isSameMetal(read, after ?? before) || !(after?.movedContacts ?? []).every(isMoved))
      throw new Error(`writing the edits leaves ${cell.name} other than it should be.`);
    if (!after) return { ...read, layoutCuts: before.layoutCuts, edited: before.edited };
    const isReshaped = before.edited === 'geometry' || changesGeometry(before, edits.get(cell.name)!);
    return { ...read, layoutCuts: after.layoutCuts, edited: isReshaped ? 'geometry' : 'masks' };
  });
  const editViolations = [
    ...(imported.editViolations ?? []),
    ...changes.flatMap(({ before }) => violationsOf(imported, before, edits.get(before.name)!, devicesOf(before))),
  ];
  return { ...imported, lef, layouts, library: { technology: lef.technology, cells }, editViolations };
}

function knownDevices({ layouts, library, deck }: LoadedLibrary): (cell: Cell) => CellDevices | undefined {
  const [find, found] = [devicesFinder(layouts, library.technology, deck.rules), new Map<Cell, CellDevices | string>()];
  return (cell) => {
    const devices = remember(found, cell, () => find(cell));
    return typeof devices === 'string' ? undefined : devices;
  };
}

function violationsOf(
  { layouts, library: { technology }, deck: { rules } }: LoadedLibrary,
  cell: Cell,
  edit: CellEdit,
  devices: CellDevices | undefined,
): CellViolation[] {
  const contacts = contactsOf(layouts, rules.pins.layer, cell.name) ?? [];
  const violations = checkDrawing(cell, edit, { rules, technology, contacts, devices });
  return violations.map((violation) => ({ ...violation, cell: cell.name }));
}

function editedLayouts(imported: Layouts, lef: Lef, pinLayer: string, changes: readonly CellChange[]): Layouts {
  const block = changes.find(({ before }) => !isStandardCell(before));
  if (block) throw refusedEdit(block.before.name, 'it is no standard cell, so its GDSII cannot be edited');
  const layouts = { ...imported, map: mapWithCuts(imported.map, lef, pinLayer) };
  const drawn = changes.filter(
    ({ before, after, layers }) => before.layout && (layers.length > 0 || after.movedContacts),
  );
  if (drawn.length === 0) return layouts;
  const names = new Set(lef.macros.flatMap(({ cell, foreigns }) => [cell, ...foreigns].map(({ name }) => name)));
  return withGds(layouts, readGds([{ name: layouts.gds.files[0].name, bytes: editGds(layouts, drawn, names) }]));
}

/** The same area for each pin, layer and mask, in both views. */
function isSameMetal(a: Cell, b: Cell): boolean {
  const areas = (shapes: readonly Shape[]): string => {
    const drawn = shapes.filter(({ rects }) => rects.length > 0);
    const groups = [...groupBy(drawn, ({ layer, mask }) => `${layer} ${mask ?? 0}`)];
    const texts = groups.map(([key, group]) => `${key} ${union(rectsOf(group)).join()}`);
    return texts.sort().join();
  };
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
