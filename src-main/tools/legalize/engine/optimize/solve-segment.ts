// A segment is a chain: with the order of its cells given, dynamic programming over (cell, site, look) finds the
// placement with the fewest faults, and of those the lowest price.
import { PENALTY } from '../rules/abutment.ts';
import type { FillableGaps } from '../rules/fillable-gaps.ts';
import type { Run } from '../rules/implants.ts';
import type { Configuration } from '../state/configuration.ts';
import { segmentEnd } from '../state/placement.ts';
import type { PlacedInstance, Placement, Segment } from '../state/placement.ts';

/** What one cell may do: take one of these looks, within `radius` sites of where it is, at this price. */
export interface Choices {
  configs: readonly Configuration[];
  radius: number;
  price: (config: Configuration, x: number) => number;
}

interface State {
  config: Configuration;
  x: number;
  /** The first site after it and its padding. */
  end: number;
  penalty: number;
  price: number;
  before: State | undefined;
  /** Only if implants have rules. Its faults are among the state's. */
  run: Run | undefined;
}

/** Overlay only breaks ties: a whole cell edge of it is worth far less than the smallest step of wire. */
const OVERLAY_WEIGHT = 1e-7;

/** How many ways to reach one place of a narrow cell are kept: as a rule, and with access patterns, which multiply them. */
const [MAX_HISTORIES, MAX_WIRED_HISTORIES] = [32, 3];

/**
 * Moves the segment's pieces to the best placement that their leeway allows. They must not overlap to begin with.
 * Gives false if a run of narrow cells had too many ways to try them all.
 */
export function solveSegment(
  placement: Placement,
  segment: Segment,
  gaps: FillableGaps,
  choicesOf: (instance: PlacedInstance, index: number) => Choices,
): boolean {
  const { instances, row } = segment;
  const { abutment, implants } = placement;
  const hasImplants = implants.reach > 0;
  const far = hasImplants ? Infinity : Math.max(Math.ceil(abutment.reach / row.step), gaps.allFillableFrom);
  const [from, to] = placement.implantSpan(segment.x, segmentEnd(segment));
  const beside = hasImplants ? placement.inRow([from, to], row.y, row.y + row.height, segment) : [];
  const room = placement.fillableOn(segment.level);
  const start = implants.follow(
    beside.filter(({ x }) => x < segment.x),
    from,
    room,
  );
  const gapPenalty = (length: number): number => (gaps.isFillable(length / row.step) ? 0 : PENALTY.unfillable);
  let [taken, rest] = [0, instances.reduce((total, instance) => total + placement.spanOf(instance, row), 0)];
  let states: State[] = [];
  let isExact = true;

  instances.forEach((instance, index) => {
    const { configs, radius, price } = choicesOf(instance, index);
    const span = placement.spanOf(instance, row);
    const [first, last] = [
      Math.max(taken, placement.siteOf(instance, segment) - radius),
      Math.min(segment.sites - rest, placement.siteOf(instance, segment) + radius),
    ];
    const [left, right] = [
      placement.xAt(instance, segment, first),
      placement.xAt(instance, segment, last) + instance.config.width,
    ];
    const isExposed =
      abutment.acrossRows || left - segment.x < abutment.reach || segmentEnd(segment) - right < abutment.reach;
    const outsiders = isExposed ? placement.near(left, row.y, right, row.y + row.height, segment) : [];
    const diePenalty = placement.die.along(instance, configs, [left, right - instance.config.width], row.y);
    const supplyPenalty = placement.supplies.along(instance, configs[0], row.y);
    // The cells before one this narrow can still trouble the cell after it.
    const isNarrow = instance.config.width < abutment.reach;
    const next: State[] = [];
    // States are in the order of their ends. Of those too far to matter, only the best is kept.
    let passed = 0;
    let distant: State | undefined;

    for (let site = first; site <= last; site++) {
      const x = placement.xAt(instance, segment, site);
      for (; passed < states.length && site - states[passed].end >= far; passed++)
        if (isBetter(states[passed], distant)) distant = states[passed];
      const unfed = supplyPenalty(x);
      for (const config of configs) {
        const own = {
          penalty: placement.penaltyAmong(outsiders, config, x, row.y) + diePenalty(config, x) + unfed,
          price: price(config, x),
        };
        const mine = next.length;
        const offer = (before: State | undefined, penalty: number, cost: number): void => {
          const last = before ? before.run : start;
          const run = hasImplants ? implants.advance(last, config, x, room) : undefined;
          const all = penalty + own.penalty + (run ? PENALTY.illegal * (run.violations - (last?.violations ?? 0)) : 0);
          const state = { config, x, end: site + span, penalty: all, price: cost + own.price, before, run };
          let rival = mine;
          while (
            isNarrow &&
            rival < next.length &&
            !sameWithinReach(next[rival].before, before, x + config.width - abutment.reach)
          )
            rival++;
          if (rival - mine === (config.pattern < 0 ? MAX_HISTORIES : MAX_WIRED_HISTORIES)) {
            isExact = false;
            for (let i = (rival = mine) + 1; i < next.length; i++) if (isBetter(next[rival], next[i])) rival = i;
          }
          if (isBetter(state, next[rival])) next[rival] = state;
        };
        if (index === 0) offer(undefined, gapPenalty(x - segment.x), 0);
        if (distant) offer(distant, distant.penalty, distant.price);
        for (let i = passed; i < states.length && states[i].end <= site; i++) {
          const before = states[i];
          if (!isNarrow && next.length > mine && before.penalty + own.penalty > next[mine].penalty) continue;
          const gap = x - before.x - before.config.width;
          let penalty = before.penalty + gapPenalty(gap);
          for (
            let other: State | undefined = before;
            other && x - other.x - other.config.width < abutment.reach;
            other = other.before
          ) {
            penalty += abutment.penalty(other.config, config, x - other.x, 0);
          }
          offer(before, penalty, before.price - OVERLAY_WEIGHT * abutment.overlaySaved(before.config, config, gap));
        }
      }
    }
    states = next;
    taken += span;
    rest -= span;
  });

  let best: State | undefined;
  const after = beside.filter(({ x }) => x >= segment.x);
  for (const state of states) {
    state.penalty += gapPenalty(segmentEnd(segment) - state.x - state.config.width);
    if (state.run)
      state.penalty += PENALTY.illegal * (implants.finish(state.run, after, to, room) - state.run.violations);
    if (isBetter(state, best)) best = state;
  }
  for (let i = instances.length - 1; best; i--, best = best.before) {
    segment.touched ||= best.x !== instances[i].x || best.config.id !== instances[i].config.id;
    placement.move(instances[i], best.config, best.x, row.y);
  }
  return isExact;
}

const isBetter = (a: State, b: State | undefined): boolean => !b || (a.penalty - b.penalty || a.price - b.price) < 0;

/** Whether two histories agree in all the cells that end beyond `limit`. */
function sameWithinReach(a: State | undefined, b: State | undefined, limit: number): boolean {
  const matters = (state: State | undefined): state is State =>
    state !== undefined && state.x + state.config.width > limit;
  for (; matters(a) && matters(b); a = a.before, b = b.before) if (a.x !== b.x || a.config !== b.config) return false;
  return !matters(a) && !matters(b);
}
