// With the order of a segment's instances given, dynamic programming over (instance, site, configuration) finds the
// placement with the least penalty, and of those the one with the least cost.
import type { Interval } from '../../../../geometry/rect.ts';
import type { PenaltyAt } from '../rules/die.ts';
import type { FillableLength, ImplantRun } from '../rules/implants.ts';
import { PENALTY } from '../rules/penalty.ts';
import type { Configuration } from '../state/configuration.ts';
import { segmentEnd } from '../state/instance.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';

export type CostAt = (config: Configuration, x: number, y: number) => number;

/** An instance may take any of these configurations, within `radius` sites of where it is. */
export interface Choices {
  configs: Configuration[];
  radius: number;
  costAt: CostAt;
}

type ChoicesOf = (instance: PlacedInstance, index: number) => Choices;

/** The instances up to and including one, in one placement. The penalty and the cost are of them all. */
interface State {
  config: Configuration;
  x: number;
  /** The first site after the last instance and its padding. */
  end: number;
  penalty: number;
  cost: number;
  before: State | undefined;
  /** Only if the implant layers have rules. Its violations are included in `penalty`. */
  run: ImplantRun | undefined;
}

/** Overlay only breaks ties: a whole cell edge of it is worth far less than the least change of wirelength. */
const OVERLAY_WEIGHT = 1e-7;

/**
 * Rules reach past a narrow instance, so each of its positions keeps a state for each placement of the instances just
 * before it: up to this many, and fewer with access patterns, which multiply the positions.
 */
const MAX_HISTORIES = 32;
const MAX_ACCESS_HISTORIES = 3;

/**
 * Moves the segment's instances, which must not overlap, to the best placement that their choices allow. Returns
 * whether that is exact: it is not if narrow instances had more histories than are kept.
 */
export function solveSegment(placement: Placement, segment: Segment, choicesOf: ChoicesOf): boolean {
  const { instances, row } = segment;
  const search = new Search(placement, segment);
  let best = search.run(choicesOf);
  for (let i = instances.length - 1; best; i--, best = best.before) {
    segment.touched ||= best.x !== instances[i].x || best.config.id !== instances[i].config.id;
    placement.move(instances[i], best.config, best.x, row.y);
  }
  return search.isExact;
}

class Search {
  isExact = true;
  private readonly placement: Placement;
  private readonly segment: Segment;
  private readonly fillable: FillableLength;
  /** The implant that reaches the segment from the left. */
  private firstRun: ImplantRun | undefined;

  constructor(placement: Placement, segment: Segment) {
    this.placement = placement;
    this.segment = segment;
    this.fillable = placement.fillableOn(segment.level);
  }

  /** The best state of the last instance. */
  run(choicesOf: ChoicesOf): State | undefined {
    const { placement, segment, fillable } = this;
    const { implants } = placement;
    const { instances, row } = segment;
    const [from, to] = implants.spanAround(segment.x, segmentEnd(segment));
    const beside = implants.reach > 0 ? placement.inRow([from, to], row.y, row.y + row.height, segment) : [];
    const onLeft = beside.filter(({ x }) => x < segment.x);
    const onRight = beside.filter(({ x }) => x >= segment.x);
    this.firstRun = implants.runOf(onLeft, from, fillable);

    const slack = segment.sites - placement.totalSpan(instances, row);
    let leftmost = 0;
    let states: State[] | undefined;
    for (const [index, instance] of instances.entries()) {
      const choices = choicesOf(instance, index);
      const site = placement.siteOf(instance, segment);
      const first = Math.max(leftmost, site - choices.radius);
      const last = Math.min(leftmost + slack, site + choices.radius);
      states = this.extend(states, instance, choices, first, last);
      leftmost += placement.spanOf(instance, row);
    }

    let best: State | undefined;
    for (const state of states ?? []) {
      const { run, x, config } = state;
      state.penalty += this.gapPenalty(segmentEnd(segment) - x - config.width);
      if (run)
        state.penalty += PENALTY.illegal * (implants.violationsWith(run, onRight, to, fillable) - run.violations);
      if (isBetter(state, best)) best = state;
    }
    return best;
  }

