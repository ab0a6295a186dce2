// Assigns each single-row instance to a segment. One that is placed legally stays; the others go where they move least.
import { maxOf, sum } from '../../../../base/collections.ts';
import { count, plural } from '../../../../base/text.ts';
import { firstFrom } from '../state/floorplan.ts';
import { byX, middleOf, segmentEnd, xOf } from '../state/instance.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';
import { append, pack } from './abacus.ts';
import type { Cluster } from './abacus.ts';
import { noRoom } from './preplace.ts';

/** The segment in which an instance is on sites and legally oriented, if there is one. */
export function segmentUnder(placement: Placement, instance: PlacedInstance): Segment | undefined {
  const segments = placement.segments[placement.floorplan.levelFrom(instance.y)] ?? [];
  const segment = segments[firstFrom(segments, instance.x + 1, xOf) - 1] as Segment | undefined;
  if (segment?.row.y !== instance.y) return undefined;
  const site = placement.siteOf(instance, segment);
  const { cell } = placement.masterOf(instance);
  const fits = Number.isInteger(site) && site >= 0 && site + placement.spanOf(instance, segment.row) <= segment.sites;
  if (!fits || cell.height !== segment.row.height) return undefined;
  const orientations = placement.floorplan.orientations(cell, segment.row);
  return orientations.includes(instance.config.orientation) ? segment : undefined;
}

export function assignSegments(placement: Placement, instances: readonly PlacedInstance[]): void {
  const misplaced = keepLegal(placement, instances);
  if (misplaced.length === 0) return;

  const segments = placement.segments.flat();
  const kept = new Map(segments.flatMap((segment) => segment.instances.map((instance) => [instance, segment])));
  const byMiddle = (a: PlacedInstance, b: PlacedInstance): number => middleOf(a) - middleOf(b);
  const widestFirst = (list: readonly PlacedInstance[]): PlacedInstance[] =>
    list.toSorted((a, b) => b.config.width - a.config.width);
  // If the free sites are few or scattered, the widest instances must choose first, and at last regardless of distance.
  const failure =
    assignAll(placement, instances.toSorted(byMiddle), kept, 'clusters') &&
    assignAll(placement, [...kept.keys(), ...widestFirst(misplaced)], kept, 'nearest') &&
    assignAll(placement, widestFirst(instances), new Map(), 'nearest') &&
    assignAll(placement, widestFirst(instances), new Map(), 'tightest');
  if (failure) throw noRoom(placement, failure, causeOf(placement, failure, instances));
  for (const segment of segments) {
    segment.instances.sort(byMiddle);
    pack(placement, segment);
  }
}

/** Lists each legally placed instance in its segment, and returns the others. In an overlap, the left one stays. */
function keepLegal(placement: Placement, instances: readonly PlacedInstance[]): PlacedInstance[] {
  const misplaced: PlacedInstance[] = [];
  for (const instance of instances) {
    const { region, unplaced } = instance.original;
    const segment = segmentUnder(placement, instance);
    (segment && segment.region === region && !unplaced ? segment.instances : misplaced).push(instance);
  }
  for (const segment of placement.segments.flat()) {
    let end = 0;
    for (const instance of segment.instances.splice(0).sort(byX)) {
      const site = placement.siteOf(instance, segment);
      (site < end ? misplaced : segment.instances).push(instance);
      if (site >= end) end = site + placement.spanOf(instance, segment.row);
    }
  }
  return misplaced;
}

/**
 * Fills the segments' lists afresh, in this order. An instance that is not `kept` in a segment takes the one where it
 * moves least among Abacus's clusters, the nearest, or the fullest. Returns the first that finds no room, if any.
 */
function assignAll(
  placement: Placement,
  order: readonly PlacedInstance[],
  kept: ReadonlyMap<PlacedInstance, Segment>,
  aim: 'clusters' | 'nearest' | 'tightest',
): PlacedInstance | undefined {
  const { levels } = placement.floorplan;
  const segments = placement.segments.flat();
  const states = new Map<Segment, { free: number; last?: Cluster }>(segments.map((one) => [one, { free: one.sites }]));
  for (const segment of segments) segment.instances = [];
  for (const [instance, segment] of kept) states.get(segment)!.free -= placement.spanOf(instance, segment.row);

  const trial = (instance: PlacedInstance, segment: Segment): Cluster => {
    const last = aim === 'clusters' ? states.get(segment)!.last : undefined;
    return append(last, placement.siteOf(instance, segment), placement.spanOf(instance, segment.row), segment.sites);
  };

  const choose = (instance: PlacedInstance): Segment | undefined => {
    let best: Segment | undefined;
    let least = Infinity;
    const bound = (): number => (aim === 'tightest' ? Infinity : least);
    for (const level of placement.floorplan.levelsNear(instance.y)) {
      const dy = levels[level].y - instance.y;
      if (dy ** 2 >= bound()) break;
      for (const segment of placement.segments[level]) {
        const span = placement.spanOf(instance, segment.row);
        if (Math.max(0, segment.x - instance.x, instance.x - segmentEnd(segment)) ** 2 + dy ** 2 >= bound()) continue;
        const { free } = states.get(segment)!;
        if (free < span || !placement.suits(instance, segment)) continue;
        const { start, span: whole } = trial(instance, segment);
        const dx = placement.xAt(instance, segment, start + whole - span) - instance.x;
        const cost = aim === 'tightest' ? free : dx ** 2 + dy ** 2;
        if (cost < least) [best, least] = [segment, cost];
      }
    }
    return best;
  };

  for (const instance of order) {
    const segment = kept.get(instance) ?? choose(instance);
    if (!segment) return instance;
    const state = states.get(segment)!;
    if (!kept.has(instance)) state.free -= placement.spanOf(instance, segment.row);
    state.last = trial(instance, segment);
    segment.instances.push(instance);
  }
  return undefined;
}

/** Why an instance finds no room. */
function causeOf(placement: Placement, instance: PlacedInstance, instances: readonly PlacedInstance[]): string {
  const segments = placement.segments.flat().filter((segment) => placement.suits(instance, segment));
  if (segments.length === 0) return 'no row that suits its site has a free site';
  const { row } = segments[0];
  const span = placement.spanOf(instance, row);
  const longest = maxOf(segments, ({ sites }) => sites);
  if (span > longest)
    return `it takes ${plural(span, 'site')}, and the longest free stretch of row has ${count(longest)}`;
  const alike = instances.filter((other) => placement.suits(other, segments[0]));
  const demand = placement.totalSpan(alike, row);
  const supply = sum(segments.map(({ sites }) => sites));
  const totals = `the cells take ${plural(demand, 'site')}, and the rows have ${count(supply)} free`;
  return demand > supply ? totals : `${totals}, but in stretches that no way was found to pack (one may exist)`;
}
