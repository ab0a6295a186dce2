// Gives every cell of one row's height a segment. A cell that is legal stays; the others go where they move least.
import { sum } from '../../../../base/collections.ts';
import type { InputError } from '../../../../base/errors.ts';
import { count, plural } from '../../../../base/text.ts';
import { firstFrom } from '../state/floorplan.ts';
import { segmentEnd } from '../state/placement.ts';
import type { PlacedInstance, Placement, Segment } from '../state/placement.ts';
import { append, pack } from './abacus.ts';
import type { Cluster } from './abacus.ts';
import { noRoom } from './preplace.ts';

export const suits = (placement: Placement, instance: PlacedInstance, { row, region }: Segment): boolean =>
  region === instance.original.region &&
  placement.masterOf(instance).cell.height === row.height &&
  placement.floorplan.orientations(placement.masterOf(instance).cell, row).length > 0;

/** The segment in which the piece stands on the sites and faces rightly, if there is one. */
export function segmentUnder(placement: Placement, instance: PlacedInstance): Segment | undefined {
  const segments = placement.segments[firstFrom(placement.floorplan.levels, instance.y, ({ y }) => y)] ?? [];
  const segment = segments[firstFrom(segments, instance.x + 1, ({ x }) => x) - 1] as Segment | undefined;
  if (segment?.row.y !== instance.y) return undefined;
  const site = placement.siteOf(instance, segment);
  const { cell } = placement.masterOf(instance);
  const fits = Number.isInteger(site) && site >= 0 && site + placement.spanOf(instance, segment.row) <= segment.sites;
  return fits &&
    cell.height === segment.row.height &&
    placement.floorplan.orientations(cell, segment.row).includes(instance.config.orientation)
    ? segment
    : undefined;
}

export function assignSegments(placement: Placement, instances: readonly PlacedInstance[]): void {
  const all = placement.segments.flat();
  const misplaced: PlacedInstance[] = [];
  for (const instance of instances) {
    const segment = segmentUnder(placement, instance);
    (segment && segment.region === instance.original.region && !instance.original.unplaced
      ? segment.instances
      : misplaced
    ).push(instance);
  }
  for (const segment of all) {
    let end = 0;
    segment.instances = segment.instances
      .sort((a, b) => a.x - b.x)
      .filter((instance) => {
        const site = placement.siteOf(instance, segment);
        if (site < end) return !misplaced.push(instance);
        return (end = site + placement.spanOf(instance, segment.row));
      });
  }
  if (misplaced.length === 0) return;

  const middleOf = (instance: PlacedInstance): number => instance.x + instance.config.width / 2;
  const settled = new Map(all.flatMap((segment) => segment.instances.map((instance) => [instance, segment] as const)));
  const widestFirst = (list: readonly PlacedInstance[]): PlacedInstance[] =>
    list.toSorted((a, b) => b.config.width - a.config.width);
  // Where the room is tight or broken up, the widest cells must choose first, and in the end without regard to distance.
  const failure =
    assignAll(
      placement,
      instances.toSorted((a, b) => middleOf(a) - middleOf(b)),
      settled,
      'clusters',
    ) &&
    assignAll(placement, [...settled.keys(), ...widestFirst(misplaced)], settled, 'nearest') &&
    assignAll(placement, widestFirst(instances), new Map(), 'nearest') &&
    assignAll(placement, widestFirst(instances), new Map(), 'tightest');
  if (failure) throw explain(placement, failure, instances);
  for (const segment of all) {
    segment.instances.sort((a, b) => middleOf(a) - middleOf(b));
    pack(placement, segment);
  }
}

/** Fills the segments' lists afresh. Returns the first piece that finds no room, if any. */
function assignAll(
  placement: Placement,
  order: readonly PlacedInstance[],
  settled: ReadonlyMap<PlacedInstance, Segment>,
  aim: 'clusters' | 'nearest' | 'tightest',
): PlacedInstance | undefined {
  const { levels } = placement.floorplan;
  const states = new Map(
    placement.segments
      .flat()
      .map((segment) => [segment, { free: segment.sites, last: undefined as Cluster | undefined }]),
  );
  for (const segment of states.keys()) segment.instances = [];
  for (const [instance, segment] of settled) states.get(segment)!.free -= placement.spanOf(instance, segment.row);

  const trial = (instance: PlacedInstance, segment: Segment): Cluster =>
    append(
      aim === 'clusters' ? states.get(segment)!.last : undefined,
      placement.siteOf(instance, segment),
      placement.spanOf(instance, segment.row),
      segment.sites,
    );

  const choose = (instance: PlacedInstance): Segment | undefined => {
    let best: Segment | undefined;
    let least = Infinity;
    const bound = (): number => (aim === 'tightest' ? Infinity : least);
    let above = firstFrom(levels, instance.y, ({ y }) => y);
    for (let below = above - 1; below >= 0 || above < levels.length;) {
      const level =
        below < 0 || (above < levels.length && levels[above].y - instance.y < instance.y - levels[below].y)
          ? above++
          : below--;
      const dy = levels[level].y - instance.y;
      if (dy ** 2 >= bound()) break;
      for (const segment of placement.segments[level]) {
        const span = placement.spanOf(instance, segment.row);
        if (Math.max(0, segment.x - instance.x, instance.x - segmentEnd(segment)) ** 2 + dy ** 2 >= bound()) continue;
        const { free } = states.get(segment)!;
        if (free < span || !suits(placement, instance, segment)) continue;
        const { start, span: whole } = trial(instance, segment);
        const cost =
          aim === 'tightest'
            ? free
            : (placement.xAt(instance, segment, start + whole - span) - instance.x) ** 2 + dy ** 2;
        if (cost < least) [best, least] = [segment, cost];
      }
    }
    return best;
  };

  for (const instance of order) {
    const segment = settled.get(instance) ?? choose(instance);
    if (!segment) return instance;
    const state = states.get(segment)!;
    if (!settled.has(instance)) state.free -= placement.spanOf(instance, segment.row);
    state.last = trial(instance, segment);
    segment.instances.push(instance);
  }
  return undefined;
}

function explain(placement: Placement, instance: PlacedInstance, instances: readonly PlacedInstance[]): InputError {
  const segments = placement.segments.flat().filter((segment) => suits(placement, instance, segment));
  if (segments.length === 0) return noRoom(placement, instance, 'no row that suits its site has a free site');
  const { row } = segments[0];
  const [span, longest] = [
    placement.spanOf(instance, row),
    segments.reduce((most, { sites }) => Math.max(most, sites), 0),
  ];
  if (span > longest)
    return noRoom(
      placement,
      instance,
      `it takes ${plural(span, 'site')}, and the longest free stretch of row has ${count(longest)}`,
    );
  const demand = sum(
    instances.filter((other) => suits(placement, other, segments[0])).map((other) => placement.spanOf(other, row)),
  );
  const supply = sum(segments.map(({ sites }) => sites));
  const totals = `the cells take ${plural(demand, 'site')}, and the rows have ${count(supply)} free`;
  return noRoom(
    placement,
    instance,
    demand > supply ? totals : `${totals}, but in stretches that no way was found to pack (one may exist)`,
  );
}
