import { minimise } from '../../../solve/differences/minimise.ts';
import { Satisfier } from '../../../solve/differences/satisfy.ts';
import type { Feasibility } from '../../../solve/differences/satisfy.ts';
import { Encoding } from './encoding.ts';
import type { Constraint } from './encoding.ts';
import type { Engine, Freedom, Solution } from './method.ts';
import type { AccessProblem, Choice } from './problem.ts';

/** Each limit is some seconds of work, and thousands of times what a standard cell needs. */
const MAX_SEARCH_STEPS = 20_000_000;
const MAX_MINIMISE_STEPS = 300_000;

/** The default engine: difference constraints in place of an LP. */
export class NativeEngine implements Engine {
  private readonly encoding: Encoding;
  private readonly satisfier: Satisfier;

  constructor(problem: AccessProblem) {
    this.encoding = new Encoding(problem);
    this.satisfier = new Satisfier(this.encoding.bounds.lower.length);
  }

  get steps(): number {
    return this.satisfier.steps;
  }

  decide(choices: readonly Choice[], freedom: Freedom): Feasibility {
    return this.satisfier.decide(this.encoding.system(choices, freedom), MAX_SEARCH_STEPS);
  }

  shortest(choices: readonly Choice[], freedom: Freedom): Solution | undefined {
    const system = this.encoding.system(choices, freedom);
    if (this.satisfier.decide(system, MAX_SEARCH_STEPS) !== 'feasible') return undefined;
    const spans = this.encoding.wires(choices).map((item) => item.wire!.ends);
    const { x, optimal } = minimise(system, spans, this.satisfier.x, MAX_MINIMISE_STEPS);
    return {
      vias: choices.map(({ hitPoint }) => x[this.encoding.hitPoints[hitPoint.id].via.x]),
      wires: spans.map(([lo, hi]) => [x[lo], x[hi]]),
      optimal,
    };
  }

  /** Rules that cannot hold together for these choices, though they could without any one of them. */
  contradiction(choices: readonly Choice[], freedom: Freedom): Constraint[] {
    const base = this.encoding.unruled(choices, freedom);
    const fails = (constraints: Constraint[]): boolean => {
      const clauses = [...base.clauses, ...constraints.flatMap((constraint) => constraint.clauses)];
      return this.satisfier.decide({ ...base, clauses }, MAX_SEARCH_STEPS) === 'infeasible';
    };
    let core = this.encoding.constraints(choices, freedom);
    if (!fails(core) || fails([])) return [];
    // Most rules do not matter, so they are dropped by halves first.
    for (let size = core.length >> 1; size >= 1; size >>= 1) {
      for (let end = core.length; end > 0; end -= size) {
        const without = core.toSpliced(Math.max(0, end - size), Math.min(size, end));
        if (fails(without)) core = without;
      }
    }
    return core;
  }
}
