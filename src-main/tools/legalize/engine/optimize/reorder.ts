// Changes which instances a segment has, or their order, where flips and shifts cannot remove its violations.
import { remember, sum } from '../../../../base/collections.ts';
import { pack } from '../initial/abacus.ts';
import { firstFrom } from '../state/floorplan.ts';
import { middleOf, rightOf, segmentEnd, totalWidth, xOf } from '../state/instance.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';
import { Capacity } from './capacity.ts';
import { Optimizer } from './optimizer.ts';
import type { CostAt } from './solve-segment.ts';

/** A segment's instances from `from` up to `to` are replaced by `inserted`, each near its x in `targets`. */
interface Splice {
  segment: Segment;
  from: number;
  to: number;
  inserted: PlacedInstance[];
  targets: number[];
}

/** A reordering of one segment, or a move or a swap between it and another. */
type Change = [here: Splice] | [here: Splice, there: Splice];

/** How many neighbours an instance may pass in its own segment, and how many rows away it may go. */
const MAX_REORDER = 3;
const MAX_ROWS = 32;
/** How many instances of a segment are tried: to make room, and to be reordered. */
const MAX_MOVERS = 48;
const MAX_VIOLATORS = 6;
/** An inserted instance pushes its neighbours aside, by about this many times the width that it lacks. */
const PUSH = 2;

/** For a segment that has room enough: tries other orders around each violation, and keeps any with a lower penalty. */
export function reorder(optimizer: Optimizer, segment: Segment): void {
  const { placement } = optimizer;
  const indices = optimizer.violators(segment).slice(0, MAX_VIOLATORS);
  for (const violator of indices.map((i) => segment.instances[i])) {
    const penalties = placement.penaltiesIn(segment);
    const at = segment.instances.indexOf(violator);
    if (penalties[at] === 0) continue;
    const restore = placement.save(segment);
    for (const splice of [...reorderings(segment, at), ...reorderings(segment, Math.max(0, at - 1))]) {
      apply(placement, splice);
      optimizer.optimize(segment);
      if (sum(placement.penaltiesIn(segment)) < sum(penalties)) break;
      restore();
    }
  }
}

/**
 * For a segment that is too full for the gaps it needs: makes the cheapest changes until it is not, and optimises the
 * segments that they touch. All is undone if that adds a short or breaks a rule.
 */
export function makeRoom(optimizer: Optimizer, segment: Segment): void {
  const { placement } = optimizer;
  const changed = new Map<Segment, { illegalCount: number; restore: () => void }>();
  const capacities = new Map<Segment, Capacity>();
  const capacityOf = (own: Segment): Capacity => remember(capacities, own, () => optimizer.capacityOf(own));
  for (let rows = 1; rows <= MAX_ROWS && capacityOf(segment).excess > 0;) {
    const change = cheapestChange(optimizer, changesOf(optimizer, segment, rows), capacityOf);
    if (!change) rows *= 2;
    const splices = change ?? [];
    for (const { segment: own } of splices)
      remember(changed, own, () => ({ illegalCount: placement.illegalCountIn(own), restore: placement.save(own) }));
    for (const splice of splices) {
      apply(placement, splice);
      capacities.delete(splice.segment);
    }
  }
  for (const own of changed.keys()) optimizer.optimize(own);
  if (sum([...changed].map(([own, { illegalCount }]) => placement.illegalCountIn(own) - illegalCount)) > 0)
    for (const { restore } of changed.values()) restore();
}

