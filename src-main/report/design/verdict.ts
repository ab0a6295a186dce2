// The verdict on a placed design and its grounds in words, alike in the reports and the Placement view.
import { plural } from '../../base/text.ts';
import { verdictOf } from '../../db/verdict.ts';
import type { Verdict } from '../../db/verdict.ts';

/** What no waiver excuses. */
export interface PlacementCounts {
  violations: number;
  conflicts: number;
  /** The masters in use that have violations of their own. */
  faultyMasters?: number;
  nativeConflicts: number;
  /** Those whose only violations are limits, as a lack of access is. */
  limitedMasters?: number;
  unrouted: number;
}

export function judgePlacement(counts: PlacementCounts): { verdict: Verdict; grounds: string } {
  const { violations, conflicts, faultyMasters = 0, nativeConflicts, limitedMasters = 0, unrouted } = counts;
  const failures = [
    violations > 0 && plural(violations, 'violation'),
    conflicts > 0 && `${plural(conflicts, 'conflict')} between cells or wires`,
    faultyMasters > 0 && `${plural(faultyMasters, 'master')} with violations`,
  ].filter(Boolean);
  const limits = [
    nativeConflicts > 0 && `${plural(nativeConflicts, 'native conflict')} inside the cells`,
    limitedMasters > 0 && `${plural(limitedMasters, 'master')} without access, or with other limits`,
    unrouted > 0 && `${plural(unrouted, 'net')} to be routed`,
  ].filter(Boolean);
  const lead = failures.length > 0 ? failures.join(', ') : 'the placement is legal, and no two cells conflict';
  return {
    verdict: verdictOf(failures.length, limits.length),
    grounds: limits.length > 0 ? `${lead}; ${limits.join(', ')}` : lead,
  };
}
