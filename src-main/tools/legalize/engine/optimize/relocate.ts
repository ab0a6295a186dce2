// The last resort for a cell that shorts or breaks a rule wherever it stands in its segment: a free place in another.
import { sum } from '../../../../base/collections.ts';
import { suits } from '../initial/assign-segments.ts';
import { PENALTY } from '../rules/abutment.ts';
import type { Configuration } from '../state/configuration.ts';
import { segmentEnd } from '../state/placement.ts';
import type { PlacedInstance, Segment } from '../state/placement.ts';
import type { Optimizer } from './optimizer.ts';

/** How far it looks, in rows, one time after the other. */
const REACHES = [2, 8, 32];
/** How many of the cheapest places are tried with all that they do to their rows. */
const MAX_TRIES = 16;

interface Place {
  segment: Segment;
  config: Configuration;
  x: number;
}

/** Returns the segment that it has gone to, if that leaves fewer illegal things. */
export function relocate(optimizer: Optimizer, instance: PlacedInstance, from: Segment): Segment | undefined {
  const { placement } = optimizer;
  const price = optimizer.priceOf(instance);
  for (const rows of REACHES) {
    const places = [...clearPlaces(optimizer, instance, from, rows)]
      .map(({ place, penalty }) => ({ ...place, penalty, price: price(place.config, place.x, place.segment.row.y) }))
      .sort((a, b) => a.penalty - b.penalty || a.price - b.price);
    for (const { segment, config, x } of places.slice(0, MAX_TRIES)) {
      const both = [...new Set([from, segment])];
      const illegalCount = (): number => sum(both.map((one) => placement.illegalCountIn(one)));
      const [before, restore] = [illegalCount(), placement.save(both)];
      from.instances = from.instances.filter((other) => other !== instance);
      placement.move(instance, config, x, segment.row.y);
      segment.instances = [...segment.instances, instance].sort((a, b) => a.x - b.x);
      from.touched = segment.touched = true;
      if (illegalCount() < before) return segment;
      restore();
    }
  }
  return undefined;
}

function* clearPlaces(
  { placement }: Optimizer,
  instance: PlacedInstance,
  from: Segment,
  rows: number,
): Generator<{ place: Place; penalty: number }> {
  const reach = rows * from.row.height;
  for (const segment of placement.segments.slice(Math.max(0, from.level - rows), from.level + rows + 1).flat()) {
    if (
      segment.x > instance.x + reach ||
      segmentEnd(segment) < instance.x - reach ||
      !suits(placement, instance, segment)
    )
      continue;
    const { row } = segment;
    const span = placement.spanOf(instance, row);
    let site = 0;
    for (const next of [...segment.instances.filter((other) => other !== instance), undefined]) {
      const end = next ? placement.siteOf(next, segment) : segment.sites;
      for (; site + span <= end; site++) {
        const x = placement.xAt(instance, segment, site);
        for (const config of Math.abs(x - instance.x) <= reach ? placement.orientedIn(instance, row) : []) {
          const penalty = placement.penaltyAt(instance, config, x, row.y);
          if (penalty < PENALTY.illegal) yield { place: { segment, config, x }, penalty };
        }
      }
      if (next) site = end + placement.spanOf(next, row);
    }
  }
}
