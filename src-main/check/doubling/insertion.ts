// Whether a design is an earlier one with second cuts added, and nothing else changed.
import { groupBy } from '../../base/collections.ts';
import { at } from '../../base/text.ts';
import type { Design } from '../../db/design.ts';
import { drawnBy } from '../../db/routing.ts';
import type { Wire } from '../../db/routing.ts';
import type { DesignViolation } from '../../db/violation.ts';
import { centreOf, overlaps } from '../../geometry/rect.ts';
import type { SignalCuts } from './cuts.ts';

const keyOf = ({ layer, rect, mask = 0 }: Wire): string => `${layer} ${rect.join()} ${mask}`;

function without(shapes: readonly Wire[], others: readonly Wire[]): Wire[] {
  const keys = new Set(others.map(keyOf));
  return shapes.filter((shape) => !keys.has(keyOf(shape)));
}

/** The rules of the layers are left to the design's own check. */
export function* insertionViolations(before: Design, after: SignalCuts): Generator<DesignViolation> {
  const cutLayers = new Set(after.library.technology.layers.flatMap(({ name, type }) => (type === 'cut' ? name : [])));
  const viasOf = groupBy(after.vias(), ({ cuts }) => cuts[0].net);
  for (const [net, wired] of after.flat.design.routing!.nets.entries()) {
    const violation = (rule: string, { layer, rect }: Wire, cause: string): DesignViolation => ({
      rule: `doubling.${rule}`,
      layer,
      instances: [],
      nets: [wired.name],
      where: [rect],
      message: `${cause} on ${layer} at ${at(centreOf(rect))}, of net ${wired.name}.`,
    });
    const [old, now] = [before.routing!.nets[net], wired].map((own) => [...drawnBy(own)]);
    for (const shape of without(old, now)) yield violation('changed', shape, 'A shape has been changed or removed');
    const added = without(now, old);
    const addedCuts = added.filter(({ layer }) => cutLayers.has(layer));
    for (const shape of added)
      if (!addedCuts.some(({ rect }) => overlaps(rect, shape.rect)))
        yield violation('stray', shape, 'Metal that holds no second cut has been added');
    const isAdded = new Set(addedCuts.map(keyOf));
    const seconds = new Set<string>();
    for (const { layer, cuts } of viasOf.get(net) ?? []) {
      const own = cuts.map((cut) => keyOf({ ...cut, layer: layer.name })).filter((key) => isAdded.has(key));
      if (cuts.length === 2 && own.length === 1) seconds.add(own[0]);
    }
    for (const cut of addedCuts)
      if (!seconds.has(keyOf(cut)))
        yield violation('cut', cut, 'An added cut is not the one second cut of a via, joined to it on both layers,');
  }
}
