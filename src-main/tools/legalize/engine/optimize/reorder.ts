// Makes room in a segment that is too full for its gaps: by reordering neighbours, by moving a cell to a segment nearby,
// or by trading it for one there. Each step is the cheapest for the room that it makes.
import { remember, sum } from '../../../../base/collections.ts';
import { pack } from '../initial/abacus.ts';
import { suits } from '../initial/assign-segments.ts';
import { firstFrom } from '../state/floorplan.ts';
import { segmentEnd } from '../state/placement.ts';
import type { PlacedInstance, Placement, Segment } from '../state/placement.ts';
import type { Capacity } from './capacity.ts';
import type { Optimizer } from './optimizer.ts';

/** One segment's pieces from `from` up to `to` give way to others, each with the x that it should be near. */
interface Splice {
  segment: Segment;
  from: number;
  to: number;
  instances: [PlacedInstance, x: number][];
}

/** How many places a cell may move in its own segment, how many rows away it may go, and how many cells are tried. */
const MAX_REORDER = 3;
const MAX_ROWS = 32;
const MAX_MOVERS = 48;
const MAX_VIOLATORS = 6;
/** Cells that make way for a newcomer move too: about this many times the room that it lacks, in all. */
const PUSH = 2;

export class Reorderer {
  private readonly optimizer: Optimizer;
  private readonly capacities = new Map<Segment, Capacity>();

  constructor(optimizer: Optimizer) {
    this.optimizer = optimizer;
  }

  /** Makes the room, and mends the segments that have changed. If that shorts a cell or breaks a rule, it is taken back. */
  makeRoom(segment: Segment): void {
    const { optimizer } = this;
    const { placement } = optimizer;
    const changed = new Map<Segment, { illegalCount: number; restore: () => void }>();
    this.capacities.clear();
    for (let rows = 1; rows <= MAX_ROWS && this.capacityOf(segment).excess > 0;) {
      const step = this.cheapestStep(segment, rows);
      if (!step) rows *= 2;
      for (const { segment: own } of step ?? [])
        remember(changed, own, () => ({ illegalCount: placement.illegalCountIn(own), restore: placement.save([own]) }));
      for (const splice of step ?? []) {
        apply(placement, splice);
        this.capacities.delete(splice.segment);
      }
    }
    for (const own of changed.keys()) optimizer.optimize(own);
    if (sum([...changed].map(([own, { illegalCount }]) => placement.illegalCountIn(own) - illegalCount)) > 0)
      for (const { restore } of changed.values()) restore();
  }

  /** For faults that are not for want of room: tries other orders around each, and keeps any that leaves fewer. */
  reorder(segment: Segment): void {
    const { optimizer } = this;
    const { placement } = optimizer;
    const penaltyOf = (): number => sum(placement.penaltiesIn(segment));
    for (const violator of optimizer
      .violating(segment)
      .slice(0, MAX_VIOLATORS)
      .map((i) => segment.instances[i])) {
      const [penalty, restore] = [penaltyOf(), placement.save([segment])];
      const at = segment.instances.indexOf(violator);
      for (const [splice] of placement.penaltiesIn(segment)[at] > 0
        ? [...reorderings(segment, at), ...reorderings(segment, Math.max(0, at - 1))]
        : []) {
        apply(placement, splice);
        optimizer.optimize(segment);
        if (penaltyOf() < penalty) break;
        restore();
      }
    }
  }

  private capacityOf(segment: Segment): Capacity {
    return remember(this.capacities, segment, () => this.optimizer.capacityOf(segment));
  }

