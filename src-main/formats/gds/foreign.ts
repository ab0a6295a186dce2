// Which structure is a macro's, and where it lies in the macro.
import { groupBy, minBy } from '../../base/collections.ts';
import { listOf } from '../../base/text.ts';
import { isStandardCell, lefShapes, rectsOf } from '../../db/cell.ts';
import { cornersOf } from '../../geometry/rect.ts';
import { apply, compose, IDENTITY, ORIENTATIONS, shift } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { withMacroEdits } from '../lef/edit.ts';
import type { Foreign, Macro } from '../lef/macro.ts';
import { readLef } from '../lef/read.ts';
import type { Lef } from '../lef/read.ts';
import type { Statement } from '../lef/syntax.ts';
import { encode } from '../source.ts';
import type { Edit } from '../splice.ts';
import type { GdsFigure } from './figure.ts';
import { readGds, snameOf } from './read.ts';
import type { Gds, Structure } from './read.ts';
import { plainCopies, referenceRecords, unusedName, writeGds } from './write.ts';
import type { NewStructure, Rewrite } from './write.ts';

/** The structure is turned, and then the macro's corner lies at the offset from its origin. */
const toMacro = ({ offset: [x, y], orientation }: Foreign): Transform =>
  compose(shift(-x, -y), ORIENTATIONS[orientation]);

/** Those that the GDSII has, each once. */
function foreignsIn({ structures }: Gds, { foreigns }: Macro): Foreign[] {
  const present = foreigns.filter(({ name }) => structures.has(name));
  return [...groupBy(present, (foreign) => `${foreign.name} ${toMacro(foreign).join()}`).values()].map(([one]) => one);
}

/** The one that FOREIGN names, or else the macro's namesake. */
export const structureOf = (gds: Gds, macro: Macro): Structure | undefined =>
  gds.structures.get(foreignsIn(gds, macro).at(0)?.name ?? macro.cell.name);

/**
 * From the structure to the cell. Some tools leave FOREIGN at 0 0 and mean ORIGIN to move both views, so where the two
 * readings differ, the one under which more corners coincide is taken.
 */
export function alignment(gds: Gds, macro: Macro, figures: () => readonly GdsFigure[]): Transform {
  const foreign = foreignsIn(gds, macro).at(0) ?? macro.foreigns.at(0);
  const byForeign = foreign ? toMacro(foreign) : IDENTITY;
  if (!macro.origin.some(Boolean)) return byForeign;
  const corners = new Set(rectsOf(lefShapes(macro.cell)).flatMap(cornersOf).map(String));
  const points = figures().flatMap((figure) => figure.points);
  return minBy(
    [byForeign, compose(shift(...macro.origin), byForeign)],
    (toCell) => -points.filter((point) => corners.has(String(apply(toCell, point)))).length,
  )!;
}

/** A note on the macros that have a structure, but not all that they name. */
export function foreignNotes({ macros }: Lef, gds: Gds): string[] {
  const absent = macros
    .filter((macro) => structureOf(gds, macro))
    .flatMap(({ cell, foreigns }) =>
      foreigns.flatMap(({ name }) => (gds.structures.has(name) ? [] : `${name} (${cell.name})`)),
    );
  return absent.length > 0
    ? [`The GDSII lacks what FOREIGN names, so the macro's other structure is taken: ${listOf(absent)}.`]
    : [];
}

/**
 * The same library with one structure for each macro, and one standard cell for each structure, since that takes the
 * cell's masks. A cell that shares one gets a copy, and a macro that names several gets one that places them.
 */
export function withOwnStructures(lef: Lef, gds: Gds): { lef: Lef; gds: Gds } {
  const copies: Rewrite[] = [];
  const added: NewStructure[] = [];
  const edits = new Map<Macro, Edit[]>();
  const [owned, names] = [new Set<Structure>(), new Set(gds.structures.keys())];
  const isNamesake = (macro: Macro): number => Number(structureOf(gds, macro)?.name === macro.cell.name);
  for (const macro of lef.macros.toSorted((a, b) => isNamesake(b) - isNamesake(a))) {
    const [structure, foreigns] = [structureOf(gds, macro), foreignsIn(gds, macro)];
    if (foreigns.length < 2 && !(structure && isStandardCell(macro.cell) && owned.has(structure))) {
      if (structure && isStandardCell(macro.cell)) owned.add(structure);
      continue;
    }
    const name = unusedName(macro.cell.name, (other) => names.has(other));
    names.add(name);
    const statements = macro.foreigns.filter((one) => gds.structures.has(one.name)).map(({ statement }) => statement);
    const isSingle = foreigns.length < 2;
    if (isSingle) copies.push({ structure: structure!, name });
    else added.push(placingAll(name, foreigns, gds));
    const editOf = ({ start, end, args }: Statement, i: number): Edit =>
      isSingle
        ? { ...args[0], text: encode(name) }
        : { start, end, text: i > 0 ? '' : `FOREIGN ${encode(name)} 0 0 ;` };
    edits.set(macro, statements.map(editOf));
  }
  if (edits.size === 0) return { lef, gds };
  const bytes = writeGds(gds, [...plainCopies(gds), ...copies], added);
  return {
    lef: readLef(withMacroEdits(lef, (macro) => edits.get(macro) ?? [])),
    gds: readGds([{ name: listOf(gds.files.map((file) => file.name)), bytes }]),
  };
}

function placingAll(name: string, foreigns: readonly Foreign[], { structures }: Gds): NewStructure {
  const reference = (foreign: Foreign, unit: number): Buffer =>
    referenceRecords(snameOf(structures.get(foreign.name)!), toMacro(foreign), unit);
  return {
    name,
    figures: [],
    lengths: foreigns.flatMap(({ offset }) => offset),
    references: (unit) => Buffer.concat(foreigns.map((foreign) => reference(foreign, unit))),
  };
}
