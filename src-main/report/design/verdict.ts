// The verdict on a placed design and its grounds in words, alike in the reports and the Placement view.
import { compact, groupBy, sum } from '../../base/collections.ts';
import { plural } from '../../base/text.ts';
import type { Cell } from '../../db/cell.ts';
import type { Design } from '../../db/design.ts';
import { verdictOf } from '../../db/verdict.ts';
import type { Verdict } from '../../db/verdict.ts';
import { isLimit } from '../../db/violation.ts';
import type { CellViolation } from '../../db/violation.ts';

/** Of a spacer method's masks. */
export interface MaskCounts {
  /** Where the trim mask breaks its own width or space. */
  trimErrors?: number;
  /** The shapes that the process cannot print. */
  leftOut?: number;
}

/** What keeps the masks from being clean, in a few words each. */
export const maskLimits = ({ trimErrors = 0, leftOut = 0 }: MaskCounts): string[] =>
  compact([
    trimErrors > 0 && `${plural(trimErrors, 'error')} of width or space on the trim mask`,
    leftOut > 0 && `${plural(leftOut, 'shape')} left out of the masks`,
  ]);

/** What no waiver excuses. */
export interface PlacementCounts extends MaskCounts {
  violations: number;
  conflicts: number;
  /** The masters in use that have violations of their own. */
  faultyMasters?: number;
  nativeConflicts: number;
  /** Those whose only violations are limits, as a lack of access is. */
  limitedMasters?: number;
  /** Those that no router can mend, if they are listed apart. */
  given?: number;
  /** The nets that are still to be routed. */
  unrouted: number;
  /** After a router's run: the nets that it has not made whole. */
  notRouted?: number;
}

export function judgePlacement(counts: PlacementCounts): { verdict: Verdict; grounds: string } {
  const { violations, conflicts, faultyMasters = 0, nativeConflicts, limitedMasters = 0, unrouted } = counts;
  const { given = 0 } = counts;
  const failures = [
    !!counts.notRouted && `${plural(counts.notRouted, 'net')} not routed`,
    violations > 0 && plural(violations, 'violation'),
    conflicts > 0 && `${plural(conflicts, 'conflict')} between cells or wires`,
    faultyMasters > 0 && `${plural(faultyMasters, 'master')} with violations`,
  ].filter(Boolean);
  const limits = [
    nativeConflicts > 0 && `${plural(nativeConflicts, 'native conflict')} inside the cells`,
    limitedMasters > 0 && `${plural(limitedMasters, 'master')} without access, or with other limits`,
    given > 0 && `${plural(given, 'violation')} that no router can mend`,
    unrouted > 0 && `${plural(unrouted, 'net')} to be routed`,
    ...maskLimits(counts),
  ].filter(Boolean);
  const success =
    counts.notRouted === undefined
      ? 'the placement is legal, and no two cells conflict'
      : 'every net is routed, and no wire breaks a rule';
  const lead = failures.length > 0 ? failures.join(', ') : success;
  return {
    verdict: verdictOf(failures.length, limits.length),
    grounds: limits.length > 0 ? `${lead}; ${limits.join(', ')}` : lead,
  };
}

export type MasterCounts = Pick<PlacementCounts, 'faultyMasters' | 'limitedMasters'>;

export function masterCounts(violations: readonly CellViolation[]): MasterCounts {
  const masters = [...groupBy(violations, ({ cell }) => cell).values()];
  const limitedMasters = masters.filter((own) => own.every(isLimit)).length;
  return { faultyMasters: masters.length - limitedMasters, limitedMasters };
}

/** Each counted once for each instance of its master. */
export function overInstances(
  { instances }: Design,
  cells: readonly Cell[],
  violations: readonly CellViolation[],
): number {
  const byMaster = groupBy(instances, ({ master }) => cells[master].name);
  return sum(violations.map(({ cell }) => byMaster.get(cell)?.length ?? 0));
}
