// A placement's violations as one list, for a view that keeps it up to date while cells move.
import type { DesignViolation } from '../../db/violation.ts';
import type { PlacementVerdict } from './index.ts';

export interface Marker extends DesignViolation {
  /** A conflict is between masks or access wires; a violation makes the placement illegal. */
  kind: 'conflict' | 'violation';
}

export interface Markers {
  listed: Marker[];
  /** How many more there are, in a badly broken design. */
  unlisted: Record<Marker['kind'], number>;
  nativeConflicts: number;
  /** The number of nets without wiring. */
  unrouted: number;
  /** The number of violations that no router can mend. */
  given: number;
  /** Of a spacer method's masks. */
  trimErrors?: number;
  leftOut?: number;
  unchecked: string[];
}

export function markersOf(verdict: PlacementVerdict): Markers {
  const { violations, conflicts, accessConflicts, nativeConflicts, unrouted, given, masks, unchecked } = verdict;
  const kinds = [
    ['violation', violations],
    ['conflict', conflicts],
    ['conflict', accessConflicts],
  ] as const;
  const unlisted = { conflict: 0, violation: 0 };
  for (const [kind, { count, listed }] of kinds) unlisted[kind] += count - listed.length;
  const listed = kinds.flatMap(([kind, violations]) => violations.listed.map((violation) => ({ ...violation, kind })));
  const ofMasks = masks && { trimErrors: masks.trimErrors.count, leftOut: masks.leftOut };
  return { listed, unlisted, nativeConflicts, unrouted: unrouted.count, given: given.count, ...ofMasks, unchecked };
}
