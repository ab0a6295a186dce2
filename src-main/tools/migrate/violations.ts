// What the report of a migration says beyond its figures: the violations, the verdict and the notes.
import { compact, unique } from '../../base/collections.ts';
import { isOwnFault } from '../../base/errors.ts';
import { listOf, plural } from '../../base/text.ts';
import { verdictOf } from '../../db/verdict.ts';
import type { Judgement } from '../../db/verdict.ts';
import type { CellViolation } from '../../db/violation.ts';
import { Waivers } from '../../formats/waivers.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { namesUnfitForSpice } from './formats/cdl.ts';
import type { CellMigration, Migration } from './model.ts';
import type { MigrateReport } from './report/json.ts';

export function violationsOf({ editViolations = [] }: LoadedLibrary, { cells }: Migration): CellViolation[] {
  const unfitCells = namesUnfitForSpice(cells.filter(({ outcome }) => outcome.value));
  return cells.flatMap(({ name, cdl, outcome: { value, error } }) => {
    const violation = (rule: string, message: string): CellViolation => ({ rule, cell: name, message, where: [] });
    if (!value) return violation('migration', `It is not migrated: ${error.replace(/\.$/, '')}.`);
    const unfit = [...unfitCells.filter((other) => other === name), ...namesUnfitForSpice(value.circuit.pins)];
    const edit = editViolations.find(({ cell }) => cell === name);
    return compact([
      cdl?.status === 'absent' && violation('circuit', 'The CDL has no subcircuit of this name.'),
      cdl?.status === 'differs' &&
        violation('circuit', `It is migrated as drawn, unlike its CDL. ${cdl.notes.join(' ')}`),
      unfit.length > 0 &&
        violation('name', `SPICE cannot hold or tell apart ${listOf(unfit)}: rename that before cells.cdl is used.`),
      !!edit && violation(edit.rule, `It is migrated as edited, with a violation. ${edit.message}`),
    ]);
  });
}

/** No waiver excuses a fault in Sidewall. */
export function judge(all: CellViolation[], waivers: Waivers): Judgement & Pick<MigrateReport, 'violations'> {
  const violations = all.filter((violation) => isOwnFault(violation.message) || !waivers.excuses(violation));
  const failures = violations.filter(({ rule }) => rule === 'migration').length;
  return { ...waivers.judgement(verdictOf(failures, violations.length)), violations };
}

export function notesOn({ library }: LoadedLibrary, { cells }: Migration): string[] {
  const namesOf = (test: (cell: CellMigration) => boolean): string[] => cells.filter(test).map(({ name }) => name);
  const pinsOf = new Map(library.cells.map(({ name, pins }) => [name, pins.map((pin) => pin.name)]));
  const bodyPins = cells.flatMap(({ name, circuit }) =>
    pinsOf.get(name)!.filter((pin) => circuit?.pins.every((kept) => kept.name !== pin)),
  );
  const reordered = namesOf(({ cdl }) => cdl?.status === 'equal' && !!cdl.reordered);
  const resized = namesOf(({ cdl }) => cdl?.status === 'equal' && cdl.notes.length > 0);
  return compact([
    reordered.length > 0 &&
      `${plural(reordered.length, 'cell')} drawn, and so migrated, with another order in series than the CDL gives: ${listOf(reordered)}.`,
    resized.length > 0 &&
      `${plural(resized.length, 'cell')} drawn with other transistor widths than the CDL gives: ${listOf(resized)}.`,
    bodyPins.length > 0 &&
      `Supply pins with no metal are left out of the LEF, since the taps bias the wells: ${listOf(unique(bodyPins))}.`,
  ]);
}
