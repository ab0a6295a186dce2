// Guards against a fault in the engine: every violation in a result must be in the input too, or have the engine's
// reason.
import type { PlacementVerdict } from '../../../check/placement/index.ts';
import { ViolationList } from '../../../check/placement/violation-list.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Design } from '../../../db/design.ts';
import type { Legalization } from '../../../db/legalization.ts';
import type { DesignViolation } from '../../../db/violation.ts';

/** The engine may leave these only on instances that it may not move. */
const PLACEMENT_RULES = ['unplaced', 'site', 'orientation', 'overlap', 'blockage', 'region'];

const listsOf = (all: PlacementVerdict): ViolationList[] => [all.violations, all.conflicts, all.accessConflicts];

export interface Changes {
  /** By instance name: it is new, or not as the input has it. */
  isChanged: (name: string) => boolean;
  /** By instance name: the engine had no say in its position. */
  isGiven: (name: string) => boolean;
  /** By net name. */
  stripped: ReadonlySet<string>;
}

/** An export, which `mayMove` nothing, places only new fillers. */
export function changesOf(
  { instances }: Design,
  result: Legalization,
  cells: readonly Cell[],
  mayMove: boolean,
  stripped: ReadonlySet<string>,
): Changes {
  const kept = instances.filter((instance, i) => instance === result.instances[i]);
  const given = mayMove ? kept.filter(({ fixed, master }) => fixed || !cells[master].inRows) : instances;
  const [keptNames, givenNames] = [kept, given].map((all) => new Set(all.map(({ name }) => name)));
  return { isChanged: (name) => !keptNames.has(name), isGiven: (name) => givenNames.has(name), stripped };
}

/** Throws at the first violation that is not explained, but for those that are `ofRouter`. */
export function requireExplained(
  before: PlacementVerdict,
  after: PlacementVerdict,
  { reasons, railShort, access }: Legalization,
  { isChanged, isGiven, stripped }: Changes,
  isOfRouter?: (violation: DesignViolation) => boolean,
): void {
  if (railShort) return;
  const earlier = listsOf(before).flatMap(({ listed }) => listed);
  const isTruncated = listsOf(before).some(({ count, listed }) => count > listed.length);
  const places = new Set(earlier.map(({ rule, where }) => `${rule} ${where.join()}`));
  const broken = new Set(earlier.flatMap(({ rule, instances }) => instances.map((name) => `${rule} ${name}`)));
  const had = (name: string, rules: readonly string[]): boolean => rules.some((rule) => broken.has(`${rule} ${name}`));

  const isAccountedFor = ({ rule, where, instances, nets = [], inNetlist }: DesignViolation): boolean => {
    if (instances.length > 0 && instances.every(isGiven)) return true;
    if (inNetlist) return true;
    if (PLACEMENT_RULES.includes(rule)) return false;
    if (instances.some((name) => reasons.has(name))) return true;
    if (instances.length > 1 && ['pins.sameMaskSpacing', 'edgeSpacing'].includes(rule)) return false;
    if (places.has(`${rule} ${where.join()}`) || (rule === 'open' && instances.some((name) => had(name, [rule]))))
      return true;
    // The input's list may have missed it: the checker skips the shapes of a misplaced instance, and a port may be too
    // small only once its wire is stripped.
    const wasHidden =
      isTruncated || instances.some((name) => had(name, PLACEMENT_RULES)) || nets.some((net) => stripped.has(net));
    return wasHidden && !instances.some(isChanged);
  };
  // The engine chooses every access pattern, even that of a fixed instance.
  const hasReason = ({ instances }: DesignViolation): boolean => instances.some((name) => reasons.has(name));
  // The engine strips wiring by the LEF's rules. Line ends and via masks beside what it leaves are for a router to mend.
  const isForRouter = ({ rule }: DesignViolation): boolean => after.isColored && /^(access|via)\./.test(rule);
  for (const list of listsOf(after)) {
    const isExplained = list === after.accessConflicts && access.size > 0 ? hasReason : isAccountedFor;
    const stray = list.listed.find(
      (violation) => !isOfRouter?.(violation) && !isForRouter(violation) && !isExplained(violation),
    );
    if (stray) throw new Error(`the placement fails its own check: ${stray.message}`);
  }
}