/** The change with the least cost for each site that it frees, of those that make no other segment too full. */
function cheapestChange(
  optimizer: Optimizer,
  changes: Iterable<Change>,
  capacityOf: (segment: Segment) => Capacity,
): Change | undefined {
  const { placement } = optimizer;
  const costs = new Map<PlacedInstance, CostAt>();
  const excessAfter = ({ segment, from, to, inserted }: Splice): number =>
    capacityOf(segment).excessWith(from, to, inserted);
  const fits = ({ segment, from, to, inserted }: Splice): boolean =>
    placement.totalSpan(segment.instances.toSpliced(from, to - from, ...inserted), segment.row) <= segment.sites;
  const costOf = ({ segment, from, to, inserted, targets }: Splice): number => {
    const { instances, row } = segment;
    const room = (instances[to]?.x ?? segmentEnd(segment)) - (from > 0 ? rightOf(instances[from - 1]) : segment.x);
    let total = PUSH * Math.max(0, totalWidth(inserted) - room);
    inserted.forEach((instance, i) => {
      const costAt = remember(costs, instance, () => optimizer.costOf(instance));
      const moved = Math.min(...placement.orientedIn(instance, row).map((config) => costAt(config, targets[i], row.y)));
      total = total + moved - costAt(instance.config, instance.x, instance.y);
    });
    return total;
  };

  let best: Change | undefined;
  let least = Infinity;
  for (const change of changes) {
    const [here, there] = change;
    const { excess } = capacityOf(here.segment);
    const gain = Math.min(excess, excess - excessAfter(here));
    if (gain <= 0 || (there && excessAfter(there) > Math.max(0, capacityOf(there.segment).excess))) continue;
    const cost = sum(change.map(costOf));
    const rate = cost < 0 ? cost : cost / gain;
    if (rate < least && change.every(fits)) [best, least] = [change, rate];
  }
  return best;
}

/** For the instances around the segment's first violation: their reorderings, and their moves of up to `rows` rows. */
function* changesOf(optimizer: Optimizer, segment: Segment, rows: number): Generator<Change> {
  const { placement } = optimizer;
  const { instances, row } = segment;
  const reach = rows * row.height;
  const nearby = placement.segmentsAround(segment, rows).filter((other) => other !== segment);
  const centre = instances.length > MAX_MOVERS ? (optimizer.violators(segment).at(0) ?? 0) : 0;
  const start = Math.max(0, Math.min(instances.length - MAX_MOVERS, centre - MAX_MOVERS / 2));
  for (let i = start; i < Math.min(instances.length, start + MAX_MOVERS); i++) {
    for (const splice of reorderings(segment, i)) yield [splice];
    const { x } = instances[i];
    for (const other of nearby)
      if (other.x - x < reach && x - segmentEnd(other) < reach && placement.suits(instances[i], other))
        yield* movesTo(placement, segment, i, other);
  }
}

/** The moves of instance `i` to the nearest places in another segment, and its swaps with the instances there. */
function* movesTo(placement: Placement, segment: Segment, i: number, other: Segment): Generator<Change> {
  const instance = segment.instances[i];
  const x = Math.max(other.x, Math.min(segmentEnd(other) - instance.config.width, instance.x));
  const nearest = firstFrom(other.instances, x, xOf);
  for (let j = Math.max(0, nearest - 2); j <= Math.min(other.instances.length, nearest + 1); j++) {
    const [before, after] = [other.instances[j - 1], other.instances[j]] as (PlacedInstance | undefined)[];
    const between = Math.max(before ? middleOf(before) : other.x, Math.min(after?.x ?? x, x));
    yield [
      { segment, from: i, to: i + 1, inserted: [], targets: [] },
      { segment: other, from: j, to: j, inserted: [instance], targets: [between] },
    ];
    if (!after || !placement.suits(after, segment)) continue;
    yield [
      { segment, from: i, to: i + 1, inserted: [after], targets: [instance.x] },
      { segment: other, from: j, to: j + 1, inserted: [instance], targets: [after.x] },
    ];
  }
}

/** Of a few instances from `from` on, the first goes behind the others, or the last before them. */
function* reorderings(segment: Segment, from: number): Generator<Splice> {
  for (let count = 2; count <= MAX_REORDER + 1 && from + count <= segment.instances.length; count++) {
    const group = segment.instances.slice(from, from + count);
    for (const rotation of count === 2 ? [1] : [1, count - 1]) {
      const inserted = [...group.slice(rotation), ...group.slice(0, rotation)];
      const targets = inserted.map((_, i) => group[0].x + totalWidth(inserted.slice(0, i)));
      yield { segment, from, to: from + count, inserted, targets };
    }
  }
}

function apply(placement: Placement, { segment, from, to, inserted, targets }: Splice): void {
  inserted.forEach((instance, i) => (instance.x = targets[i]));
  segment.instances.splice(from, to - from, ...inserted);
  segment.touched = true;
  pack(placement, segment);
}
