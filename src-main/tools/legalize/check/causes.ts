// Why instances were moved, from the placements before and after alone. The engine is not asked, and nothing is guessed.
import { groupBy, range, remember, sum, unique, uniqueBy } from '../../../base/collections.ts';
import { each } from '../../../base/steps.ts';
import type { Steps } from '../../../base/steps.ts';
import { nm } from '../../../base/text.ts';
import { BoundaryConflicts } from '../../../check/placement/boundary.ts';
import { checkPlacement } from '../../../check/placement/index.ts';
import type { PlacementVerdict } from '../../../check/placement/index.ts';
import { spacingCheck } from '../../../check/placement/spacing.ts';
import { ViolationList } from '../../../check/placement/violation-list.ts';
import { isFiller, outlineOf } from '../../../db/design.ts';
import type { Design, Instance, Padding } from '../../../db/design.ts';
import type { Library } from '../../../db/library.ts';
import { isChanged } from '../../../db/moves.ts';
import type { Cause } from '../../../db/moves.ts';
import type { Rules } from '../../../db/rules.ts';
import type { DesignViolation } from '../../../db/violation.ts';
import { pinCentres } from '../../../db/wirelength.ts';
import { boundsOf, grow, touches } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';

export interface Moved {
  before: Design;
  /** By instance. A removed filler is undefined. */
  after: readonly (Instance | undefined)[];
  library: Library;
  rules: Rules;
  padding?: readonly Padding[];
  /** What a check of `before` has found. Unless that is all, the instances are checked again here. */
  known: { violations: readonly DesignViolation[]; isComplete: boolean };
}

/** A pile of cells has millions of overlaps. */
const MAX_VIOLATIONS = 500_000;

export function knownFrom({ conflicts, violations, accessConflicts }: PlacementVerdict): Moved['known'] {
  const lists = [violations, conflicts, accessConflicts];
  return {
    violations: lists.flatMap(({ listed }) => listed),
    isComplete: lists.every(({ count, listed }) => count === listed.length),
  };
}

/** By instance index, for all but the fillers. One that is changed for no cause that shows here has an empty list. */
export function* causesOfMoves(moved: Moved): Steps<Map<number, Cause[]>> {
  const { before, after, library } = moved;
  const fillers = library.cells.map(isFiller);
  const changed = range(after.length).filter(
    (i) => !fillers[before.instances[i].master] && after[i] && isChanged(before.instances[i], after[i]),
  );
  const causes = new Map<number, Cause[]>();
  if (changed.length === 0) return causes;
  const [violationsOf, clashesOf] = [formerViolations(moved, changed), formerPlaceCheck(moved, changed)];
  const savingOf = wireSavings(moved);
  yield* each('Explaining', changed, (index) => {
    const own = violationsOf(index);
    const named = new Set(own.flatMap(({ instances }) => instances));
    const found = [...own, ...clashesOf(index).filter(({ instances }) => !named.has(instances[0]))];
    const saving = found.length > 0 ? 0 : savingOf(index);
    const message = `Its nets are ${nm(saving)} shorter than if it had stayed.`;
    causes.set(index, saving > 0 ? [{ kind: 'wirelength', instances: [], message }] : found);
  });
  return causes;
}

/** The violations that an instance had. */
function formerViolations(moved: Moved, changed: readonly number[]): (index: number) => Cause[] {
  const { before, known } = moved;
  const all = known.isComplete ? known.violations : [...checkAround(moved, changed), ...known.violations];
  // No move mends a net.
  const ofPlaces = all.filter(({ rule, inNetlist }) => rule !== 'open' && !inNetlist);
  const byName = groupBy(
    ofPlaces.flatMap((violation) => violation.instances.map((name) => ({ name, violation }))),
    ({ name }) => name,
  );
  return (index) =>
    uniqueBy(byName.get(before.instances[index].name) ?? [], ({ violation }) => violation.message).map(
      ({ name, violation: { rule, instances, message } }) => ({
        kind: /^(pins|access|via)\./.test(rule) ? 'conflict' : 'violation',
        rule,
        instances: instances.filter((other) => other !== name),
        message,
      }),
    );
}

/** Only the rows near the changes are checked, each in its whole length, since a rail is one feature. */
function checkAround(moved: Moved, changed: readonly number[]): readonly DesignViolation[] {
  const { before, library, rules, padding } = moved;
  const outline = (instance: Instance): Rect => outlineOf(instance, library.cells[instance.master]);
  const [, y0, , y1] = grow(boundsOf(changed.map((i) => outline(before.instances[i]))), reachOf(moved));
  const instances = before.instances.filter((one) => touches(outline(one), [-Infinity, y0, Infinity, y1]));
  const options = { padding, instancesOnly: true, maxListed: MAX_VIOLATIONS };
  return knownFrom(checkPlacement({ ...before, instances }, library, rules, options)).violations;
}

