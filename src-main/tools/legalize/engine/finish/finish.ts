// Once the instances are placed: removes the wiring that is in their way, puts in the fillers, and gives the result.
import { each } from '../../../../base/steps.ts';
import type { Steps } from '../../../../base/steps.ts';
import type { Legalization } from '../../../../db/legalization.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';
import type { FillerPlacer } from './fillers.ts';
import { finalReasons } from './reasons.ts';
import { accessChoices, instancesOf } from './result.ts';

/** `segments` are those to fill, and `lifted` the fillers that were taken out. It adds to the given `reasons`. */
export function* finish(
  placement: Placement,
  fillers: FillerPlacer,
  segments: readonly Segment[],
  {
    lifted,
    rows,
    growth,
    reasons,
  }: { lifted: readonly PlacedInstance[] } & Pick<Legalization, 'rows' | 'growth' | 'reasons'>,
): Steps<Legalization> {
  const { supplies, die, input } = placement;
  const allPlaced = (): PlacedInstance[] => [
    ...placement.allPreplaced(),
    ...placement.segments.flat().flatMap(({ instances }) => instances),
  ];
  yield { stage: 'Wiring', done: 0, total: 1 };
  stripCrossedNets(placement, allPlaced());
  yield* each('Filling', segments, (segment) => fillers.refill(segment));
  const rails = supplies.extensions(growth);
  let cutOff = supplies.cutOff(allPlaced(), rails);
  if (cutOff.length > 0) {
    // Where no wire runs along a rail, any gap between instances breaks it.
    const levels = new Set(cutOff.map(({ y }) => placement.floorplan.levelsIn(y, y + 1)[0]));
    const isBeside = ({ level, touched }: Segment): boolean =>
      touched && [-1, 0, 1].some((by) => levels.has(level + by));
    for (const segment of segments.filter(isBeside)) fillers.fillWhole(segment);
    cutOff = supplies.cutOff(allPlaced(), rails);
  }

  const placed = allPlaced();
  const nets = [...input.design.nets.first.subarray(1).keys()];
  return {
    // This names the new fillers, which the reasons need.
    ...instancesOf(placement, lifted, placed),
    reasons: new Map([...reasons, ...finalReasons(placement, placed, cutOff)]),
    rows,
    growth,
    rails,
    stripped: new Set(nets.filter((net) => die.isStripped(net))),
    crossed: die.crossed,
    unfilledSites: fillers.unfilled,
    access: accessChoices(placement),
  };
}

/** The pins of a stripped net need their access wires, which may in turn cross other nets. */
function stripCrossedNets({ die, instances }: Placement, placed: readonly PlacedInstance[]): void {
  const waiting = new Set(placed);
  for (const instance of waiting) {
    waiting.delete(instance);
    for (const { net, removable } of die.shapesTooNear(instance)) {
      if (!removable || die.crossed.has(net!)) continue;
      die.crossed.add(net!);
      for (const index of die.nets.instancesOn(net!))
        if (instances[index].config.pattern >= 0) waiting.add(instances[index]);
    }
  }
}