  /** The states of one more instance, on the sites from `first` to `last`. The first has no `states` before it. */
  private extend(
    states: readonly State[] | undefined,
    instance: PlacedInstance,
    { configs, costAt }: Choices,
    first: number,
    last: number,
  ): State[] {
    const { placement, segment } = this;
    const { abutment, implants, gaps } = placement;
    const { row } = segment;
    const span = placement.spanOf(instance, row);
    const far = implants.reach > 0 ? Infinity : Math.max(Math.ceil(abutment.reach / row.step), gaps.allFillableFrom);
    const outsidePenalty = this.outsidePenalty(instance, configs, [first, last]);
    const supplyPenalty = placement.supplies.penaltyAlong(instance, configs[0], row.y);
    const isNarrow = instance.config.width < abutment.reach;
    const next: State[] = [];
    // States are sorted by their ends. Of those that end too far to the left to interact, only the best matters.
    let passed = 0;
    let distant: State | undefined;

    for (let site = first; site <= last; site++) {
      const x = placement.xAt(instance, segment, site);
      for (; states && passed < states.length && site - states[passed].end >= far; passed++)
        if (isBetter(states[passed], distant)) distant = states[passed];
      const supply = supplyPenalty(x);
      for (const config of configs) {
        const outside = outsidePenalty(config, x) + supply;
        const own = { config, x, end: site + span, penalty: outside, cost: costAt(config, x, row.y) };
        const start = next.length;
        if (!states) this.keep(next, start, isNarrow, this.after(undefined, own, this.gapPenalty(x - segment.x), 0));
        if (distant) this.keep(next, start, isNarrow, this.after(distant, own, distant.penalty, distant.cost));
        for (let i = passed; states && i < states.length && states[i].end <= site; i++) {
          const before = states[i];
          if (!isNarrow && next.length > start && before.penalty + own.penalty > next[start].penalty) continue;
          const gap = x - before.x - before.config.width;
          const penalty = before.penalty + this.gapPenalty(gap) + this.abutmentPenalty(before, config, x);
          const cost = before.cost - OVERLAY_WEIGHT * abutment.overlaySaved(before.config, config, gap);
          this.keep(next, start, isNarrow, this.after(before, own, penalty, cost));
        }
      }
    }
    return next;
  }

  /** The penalty of a position against the instances outside the segment, and against the die's shapes. */
  private outsidePenalty(instance: PlacedInstance, configs: Configuration[], sites: Interval): PenaltyAt {
    const { placement, segment } = this;
    const { reach, acrossRows } = placement.abutment;
    const { y, height } = segment.row;
    const [firstX, lastX] = sites.map((site) => placement.xAt(instance, segment, site));
    const right = lastX + instance.config.width;
    const isExposed = acrossRows || firstX - segment.x < reach || segmentEnd(segment) - right < reach;
    const others = isExposed ? placement.near(firstX, y, right, y + height, segment) : [];
    const diePenalty = placement.die.penaltyAlong(instance, configs, [firstX, lastX], y);

    return (config, x) => placement.penaltyAmong(others, config, x, y) + diePenalty(config, x);
  }

  /** Against those instances of a state that are within reach. */
  private abutmentPenalty(state: State, config: Configuration, x: number): number {
    const { abutment } = this.placement;
    let penalty = 0;
    let other: State | undefined = state;
    for (; other && x - other.x - other.config.width < abutment.reach; other = other.before)
      penalty += abutment.penalty(other.config, config, x - other.x, 0);
    return penalty;
  }

  private gapPenalty(length: number): number {
    return this.placement.gaps.isFillable(length / this.segment.row.step) ? 0 : PENALTY.unfillable;
  }

  /** The state in which `own` follows `before`. The penalty and the cost are those of all but `own` by itself. */
  private after(before: State | undefined, own: Omit<State, 'before' | 'run'>, penalty: number, cost: number): State {
    const { implants } = this.placement;
    const { config, x, end } = own;
    const lastRun = before ? before.run : this.firstRun;
    const run = implants.reach > 0 ? implants.advance(lastRun, config, x, this.fillable) : undefined;
    const implantPenalty = run ? PENALTY.illegal * (run.violations - (lastRun?.violations ?? 0)) : 0;
    return { config, x, end, penalty: penalty + own.penalty + implantPenalty, cost: cost + own.cost, before, run };
  }

  /** Adds a state to those of its position, from `start` on, unless one with the same history is better. */
  private keep(states: State[], start: number, isNarrow: boolean, state: State): void {
    const { config, x, before } = state;
    const limit = x + config.width - this.placement.abutment.reach;
    let rival = start;
    while (isNarrow && rival < states.length && !isSameHistory(states[rival].before, before, limit)) rival++;
    if (rival - start === (config.pattern < 0 ? MAX_HISTORIES : MAX_ACCESS_HISTORIES)) {
      // There is no room for another history, so it competes with the worst.
      this.isExact = false;
      rival = start;
      for (let i = start + 1; i < states.length; i++) if (isBetter(states[rival], states[i])) rival = i;
    }
    if (rival === states.length || isBetter(state, states[rival])) states[rival] = state;
  }
}

const isBetter = (a: State, b: State | undefined): boolean => !b || (a.penalty - b.penalty || a.cost - b.cost) < 0;

const endsBeyond = (state: State | undefined, limit: number): state is State =>
  state !== undefined && state.x + state.config.width > limit;

/** Whether two states agree in all the instances that end beyond `limit`. */
function isSameHistory(a: State | undefined, b: State | undefined, limit: number): boolean {
  for (; endsBeyond(a, limit) && endsBeyond(b, limit); a = a.before, b = b.before)
    if (a.x !== b.x || a.config !== b.config) return false;
  return !endsBeyond(a, limit) && !endsBeyond(b, limit);
}
