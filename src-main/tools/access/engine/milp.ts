// The published formulation: one MILP for each combination, with a big-M row for each side of an either-or.
// It is the reference for the native engine, and shares none of its clauses.
import { pairs } from '../../../base/collections.ts';
import type { Interval } from '../../../geometry/rect.ts';
import type { Feasibility } from '../../../solve/differences/satisfy.ts';
import { Milp, times } from '../../../solve/milp/milp.ts';
import type { MilpResult, MilpSolver, Terms } from '../../../solve/milp/milp.ts';
import type { Engine, Freedom, Solution } from './method.ts';
import { areAdjacent, clearance, coverOf } from './problem.ts';
import type { AccessProblem, Choice, ViaPlace } from './problem.ts';
import { settledRows } from './relaxed.ts';
import type { StartingWire } from './relaxed.ts';
import { ViaColoring } from './via-masks.ts';

export class MilpEngine implements Engine {
  steps = 0;
  private readonly problem: AccessProblem;
  private readonly solve: (milp: Milp) => MilpResult;
  private readonly vias: ViaColoring;

  constructor(problem: AccessProblem, solver: MilpSolver, timeLimit?: number) {
    this.problem = problem;
    this.solve = (milp) => solver(milp, timeLimit);
    this.vias = new ViaColoring(problem);
  }

  decide(choices: readonly Choice[], freedom: Freedom): Feasibility {
    const outcome = this.run(choices, freedom);
    return typeof outcome === 'string' ? outcome : 'feasible';
  }

  shortest(choices: readonly Choice[], freedom: Freedom): Solution | undefined {
    const outcome = this.run(choices, freedom);
    return typeof outcome === 'string' ? undefined : outcome;
  }

  private run(choices: readonly Choice[], freedom: Freedom): Solution | 'infeasible' | 'unknown' {
    this.steps++;
    // Branch and bound is slow to see an odd cycle among fixed vias.
    const fixed = freedom.vias ? choices.map((choice) => choice.hitPoint) : [];
    if (!this.vias.masksWith(fixed, freedom.vias ?? [])) return 'infeasible';
    const model = new LineEndModel(this.problem, choices, freedom);
    const result = model.impossible ? ({ status: 'infeasible' } as const) : this.solve(model.milp);
    if (!('values' in result)) return result.status;
    const value = (variable: number): number => Math.round(result.values[variable]) + 0;
    return {
      vias: model.viaPositions.map(value),
      wires: model.wires.map(({ ends }) => [value(ends[0]), value(ends[1])]),
      optimal: result.status === 'optimal',
    };
  }
}

/** terms >= least. */
type Row = [terms: Terms, least: number];

const difference = (a: number, b: number): Terms => [
  [1, a],
  [-1, b],
];
const gap = (a: number, b: number, least: number): Row => [difference(a, b), least];
const atLeast = (a: number, least: number): Row => [[[1, a]], least];
const atMost = (a: number, most: number): Row => [[[-1, a]], -most];

class LineEndModel {
  readonly milp = new Milp();
  readonly wires: StartingWire[];
  readonly viaPositions: number[];
  /** The geometry alone leaves some rule no way to hold. */
  impossible = false;
  private readonly problem: AccessProblem;

  constructor(problem: AccessProblem, choices: readonly Choice[], { vias, ends }: Freedom) {
    this.problem = problem;
    const { milp } = this;
    const wireOf = (track: number, cover: Interval, room: Interval): StartingWire => {
      const [lo, hi] = ends === 'fixed' ? cover : room;
      return { track, cover, ends: [milp.variable(lo, cover[0]), milp.variable(Math.min(cover[1], hi), hi)] };
    };
    const places = choices.map(({ hitPoint }, i): Interval => (vias ? [vias[i], vias[i]] : [hitPoint.lo, hitPoint.hi]));
    this.viaPositions = places.map(([lo, hi]) => milp.variable(lo, hi));
    const added = choices.map((choice, i) => {
      const cover: Interval = [coverOf(problem, choice, places[i][1])[0], coverOf(problem, choice, places[i][0])[1]];
      const wire = wireOf(choice.hitPoint.track, cover, [0, problem.extent]);
      this.coverVia(wire, choice, this.viaPositions[i]);
      return wire;
    });
    this.wires = [...problem.wires.map(({ track, cover, room }) => wireOf(track, cover, room)), ...added];
    milp.objective = this.wires.flatMap(({ ends: [lo, hi] }) => difference(hi, lo));

    for (const wire of this.wires) {
      const [lo, hi] = wire.ends;
      this.oneOf([gap(hi, lo, problem.minLength)]);
      for (const { span } of problem.keepOuts[wire.track]) this.oneOf([atMost(hi, span[0])], [atLeast(lo, span[1])]);
    }
    for (const [p, q] of pairs(this.wires)) {
      if (ends === 'relaxed') for (const [, a, b, c] of settledRows(problem, p, q)) this.oneOf([gap(a, b, c)]);
      else this.lineEnds(p, q);
    }
    if (!vias) this.viaDistances(choices);
  }

