// An export may have only the violations that come from its input or from the user's edits. Any other is a fault in
// Sidewall, and stops it.
import { groupBy, once } from '../../base/collections.ts';
import { isOwnFault } from '../../base/errors.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import { allShapes } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { exportedConflicts } from '../../db/coloring.ts';
import { marksOf } from '../../db/cures.ts';
import type { Preparation } from '../../db/preparation.ts';
import { isOwnEdgeType } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { verifyLibrary } from '../../runtime/library/verify.ts';

export const mayStitch = (cell: Cell): boolean => marksOf(cell, 'stitch').length > 0;

/** The rules that a choice of masks can break. The others are of the shapes alone. */
const OF_MASKS = /^(uncolored|stitch|mask|rails|cut|pattern|(pins|via|access)\..*)$/;

/** `verdict` is of the `written` library. */
export function guardExport(verdict: LibraryVerdict, written: LoadedLibrary, { cells }: Preparation): void {
  const imported = new Map(cells.map(({ imported }) => [imported.name, imported]));
  const keyOf = ({ cell, rule, layer }: CellViolation): string => [cell, rule, layer].join(' ');
  const given = once(() => {
    const { technology } = written.library;
    const edgeSpacing = technology.edgeSpacing.filter(({ a, b }) => !isOwnEdgeType(a) && !isOwnEdgeType(b));
    const library = { technology: { ...technology, edgeSpacing }, cells: [...imported.values()] };
    return new Set(verifyLibrary({ ...written, library }, { mayStitch }).violations.map(keyOf));
  });
  const isExcused = (violation: CellViolation): boolean => {
    const parties = [violation.cell, violation.other].flatMap((name) => imported.get(name!) ?? []);
    const isEdited = parties.some(({ edited }) => edited);
    if (violation.rule === 'edgeSpacing') return isEdited;
    const hasMasks = parties.some((cell) => allShapes(cell).some(({ mask }) => mask));
    if (OF_MASKS.test(violation.rule) && (isEdited || hasMasks)) return true;
    return violation.rule !== 'uncolored' && given().has(keyOf(violation));
  };

  const byCell = groupBy([...verdict.violations, ...verdict.nativeConflicts], ({ cell }) => cell);
  for (const { imported, coloring, access } of cells) {
    const failure = [coloring.error, access?.error].find((error) => error && isOwnFault(error));
    if (failure) throw new Error(`${imported.name} meets ${failure}`);
    if (!coloring.value) continue;
    const own = byCell.get(imported.name) ?? [];
    const conflicts = own.filter(({ rule }) => rule === 'pins.sameMaskSpacing').length;
    const expected = exportedConflicts(coloring.value).length;
    const stray = own.find((violation) => !violation.native && !isExcused(violation));
    if (stray || conflicts !== expected) {
      const cause = stray?.message ?? `it has ${conflicts} conflicts, not ${expected}.`;
      throw new Error(`the export of ${imported.name} fails its own check: ${cause}`);
    }
  }
}
