// Whether the fill of `panels` and `directed` can be made. It consists of switches, each of which lets wires pass either
// horizontally or vertically, and the line ends are then cut out of it.
import { firstFrom, remember } from '../../../base/collections.ts';
import { between, boundsOf, touches } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import type { DesignBox, LayerViolation } from '../flat-design.ts';
import { eachNeighbour, endViolations, lengthViolations, obstacleViolations } from '../patterned.ts';
import { mod, otherAxis } from './lattice.ts';
import type { Axis, Lattice } from './lattice.ts';
import type { MethodLayer } from './layer.ts';
import { drawerOf } from './runs.ts';
import type { Run, Runs } from './runs.ts';

/** A part of a run sets a switch, which is known by the indices of its middle. */
export interface Demand {
  run: Run;
  part: Rect;
  at: Point;
  /** The axis across the wires that it lets pass. */
  across: Axis;
}

/** The middle of the plus that an arm belongs to. An arm has one odd index, and a middle is (0, 2) or (2, 0), mod 4. */
export function plusOf([x, y]: Point): Point {
  const step = mod(x + y, 4) === 1 ? 1 : -1;
  return mod(x, 2) === 1 ? [x + step, y] : [x, y + step];
}

/** One for each edge of the lattice that the run has metal on. Edge k is between the crossing lines k and k + 1. */
export function edgeDemands(lattice: Lattice, run: Run, switchOf: (edge: number, line: number) => Point): Demand[] {
  const { across, line, lo, hi } = run;
  const [crossing, half] = [lattice.lines[otherAxis(across)], lattice.width / 2];
  const demands: Demand[] = [];
  for (let edge = firstFrom(crossing, lo) - 1; edge < crossing.length; edge++) {
    const [from, to] = [Math.max(lo, (crossing[edge] ?? -Infinity) + half), (crossing[edge + 1] ?? Infinity) - half];
    if (from >= hi) break;
    if (from >= to) continue;
    const [along, beside] = switchOf(edge, line);
    const at: Point = across === 1 ? [along, beside] : [beside, along];
    demands.push({ run, part: lattice.band(across, line, from, Math.min(hi, to)), at, across });
  }
  return demands;
}

export function* switchViolations(
  layer: MethodLayer,
  { wires }: Runs,
  demandsOf: (run: Run) => Demand[],
  what: string,
): Generator<LayerViolation> {
  const { lattice, own } = layer;
  const keyOf = ({ at: [x, y] }: Demand): number => (x + 4) * (lattice.lines[1].length + 8) + y + 4;
  // Few wires run across the tracks, so only their demands are kept.
  const crossing = new Map<number, Demand[]>();
  for (const run of wires.filter(({ across, lo, hi }) => across !== lattice.across || hi - lo <= own.width))
    for (const demand of demandsOf(run))
      if (demand.across !== lattice.across) remember(crossing, keyOf(demand), () => []).push(demand);
  for (const run of crossing.size > 0 ? wires : []) {
    const reported = new Set<Run>();
    for (const demand of demandsOf(run).filter(({ across }) => across === lattice.across)) {
      for (const other of crossing.get(keyOf(demand)) ?? []) {
        // Two runs that meet are judged by their turn.
        if (touches(run.rect, other.run.rect) || reported.has(other.run)) continue;
        const boxes: DesignBox[] = [demand, other].map((one) => drawerOf(one.run, one.part));
        if (boxes.some(({ movable }) => movable)) reported.add(other.run);
        const cause = `A horizontal and a vertical wire on ${own.layer} ${what}`;
        yield layer.violation('access.fill', boundsOf([demand.part, other.part]), cause, boxes);
      }
    }
  }
}

/** The deck's rules for line ends, between parallel wires in either direction, and for the shapes that are no wires. */
export function* cutViolations(layer: MethodLayer, runs: Runs): Generator<LayerViolation> {
  const { layout, own, flat } = layer;
  yield* lengthViolations(layout, runs.wires, own);
  yield* obstacleViolations(layout, runs, own);
  for (const direction of ['vertical', 'horizontal'] as const) {
    const [turned, found] = [{ ...own, direction }, [] as LayerViolation[]];
    const parallel = runs.wires.filter(({ across }) => across === Number(direction === 'horizontal'));
    eachNeighbour(parallel, own, (a, b, isOneTrack) => {
      // Two wires into one pin have no gap to cut.
      if (isOneTrack && a.feature === b.feature && layout.hasMetalIn(between(a.rect, b.rect))) return;
      found.push(...endViolations(layout, a, b, turned, flat));
    });
    yield* found;
  }
}
