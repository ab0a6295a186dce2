// Turns the engine's placement into the instances and the access wiring of a result.
import { remember } from '../../../../base/collections.ts';
import type { Instance } from '../../../../db/design.ts';
import type { AccessChoice, Legalization } from '../../../../db/legalization.ts';
import { shift } from '../../../../geometry/transform.ts';
import { placeWiring } from '../state/access-wiring.ts';
import { isUnmoved } from '../state/instance.ts';
import type { PlacedInstance } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';

/** A `lifted` filler that is not among those `placed` is removed from the design. New fillers get their names here. */
export function instancesOf(
  placement: Placement,
  lifted: readonly PlacedInstance[],
  placed: readonly PlacedInstance[],
): Pick<Legalization, 'instances' | 'fillers' | 'variants'> {
  const variants: Legalization['variants'] = [];
  const variantIndex = new Map<string, number>();
  const all = placement.instances.map((instance): Instance => {
    const { original, config, x, y } = instance;
    const { master, orientation, candidate } = config;
    if ((isUnmoved(instance) && candidate < 0) || !placement.masterOf(instance).cell.inRows) return original;
    const variant = (): number =>
      remember(variantIndex, `${master} ${candidate}`, () => variants.push({ master, candidate }) - 1);
    return {
      ...original,
      x,
      y,
      orientation,
      unplaced: undefined,
      master: candidate < 0 ? master : placement.input.masters.length + variant(),
    };
  });
  const instances: (Instance | undefined)[] = [...all];
  for (const { index } of lifted) instances[index] = undefined;

  const prefix = 'SW_FILLER_';
  let number = placement.instances.reduce(
    (last, { original: { name } }) =>
      name.startsWith(prefix) ? Math.max(last, Number(name.slice(prefix.length)) || 0) : last,
    0,
  );
  const fillers: Instance[] = [];
  for (const { index, original } of placed) {
    if (index < 0) fillers.push(Object.assign(original, { name: `${prefix}${++number}` }));
    else instances[index] = all[index];
  }
  return { instances, fillers, variants };
}

/** A wire takes the mask of the die's track that it lies on. */
export function accessChoices({ instances, abutment, die, input }: Placement): Map<number, AccessChoice> {
  const choices = new Map<number, AccessChoice>();
  for (const { index, original, config, x, y } of instances) {
    if (config.pattern < 0 || !config.wiring) continue;
    const wiring = placeWiring(config.wiring, shift(x, y));
    if (!wiring.fixedMasks) for (const wire of wiring.wires) wire.mask = abutment.trackMask(wire.rect) ?? wire.mask;
    const nets = die.nets.of(index, original);
    const wired = input.masters[original.master].cell.pins.flatMap(({ name }, pin) =>
      die.isWired(nets[pin]) ? name : [],
    );
    const [wires, vias] = [wiring.wires, wiring.vias].map((shapes) =>
      shapes.filter(({ pin }) => !pin || !wired.includes(pin)),
    );
    choices.set(index, { pattern: config.pattern, wiring: { ...wiring, wires, vias } });
  }
  return choices;
}