const reachOf = ({ library, rules }: Moved): number =>
  2 * Math.max(rules.pins.sameMaskSpacing, spacingCheck(library).reach);

/** What an instance would break, had it stayed while the others changed as they did. */
function formerPlaceCheck(moved: Moved, changed: readonly number[]): (index: number) => Cause[] {
  const { before, after, library, rules, padding } = moved;
  const [spacing, reach] = [spacingCheck(library, padding), reachOf(moved)];
  const conflicts = new ViolationList({ maxListed: Infinity });
  const boundary = new BoundaryConflicts(library, rules.pins, conflicts);
  const near = finder(changed, (i) => spacing.keepOut(after[i]!));

  function clash(stayed: Instance, other: Instance): Cause[] {
    for (const one of [stayed, other]) boundary.noteRails(one);
    const hasConflict = boundary.check(stayed, other);
    const [conflict] = conflicts.listed.splice(0);
    const [rule, what] = spacing.violationOf(stayed, other, hasConflict) ?? [conflict?.rule];
    if (!rule) return [];
    const message =
      what === 'overlap'
        ? `Pushed aside by ${other.name}, which has come onto its former place.`
        : what
          ? `Had it stayed, it would be too near ${other.name}, which has changed too.`
          : `Had it stayed, it would conflict with ${other.name}, which has changed too.`;
    return [{ kind: rule === 'overlap' ? 'pushed' : 'neighbor', rule, instances: [other.name], message }];
  }

  return (index) => {
    // The output has no MASKSHIFT on the pin layer, so none plays a part here.
    const stayed = { ...before.instances[index], shifts: undefined };
    const others = stayed.unplaced ? [] : near(grow(spacing.keepOut(stayed), reach)).filter((i) => i !== index);
    return others.sort((a, b) => a - b).flatMap((i) => clash(stayed, { ...after[i]!, shifts: undefined }));
  };
}

/** By how much the half-perimeters of an instance's nets would grow if it alone went back. */
function wireSavings({ before, after, library }: Moved): (index: number) => number {
  const { first, instance: owners, pin: pins } = before.nets;
  const terminalsOf = (net: number): number[] => range(first[net + 1] - first[net]).map((i) => first[net] + i);
  const netOf = new Int32Array(owners.length);
  for (let net = 0; net + 1 < first.length; net++) netOf.fill(net, first[net], first[net + 1]);
  const byOwner = groupBy(owners.keys(), (terminal) => owners[terminal]);

  const centres = new Map<string, Point[]>();
  const centresOf = ({ master, orientation }: Instance): Point[] =>
    remember(centres, `${master} ${orientation}`, () => pinCentres(library.cells[master], orientation));
  const coordinate = (terminal: number, axis: number, owner = after[owners[terminal]]): number =>
    owner ? centresOf(owner)[pins[terminal]][axis] + [owner.x, owner.y][axis] : before.ports[pins[terminal]][axis];

  // Each net is sorted once, so that a clock costs each of its cells no more than a short net does.
  const sorted = new Map<number, number[]>();
  const inOrder = (net: number, axis: number): number[] =>
    remember(sorted, 2 * net + axis, () =>
      terminalsOf(net)
        .filter((terminal) => owners[terminal] < 0 || (after[owners[terminal]] && !after[owners[terminal]]!.unplaced))
        .sort((a, b) => coordinate(a, axis) - coordinate(b, axis)),
    );

  return (index) => {
    const own = byOwner.get(index) ?? [];
    const isOthers = (terminal: number): boolean => owners[terminal] !== index;
    const spanOf = (net: number, axis: number, owner: Instance): number => {
      const ends = [inOrder(net, axis).find(isOthers) ?? [], inOrder(net, axis).findLast(isOthers) ?? []].flat();
      const values = [
        ...ends.map((terminal) => coordinate(terminal, axis)),
        ...own.filter((terminal) => netOf[terminal] === net).map((terminal) => coordinate(terminal, axis, owner)),
      ];
      return Math.max(...values) - Math.min(...values);
    };
    const lengthWith = (owner: Instance): number =>
      sum(unique(own.map((terminal) => netOf[terminal])).map((net) => spanOf(net, 0, owner) + spanOf(net, 1, owner)));
    return lengthWith(before.instances[index]) - lengthWith(after[index]!);
  };
}
