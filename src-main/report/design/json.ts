// What the reports of `legalize` and `check` say of a placement. Lengths are in nm.
import { toNm } from '../../base/units.ts';
import type { PlacementVerdict } from '../../check/placement/index.ts';
import type { Cell } from '../../db/cell.ts';
import type { Design } from '../../db/design.ts';
import { wirelengthOf } from '../../db/wirelength.ts';

/** A design, and the checker's verdict on it. */
export interface JudgedDesign {
  design: Design;
  verdict: PlacementVerdict;
}

export interface PlacementFigures {
  conflicts: number;
  hpwl: number;
  nativeConflicts: number;
  accessConflicts: number;
  violations: number;
}

export const placementFigures = ({ design, verdict }: JudgedDesign, cells: readonly Cell[]): PlacementFigures => ({
  conflicts: verdict.conflicts.count,
  hpwl: toNm(wirelengthOf(design, cells)),
  nativeConflicts: verdict.nativeConflicts,
  accessConflicts: verdict.accessConflicts.count,
  violations: verdict.violations.count,
});

/** The violations and conflicts that a placement can remove. */
export const violationCount = ({ violations, conflicts, accessConflicts }: PlacementFigures): number =>
  violations + conflicts + accessConflicts;
