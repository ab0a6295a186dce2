// What follows once the cells have their places: nets are stripped, holes filled, and the faults that remain named.
import { each } from '../../../../base/steps.ts';
import type { Steps } from '../../../../base/steps.ts';
import type { Legalization } from '../../../../db/legalization.ts';
import type { DieShape } from '../state/die-shapes.ts';
import { isUnmoved, NOTHING_FILLABLE } from '../state/placement.ts';
import type { PlacedInstance, Placement, Segment } from '../state/placement.ts';
import type { FillerPlacer } from './fillers.ts';
import { accessChoices, instancesOf } from './result.ts';

/** `segments` are those to fill; `reasons` those that the method has for its faults, to which the others are added. */
export function* finish(
  placement: Placement,
  filler: FillerPlacer,
  segments: readonly Segment[],
  { lifted, growth, reasons }: { lifted: readonly PlacedInstance[] } & Pick<Legalization, 'growth' | 'reasons'>,
): Steps<Omit<Legalization, 'rows'>> {
  const standing = (): PlacedInstance[] => [
    ...new Set(placement.preplaced.flat()),
    ...placement.segments.flat().flatMap(({ instances }) => instances),
  ];
  yield { stage: 'Wiring', done: 0, total: 1 };
  stripCrossedNets(placement, standing());
  yield* each('Filling', segments, (segment) => filler.refill(segment));
  const rails = placement.supplies.extensions(growth);
  let cutOff = placement.supplies.cutOff(standing(), rails);
  if (cutOff.length > 0) {
    // Without wiring along the rail, a gap parts it.
    const levels = new Set(cutOff.flatMap(({ y }) => placement.floorplan.levelsIn(y, y + 1)[0]));
    const isBeside = ({ level, touched }: Segment): boolean =>
      touched && [-1, 0, 1].some((by) => levels.has(level + by));
    for (const segment of segments.filter(isBeside)) filler.fillWhole(segment);
    cutOff = placement.supplies.cutOff(standing(), rails);
  }

  const instances = standing();
  const outcome = instancesOf(placement, lifted, instances);
  const own = (instance: PlacedInstance, reason: string): unknown => reasons.set(instance.original.name, reason);
  for (const instance of instances) {
    const [shape] = placement.die.shapesTooNear(instance);
    if (shape) own(instance, `has no place nearby that is clear of ${nameOf(placement, shape)} on ${shape.layer}`);
    if (instance.index >= 0 && !isUnmoved(instance) && placement.die.nets.holds(instance.index, instance.original))
      own(instance, 'has moved off wiring that is fixed, since it could not stay');
  }
  for (const instance of cutOff) own(instance, "has a gap to its supply's wiring that no filler closes");
  for (const instance of narrowImplants(placement))
    own(instance, 'has no place or filler nearby that keeps the rules of its implant');
  for (const { original } of placement.instances)
    if (original.unplaced && !placement.input.masters[original.master].cell.inRows)
      reasons.set(original.name, 'is a macro, which the floorplan must place');

  const nets = [...placement.input.design.nets.first.subarray(1).keys()];
  return {
    ...outcome,
    growth,
    rails,
    stripped: new Set(nets.filter((net) => placement.die.isStripped(net))),
    crossed: placement.die.crossed,
    unfilledSites: filler.unfilled,
    access: accessChoices(placement),
    reasons,
  };
}

/** The pins of a stripped net need their access wires, which may cross further nets. */
function stripCrossedNets({ die, instances: all }: Placement, instances: readonly PlacedInstance[]): void {
  const waiting = new Set(instances);
  for (const instance of waiting) {
    waiting.delete(instance);
    for (const { net, removable } of die.shapesTooNear(instance)) {
      if (!removable || die.crossed.has(net!)) continue;
      die.crossed.add(net!);
      for (const index of die.nets.instancesOn(net!)) if (all[index].config.pattern >= 0) waiting.add(all[index]);
    }
  }
}

const nameOf = ({ input }: Placement, { net, blockage }: DieShape): string =>
  net !== undefined
    ? `net ${input.design.routing!.nets[net].name}`
    : blockage
      ? 'a routing blockage'
      : 'a macro or fill';

function narrowImplants(placement: Placement): PlacedInstance[] {
  const { implants, floorplan } = placement;
  return (implants.reach > 0 ? floorplan.levels : []).flatMap(({ y, top }) => {
    const instances = placement.inRow([-Infinity, Infinity], y, top);
    const places = implants.violationsIn(instances, [-Infinity, Infinity], NOTHING_FILLABLE);
    return instances.filter((instance) => places.some((x) => placement.isNearImplantViolation(instance, x)));
  });
}