  private coverVia({ ends: [lo, hi] }: StartingWire, { low, high }: Choice, x: number): void {
    const { reach, escape, extent } = this.problem;
    this.oneOf([gap(x, lo, reach), gap(hi, x, reach)]);
    if (low) this.oneOf([gap(x, lo, escape)], [atMost(lo, 0)]);
    if (high) this.oneOf([gap(hi, x, escape)], [atLeast(hi, extent)]);
  }

  private lineEnds(p: StartingWire, q: StartingWire): void {
    const { onTrackSpace, offTrackOverlap, offTrackSpace, offTrackOffset } = this.problem;
    if (p.track === q.track)
      this.oneOf([gap(q.ends[0], p.ends[1], onTrackSpace)], [gap(p.ends[0], q.ends[1], onTrackSpace)]);
    if (!areAdjacent(this.problem, p.track, q.track)) return;
    const facing = (hi: number, lo: number): void =>
      this.oneOf([gap(hi, lo, offTrackOverlap)], [gap(lo, hi, offTrackSpace)]);
    facing(p.ends[1], q.ends[0]);
    facing(q.ends[1], p.ends[0]);
    for (const side of [0, 1]) {
      const [a, b] = [p.ends[side], q.ends[side]];
      this.oneOf([gap(a, b, offTrackOffset)], [gap(b, a, offTrackOffset)], [gap(a, b, 0), gap(b, a, 0)]);
    }
  }

  private viaDistances(choices: readonly Choice[]): void {
    const { milp, problem } = this;
    const viaOf = (place: ViaPlace, x: number, mask?: number): { place: ViaPlace; x: number; mask: number } => ({
      place,
      x,
      mask: milp.variable((mask ?? 1) - 1, (mask ?? 2) - 1, true),
    });
    const all = [
      ...problem.vias.map((via) => viaOf(via, milp.variable(via.lo, via.hi), via.mask)),
      ...choices.map(({ hitPoint }, i) => viaOf(hitPoint, this.viaPositions[i])),
    ];
    for (const [a, b] of pairs(all)) {
      const apart = (distance: number, ...otherwise: Row[][]): void => {
        const ahead = clearance(problem, a.place, b.place, distance);
        const behind = clearance(problem, b.place, a.place, distance);
        if (ahead !== undefined) this.oneOf([gap(a.x, b.x, ahead)], [gap(b.x, a.x, behind!)], ...otherwise);
      };
      apart(problem.rules.via.minDistance);
      apart(problem.rules.via.sameMaskDistance, [
        [times(1, [a.mask, b.mask]), 1],
        [times(-1, [a.mask, b.mask]), -1],
      ]);
    }
  }

  /** One of these sets of rows must hold. Of those that the bounds leave possible, each but the last takes a binary. */
  private oneOf(...sides: Row[][]): void {
    if (sides.some((rows) => rows.every(([terms, least]) => this.range(terms)[0] >= least))) return;
    const open = sides.filter((rows) => rows.every(([terms, least]) => this.range(terms)[1] >= least));
    if (open.length === 0) this.impossible = true;
    const picks = open.slice(1).map(() => this.milp.binary());
    open.forEach((rows, side) => {
      for (const [terms, least] of rows) {
        const bigM = Math.max(1, least - this.range(terms)[0]);
        if (side < picks.length) this.milp.atLeast([...terms, [-bigM, picks[side]]], least - bigM);
        else this.milp.atLeast([...terms, ...picks.map((pick) => [bigM, pick] as const)], least);
      }
    });
  }

  private range(terms: Terms): Interval {
    const extreme = (sign: number): number =>
      terms.reduce(
        (total, [coefficient, variable]) =>
          total + coefficient * this.milp.variables[variable][coefficient * sign > 0 ? 'upper' : 'lower'],
        0,
      );
    return [extreme(-1), extreme(1)];
  }
}