  private cheapestStep(segment: Segment, rows: number): Splice[] | undefined {
    const { placement } = this.optimizer;
    const { excess } = this.capacityOf(segment);
    const prices = new Map<PlacedInstance, ReturnType<Optimizer['priceOf']>>();
    const excessAfter = ({ segment: own, from, to, instances }: Splice): number =>
      this.capacityOf(own).excessWith(
        from,
        to,
        instances.map(([instance]) => instance),
      );
    const width = (instances: readonly PlacedInstance[]): number =>
      instances.reduce((total, { config }) => total + config.width, 0);
    const costOf = ({ segment: own, from, to, instances }: Splice): number => {
      const room =
        (own.instances[to]?.x ?? segmentEnd(own)) -
        (from > 0 ? own.instances[from - 1].x + width([own.instances[from - 1]]) : own.x);
      return instances.reduce(
        (total, [instance, x]) => {
          const price = remember(prices, instance, () => this.optimizer.priceOf(instance));
          return (
            total +
            Math.min(...placement.orientedIn(instance, own.row).map((config) => price(config, x, own.row.y))) -
            price(instance.config, instance.x, instance.y)
          );
        },
        PUSH * Math.max(0, width(instances.map(([instance]) => instance)) - room),
      );
    };
    const fits = ({ segment: own, from, to, instances }: Splice): boolean =>
      own.instances
        .toSpliced(from, to - from, ...instances.map(([instance]) => instance))
        .reduce((total, instance) => total + placement.spanOf(instance, own.row), 0) <= own.sites;

    let best: Splice[] | undefined;
    let least = Infinity;
    for (const step of this.steps(segment, rows)) {
      const [here, there] = step as [Splice, Splice?];
      const gain = Math.min(excess, excess - excessAfter(here));
      if (gain <= 0 || (there && excessAfter(there) > Math.max(0, this.capacityOf(there.segment).excess))) continue;
      const cost = step.reduce((total, splice) => total + costOf(splice), 0);
      const rate = cost < 0 ? cost : cost / gain;
      if (rate < least && step.every(fits)) [best, least] = [step, rate];
    }
    return best;
  }

  private *steps(segment: Segment, rows: number): Generator<Splice[]> {
    const { placement } = this.optimizer;
    const { instances, level, row } = segment;
    const centre = instances.length > MAX_MOVERS ? (this.optimizer.violating(segment).at(0) ?? 0) : 0;
    const start = Math.max(0, Math.min(instances.length - MAX_MOVERS, centre - MAX_MOVERS / 2));
    for (let i = start; i < Math.min(instances.length, start + MAX_MOVERS); i++) {
      yield* reorderings(segment, i);
      const instance = instances[i];
      for (const other of placement.segments.slice(Math.max(0, level - rows), level + rows + 1).flat()) {
        const isNear = other.x - instance.x < rows * row.height && instance.x - segmentEnd(other) < rows * row.height;
        if (other === segment || !isNear || !suits(placement, instance, other)) continue;
        const x = Math.max(other.x, Math.min(segmentEnd(other) - instance.config.width, instance.x));
        const place = firstFrom(other.instances, x, (neighbour) => neighbour.x);
        for (let j = Math.max(0, place - 2); j <= Math.min(other.instances.length, place + 1); j++) {
          const [before, after] = [other.instances[j - 1], other.instances[j]] as (PlacedInstance | undefined)[];
          const between = Math.max(before ? before.x + before.config.width / 2 : other.x, Math.min(after?.x ?? x, x));
          yield [
            { segment, from: i, to: i + 1, instances: [] },
            { segment: other, from: j, to: j, instances: [[instance, between]] },
          ];
          if (!after || !suits(placement, after, segment)) continue;
          yield [
            { segment, from: i, to: i + 1, instances: [[after, instance.x]] },
            { segment: other, from: j, to: j + 1, instances: [[instance, after.x]] },
          ];
        }
      }
    }
  }
}

function apply(placement: Placement, { segment, from, to, instances }: Splice): void {
  segment.instances.splice(from, to - from, ...instances.map(([instance, x]) => Object.assign(instance, { x })));
  segment.touched = true;
  pack(placement, segment);
}

/** The pieces from `first` on, with the first of a few moved behind the others, or the last before them. */
function* reorderings(segment: Segment, first: number): Generator<Splice[]> {
  for (let count = 2; count <= MAX_REORDER + 1 && first + count <= segment.instances.length; count++) {
    const group = segment.instances.slice(first, first + count);
    for (const turn of count === 2 ? [1] : [1, count - 1]) {
      let x = group[0].x;
      const instances = [...group.slice(turn), ...group.slice(0, turn)].map((instance): [PlacedInstance, number] => [
        instance,
        (x += instance.config.width) - instance.config.width,
      ]);
      yield [{ segment, from: first, to: first + count, instances }];
    }
  }
}
