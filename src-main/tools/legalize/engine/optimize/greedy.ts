// The published method, kept for comparison: flip one cell of each conflicting pair, then push the others apart.
import { PENALTY } from '../rules/abutment.ts';
import type { FillableGaps } from '../rules/fillable-gaps.ts';
import type { Placement, Segment } from '../state/placement.ts';
import { Capacity } from './capacity.ts';

/** What the segment needs with every cell facing as it does now. */
export const rigidCapacity = (placement: Placement, segment: Segment, gaps: FillableGaps): Capacity =>
  new Capacity(placement, segment, gaps, ({ config }) => [config]);

/** From left to right, flips the right cell of a conflicting pair, or else the left one, if that lessens the conflicts. */
export function flipPairs(placement: Placement, segment: Segment): void {
  const { instances, row } = segment;
  instances.forEach((instance, i) => {
    const before = instances[i - 1] as typeof instance | undefined;
    const clashes = (): boolean =>
      (before
        ? placement.abutment.penalty(before.config, instance.config, instance.x - before.x, 0)
        : placement.penaltyAt(instance)) >= PENALTY.conflict;
    for (const one of before ? [instance, before] : [instance]) {
      const flipped = placement.orientedIn(one, row).at(1);
      if (!flipped || !clashes()) continue;
      const { config } = one;
      const penalty = placement.penaltyAt(one);
      placement.move(one, flipped, one.x, one.y);
      // A new conflict to the right has its own turn.
      if (clashes() || (one === before && placement.penaltyAt(one) >= penalty))
        placement.move(one, config, one.x, one.y);
      else segment.touched = true;
    }
  });
}

/** From left to right, pushes the right cell of a pair away, and those after it as far as they must go, if there is room. */
export function pushApart(placement: Placement, segment: Segment, gaps: FillableGaps): void {
  const { instances, row } = segment;
  const needed = rigidCapacity(placement, segment, gaps).neededGaps();
  const endOf = (i: number): number =>
    i < 0 ? 0 : placement.siteOf(instances[i], segment) + placement.spanOf(instances[i], row);
  const gapBefore = (i: number): number =>
    (i < instances.length ? placement.siteOf(instances[i], segment) : segment.sites) - endOf(i - 1);
  instances.forEach((_, first) => {
    const pushes: number[] = [];
    let push = needed[first] - gapBefore(first);
    for (let i = first; push > 0 && i < instances.length; i++) {
      pushes.push(push);
      push -= Math.max(0, gapBefore(i + 1) - needed[i + 1]);
    }
    if (push > 0 || pushes.length === 0) return;
    pushes.forEach((sites, i) =>
      placement.move(
        instances[first + i],
        instances[first + i].config,
        instances[first + i].x + sites * row.step,
        row.y,
      ),
    );
    segment.touched = true;
  });
}
