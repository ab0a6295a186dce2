// Once the instances are placed: removes the wiring that is in their way, puts in the fillers, and gives the result.
import { maxOf, remember } from '../../../../base/collections.ts';
import { each } from '../../../../base/steps.ts';
import type { Steps } from '../../../../base/steps.ts';
import type { Instance } from '../../../../db/design.ts';
import type { AccessChoice, Legalization } from '../../../../db/legalization.ts';
import type { AccessShape } from '../../../../db/wiring.ts';
import { shift } from '../../../../geometry/transform.ts';
import { placeWiring } from '../state/access-wiring.ts';
import type { Configuration } from '../state/configuration.ts';
import { isUnmoved } from '../state/instance.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';
import type { FillerPlacer } from './fillers.ts';
import { finalReasons } from './reasons.ts';

/**
 * `segments` are those to fill, and `lifted` the fillers that were taken out. With `maySwapWires`, an
 * instance whose promoted wires lie on tracks of the other mask gets a variant.
 */
export function* finish(
  placement: Placement,
  fillers: FillerPlacer,
  segments: readonly Segment[],
  lifted: readonly PlacedInstance[],
  growth = 0,
  maySwapWires = false,
): Steps<Omit<Legalization, 'rows'>> {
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
    ...instancesOf(placement, lifted, placed, maySwapWires),
    // The reasons need the names that this gives.
    fillers: namedFillers(placement, placed),
    reasons: finalReasons(placement, placed, cutOff),
    growth,
    rails,
    stripped: new Set(nets.filter((net) => die.isStripped(net))),
    crossed: die.crossed,
    unfilledSites: fillers.unfilled,
    access: accessChoices(placement, maySwapWires),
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

/** A `lifted` filler that is not among those `placed` is removed from the design. */
function instancesOf(
  placement: Placement,
  lifted: readonly PlacedInstance[],
  placed: readonly PlacedInstance[],
  maySwapWires: boolean,
): Pick<Legalization, 'instances' | 'variants'> {
  const removed = new Set(lifted);
  for (const instance of placed) removed.delete(instance);
  const variants: Legalization['variants'] = [];
  const known = new Map<string, number>();
  const variantOf = ({ master, candidate }: Configuration, swapsWires: boolean): number =>
    remember(known, `${master} ${candidate} ${swapsWires}`, () => variants.push({ master, candidate, swapsWires }) - 1);
  const instances = placement.instances.map((instance) => {
    const { original, config, x, y } = instance;
    if (removed.has(instance)) return undefined;
    const swapsWires =
      maySwapWires && !!placement.masterOf(instance).coloring && placement.abutment.isOnOtherMask(config, x, y);
    const isVariant = config.candidate >= 0 || swapsWires;
    if ((isUnmoved(instance) && !isVariant) || !placement.masterOf(instance).cell.inRows) return original;
    const master = isVariant ? placement.input.masters.length + variantOf(config, swapsWires) : config.master;
    return { ...original, x, y, orientation: config.orientation, unplaced: undefined, master };
  });
  return { instances, variants };
}

/** The new fillers, numbered on from those of an earlier run. */
function namedFillers({ input }: Placement, placed: readonly PlacedInstance[]): Instance[] {
  const prefix = 'SW_FILLER_';
  const earlier = input.design.instances.filter(({ name }) => name.startsWith(prefix));
  const last = maxOf(earlier, ({ name }) => Number(name.slice(prefix.length)) || 0);
  const added = placed.filter(({ index }) => index < 0);
  return added.map(({ original }, i) => Object.assign(original, { name: `${prefix}${last + i + 1}` }));
}

/** A wire takes the mask of the die's track that it lies on. */
function accessChoices(
  { instances, abutment, die, input }: Placement,
  maySwapWires: boolean,
): Map<number, AccessChoice> {
  const choices = new Map<number, AccessChoice>();
  for (const { index, original, config, x, y } of instances) {
    if (config.pattern < 0 || !config.wiring) continue;
    const wiring = placeWiring(config.wiring, shift(x, y));
    if (!wiring.fixedMasks || maySwapWires)
      for (const wire of wiring.wires) wire.mask = abutment.trackMask(wire.rect) ?? wire.mask;
    const nets = die.nets.of({ index, original });
    const wired = input.masters[original.master].cell.pins.filter((_, pin) => die.isWired(nets[pin]));
    const isNeeded = ({ pin }: AccessShape): boolean => !wired.some(({ name }) => name === pin);
    const [wires, vias] = [wiring.wires.filter(isNeeded), wiring.vias.filter(isNeeded)];
    choices.set(index, { pattern: config.pattern, wiring: { ...wiring, wires, vias } });
  }
  return choices;
}
