// The published method, kept for comparison: flip one instance of each conflicting pair, then push the other pairs apart.
import { each } from '../../../../base/steps.ts';
import type { Steps } from '../../../../base/steps.ts';
import { pack } from '../initial/abacus.ts';
import { PENALTY } from '../rules/penalty.ts';
import type { Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';
import { Capacity } from './capacity.ts';
import { growRows } from './grow-rows.ts';
import { Optimizer } from './optimizer.ts';

/** Returns the length that was added to the rows. */
export function* greedy(optimizer: Optimizer, mayGrow: boolean): Steps<number> {
  const { placement } = optimizer;
  const given = optimizer.violatingSegments().map((segment) => ({
    segment,
    illegalCount: placement.illegalCountIn(segment),
    restore: placement.save(segment),
  }));
  yield* each('Flipping', given, ({ segment }) => flipPairs(placement, segment));
  yield* each('Spreading', optimizer.violatingSegments(), (segment) => pushApart(placement, segment));
  // The published method knows only conflicts, but the result must also be legal.
  const isIllegal = (segment: Segment): boolean =>
    placement.penaltiesIn(segment).some((penalty) => penalty >= PENALTY.illegal || penalty % PENALTY.conflict > 0);
  for (const segment of optimizer.violatingSegments().filter(isIllegal)) optimizer.optimize(segment);
  for (const { segment, illegalCount, restore } of given)
    if (placement.illegalCountIn(segment) > illegalCount) restore();
  if (!mayGrow) return 0;

  const left = optimizer.violatingSegments();
  const { growth, changed } = growRows(placement, left, (segment) => unflippedCapacity(placement, segment));
  for (const segment of new Set([...left, ...changed])) {
    const capacity = unflippedCapacity(placement, segment);
    if (capacity.excess <= 0) pack(placement, segment, capacity.neededGaps());
    if (isIllegal(segment)) optimizer.optimize(segment);
  }
  return growth;
}

const unflippedCapacity = (placement: Placement, segment: Segment): Capacity =>
  new Capacity(placement, segment, ({ config }) => [config]);

/** From left to right, flips the right or else the left instance of a pair, if that removes their conflict. */
function flipPairs(placement: Placement, segment: Segment): void {
  const { instances, row } = segment;
  instances.forEach((right, i) => {
    const left = instances[i - 1] as typeof right | undefined;
    const conflicts = (): boolean =>
      (left
        ? placement.abutment.penalty(left.config, right.config, right.x - left.x, 0)
        : placement.penaltyAt(right)) >= PENALTY.conflict;
    for (const one of left ? [right, left] : [right]) {
      const flipped = placement.orientedIn(one, row).at(1);
      if (!flipped || !conflicts()) continue;
      const { config, x, y } = one;
      const penalty = placement.penaltyAt(one);
      placement.move(one, flipped, x, y);
      // A new conflict on the right gets its own turn, but one on the left would stay.
      if (conflicts() || (one === left && placement.penaltyAt(one) >= penalty)) placement.move(one, config, x, y);
      else segment.touched = true;
    }
  });
}

/** From left to right, pushes each conflicting pair apart, with the instances after it, if there is room. */
function pushApart(placement: Placement, segment: Segment): void {
  const { instances, row } = segment;
  const needed = unflippedCapacity(placement, segment).neededGaps();
  const startOf = (i: number): number =>
    i < instances.length ? placement.siteOf(instances[i], segment) : segment.sites;
  const gapBefore = (i: number): number =>
    startOf(i) - (i > 0 ? startOf(i - 1) + placement.spanOf(instances[i - 1], row) : 0);
  for (const first of instances.keys()) {
    const pushes: number[] = [];
    let push = needed[first] - gapBefore(first);
    for (let i = first; push > 0 && i < instances.length; i++) {
      pushes.push(push);
      push -= Math.max(0, gapBefore(i + 1) - needed[i + 1]);
    }
    if (push > 0 || pushes.length === 0) continue;
    pushes.forEach((sites, i) => {
      const instance = instances[first + i];
      placement.move(instance, instance.config, instance.x + sites * row.step, row.y);
    });
    segment.touched = true;
  }
}
