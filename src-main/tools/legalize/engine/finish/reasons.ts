// Why each instance that is left with a violation keeps it. A reason completes a sentence that begins with its name.
import { plural } from '../../../../base/text.ts';
import type { Legalization, LegalizeOptions } from '../../../../db/legalization.ts';
import { isImmovable } from '../initial/preplace.ts';
import { Optimizer } from '../optimize/optimizer.ts';
import type { DieShape } from '../state/die-shapes.ts';
import { isUnmoved } from '../state/instance.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';

type Reasons = Legalization['reasons'];

/** For what the optimisation has left. */
export function placementReasons(optimizer: Optimizer, { method, grow, variants }: LegalizeOptions): Reasons {
  const { placement } = optimizer;
  const forPreplaced = (instance: PlacedInstance): string => {
    if (isImmovable(placement, instance)) return 'is fixed';
    if (placement.isHeld(instance)) return 'cannot move without cutting fixed wiring or a rail';
    return 'has no clean place within a few rows';
  };
  const forSegment = (segment: Segment): string => {
    if (method === 'greedy') return 'was not cleared by the greedy flips and pushes';
    const { excess } = optimizer.capacityOf(segment);
    if (excess <= 0) return 'has no flip or shift in its row that clears this without another violation';
    const remedy = grow ? ', and that cannot grow' : ' (--grow lengthens the rows)';
    return `is in a stretch of row that is ${plural(excess, 'site')} short, with no room found nearby${remedy}`;
  };

  const reasons: Reasons = new Map();
  for (const instance of placement.allPreplaced())
    if (placement.penaltyAt(instance) > 0) reasons.set(instance.original.name, forPreplaced(instance));
  for (const segment of optimizer.violatingSegments()) {
    const reason = forSegment(segment);
    for (const i of optimizer.violators(segment)) reasons.set(segment.instances[i].original.name, reason);
  }
  for (const { original, config, x, y } of placement.instances) {
    if (placement.abutment.isOffTrack(config, x, y))
      reasons.set(original.name, "has no pattern on the die's tracks, which the deck's access.tracks miss in its row");
    else if (!variants && placement.abutment.isOnOtherMask(config, x, y))
      reasons.set(original.name, 'has promoted wires on tracks of the other mask (--variants swaps them)');
  }
  return reasons;
}

/** For what shows only once the fillers are in. `placed` includes them, and `cutOff` lack a supply. */
export function finalReasons(
  placement: Placement,
  placed: readonly PlacedInstance[],
  cutOff: readonly PlacedInstance[],
): Reasons {
  const { die, input } = placement;
  const nameOf = ({ net, blockage }: DieShape): string => {
    if (net !== undefined) return `net ${input.design.routing!.nets[net].name}`;
    return blockage ? 'a routing blockage' : 'a macro or fill';
  };
  const reasons: Reasons = new Map();
  const give = ({ original }: PlacedInstance, reason: string): unknown => reasons.set(original.name, reason);
  for (const instance of placed) {
    const [shape] = die.shapesTooNear(instance);
    if (shape) give(instance, `has no place nearby that is clear of ${nameOf(shape)} on ${shape.layer}`);
    if (instance.index >= 0 && !isUnmoved(instance) && die.nets.holds(instance))
      give(instance, 'has moved off wiring that is fixed, since it could not stay');
  }
  for (const instance of cutOff) give(instance, "has a gap to its supply's wiring that no filler closes");
  for (const instance of implantViolators(placement))
    give(instance, 'has no place or filler nearby that keeps the rules of its implant');
  for (const instance of placement.instances)
    if (instance.original.unplaced && !placement.masterOf(instance).cell.inRows)
      give(instance, 'is a macro, which the floorplan must place');
  return reasons;
}

function implantViolators(placement: Placement): PlacedInstance[] {
  const { implants, floorplan } = placement;
  return (implants.reach > 0 ? floorplan.levels : []).flatMap(({ y, top }) => {
    const instances = placement.inRow([-Infinity, Infinity], y, top);
    const places = implants.violationsIn(instances, [-Infinity, Infinity], () => 0);
    return instances.filter((instance) => places.some((x) => implants.isNear(instance, x)));
  });
}
