// The checker's last word on a legalisation: all that it finds, the input had or the engine has owned up to.
import { groupBy } from '../../../base/collections.ts';
import type { PlacementFinding } from '../../../check/placement/finding.ts';
import type { PlacementVerdict } from '../../../check/placement/index.ts';
import type { Legalization } from '../../../db/legalization.ts';

/** An engine has no excuse for these, but that a cell may not move. */
const OF_PLACES = ['unplaced', 'site', 'orientation', 'overlap', 'blockage', 'region'];

const listsOf = ({ violations, conflicts, accessConflicts }: PlacementVerdict): PlacementVerdict['violations'][] => [
  violations,
  conflicts,
  accessConflicts,
];

export interface Changes {
  /** By instance name: it is new, or not as the input has it. */
  isChanged: (name: string) => boolean;
  /** By instance name: its place is none of the engine's doing. */
  isGiven: (name: string) => boolean;
  /** By net name. */
  stripped: ReadonlySet<string>;
}

/** Throws if there is anything else, which is a fault in Sidewall. */
export function requireOwnedUp(
  before: PlacementVerdict,
  after: PlacementVerdict,
  { reasons, obstacle, access }: Legalization,
  { isChanged, isGiven, stripped }: Changes,
): void {
  if (obstacle) return;
  const earlier = listsOf(before).flatMap(({ listed }) => listed);
  const isCut = listsOf(before).some(({ count, listed }) => count > listed.length);
  const places = new Set(earlier.map(({ rule, where }) => `${rule} ${where.join()}`));
  const byInstance = groupBy(
    earlier.flatMap(({ rule, instances }) => instances.map((name) => ({ name, rule }))),
    ({ name }) => name,
  );
  const had = (name: string, rules: readonly string[]): boolean =>
    byInstance.get(name)?.some(({ rule }) => rules.includes(rule)) ?? false;

  const isAccountedFor = ({ rule, layer, where, instances, nets = [] }: PlacementFinding): boolean => {
    if (instances.length > 0 && instances.every(isGiven)) return true;
    // A short on no layer is the netlist's own, and goes wherever its cell does.
    if (rule === 'short' && layer === undefined) return true;
    if (OF_PLACES.includes(rule)) return false;
    if (instances.some((name) => reasons.has(name))) return true;
    if (instances.length > 1 && ['pins.sameMaskSpacing', 'edgeSpacing'].includes(rule)) return false;
    if (places.has(`${rule} ${where.join()}`) || (rule === 'open' && instances.some((name) => had(name, [rule]))))
      return true;
    // The checker does not list what lies wrongly to a misplaced cell; and a port may be too small without its wire.
    const wasHidden = isCut || instances.some((name) => had(name, OF_PLACES)) || nets.some((net) => stripped.has(net));
    return wasHidden && !instances.some(isChanged);
  };
  // The access patterns are all the engine's, wherever their cells stand.
  const isOwnedUp = ({ instances }: PlacementFinding): boolean => instances.some((name) => reasons.has(name));
  for (const list of listsOf(after)) {
    const isExplained = list === after.accessConflicts && access.size > 0 ? isOwnedUp : isAccountedFor;
    const stray = list.listed.find((finding) => !isExplained(finding));
    if (stray) throw new Error(`the placement fails its own check: ${stray.message}`);
  }
}
