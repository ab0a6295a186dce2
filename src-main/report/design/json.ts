// What the reports of `legalize` and `check` say of a placement. Lengths are in nm.
import { count } from '../../base/text.ts';
import { toNm } from '../../base/units.ts';
import type { PlacementVerdict } from '../../check/placement/index.ts';
import type { Tally } from '../../check/placement/violation-list.ts';
import type { Cell } from '../../db/cell.ts';
import type { Design } from '../../db/design.ts';
import { designViolationJson } from '../../db/violation.ts';
import type { DesignViolationJson } from '../../db/violation.ts';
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

/** What no router can mend. All of it is counted, and the first violations are listed. */
export interface GivenJson {
  count: number;
  byRule: Tally[];
  violations: DesignViolationJson[];
}

export const givenJson = ({ given }: PlacementVerdict): GivenJson => ({
  count: given.count,
  byRule: given.tally,
  violations: given.listed.map(designViolationJson),
});

export const GIVEN_TITLE =
  'Violations that no router can mend: in the cells, the power grid, the ports or FIXED wiring';

/** A line for each rule and layer, with its first violation. */
export const givenLines = ({ byRule, violations }: GivenJson): string[] =>
  byRule.map(({ rule, layer, count: found }) => {
    const first = violations.find((violation) => violation.rule === rule && violation.layer === layer);
    return `${count(found)} of ${rule} on ${layer}${first ? `, such as: ${first.message}` : '.'}`;
  });

/** The violations and conflicts that a placement can remove. */
export const violationCount = ({ violations, conflicts, accessConflicts }: PlacementFigures): number =>
  violations + conflicts + accessConflicts;
