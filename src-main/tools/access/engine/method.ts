// The four methods, and what they ask of an engine.
import type { AccessMethod } from '../../../db/access.ts';
import type { Interval } from '../../../geometry/rect.ts';
import type { Feasibility } from '../../../solve/differences/satisfy.ts';
import { Conventional } from './conventional.ts';
import { coversOf, middleOf } from './problem.ts';
import type { AccessProblem, Choice } from './problem.ts';
import { ViaSearch } from './via-search.ts';

/** What a method leaves the engine to choose. */
export interface Freedom {
  /** The via of each choice. Absent if the engine places them. */
  vias?: number[];
  /** `relaxed` takes each either-or from the starting geometry; `fixed` allows no extension. Both need `vias`. */
  ends: 'free' | 'relaxed' | 'fixed';
}

export const JOINT: Freedom = { ends: 'free' };

export interface Solution {
  /** For each choice. */
  vias: number[];
  /** The cell's own wires, then one for each choice. */
  wires: Interval[];
  optimal: boolean;
}

/** Solves one cell's line ends, for a whole combination or for some of the pins. */
export interface Engine {
  decide(choices: readonly Choice[], freedom: Freedom): Feasibility;
  /** A legal access pattern of least total wire length. */
  shortest(choices: readonly Choice[], freedom: Freedom): Solution | undefined;
  /** The work done so far, in units that do not depend on the clock. */
  readonly steps: number;
}

interface Completion {
  /** For each pin that is to be reached, its choices. By default, all. */
  options?: readonly (readonly Choice[])[];
  /** Lower is tried sooner. */
  rank?: (choice: Choice, chosen: readonly Choice[]) => number;
  maxTries: number;
}

/** One of the four methods, on one cell, with one engine. */
export class Method {
  readonly name: AccessMethod;
  readonly problem: AccessProblem;
  readonly engine: Engine;
  readonly conventional: Conventional;
  private readonly viaSearch: ViaSearch;

  constructor(name: AccessMethod, problem: AccessProblem, engine: Engine) {
    this.name = name;
    this.problem = problem;
    this.engine = engine;
    this.conventional = new Conventional(problem);
    this.viaSearch = new ViaSearch(problem);
  }

  /** Undefined if the via search finds no vias. The choices are in the order of their pins, which breaks its ties. */
  freedomFor(choices: readonly Choice[]): Freedom | undefined {
    if (this.name === 'joint') return JOINT;
    if (this.name === 'conventional') return { vias: choices.map(({ hitPoint }) => middleOf(hitPoint)), ends: 'fixed' };
    const vias = this.viaSearch.place(choices);
    return vias && { vias, ends: this.name === 'relaxed' ? 'relaxed' : 'free' };
  }

  decide(choices: readonly Choice[]): Feasibility {
    if (this.name === 'conventional') return this.conventional.isLegal(choices) ? 'feasible' : 'infeasible';
    const freedom = this.freedomFor(choices);
    return freedom ? this.engine.decide(choices, freedom) : 'infeasible';
  }

  /** False only if no combination with these choices is valid: `joint` is valid whenever any other method is. */
  mayExtend(choices: readonly Choice[]): boolean {
    return this.name === 'conventional'
      ? this.conventional.isLegal(choices)
      : this.engine.decide(choices, JOINT) !== 'infeasible';
  }

  shortest(choices: readonly Choice[]): Solution | undefined {
    const freedom = this.freedomFor(choices);
    if (freedom?.ends !== 'fixed') return freedom && this.engine.shortest(choices, freedom);
    const vias = freedom.vias!;
    const wires = coversOf(this.problem, choices, vias);
    return this.conventional.isLegal(choices) ? { vias, wires, optimal: true } : undefined;
  }

  /** The first valid combination that has `start`, depth first; "none" if there is none; undefined if the tries run out. */
  complete(
    start: readonly Choice[],
    { options = this.problem.choices, rank, maxTries }: Completion,
  ): Choice[] | 'none' | undefined {
    const open = options.filter((own) => !start.some(({ hitPoint }) => hitPoint.pin === own[0]?.hitPoint.pin));
    let tries = 0;
    let certain = true;
    const descend = (chosen: readonly Choice[]): Choice[] | undefined => {
      if (++tries > maxTries) return void (certain = false);
      const own = open[chosen.length - start.length];
      if ((own || this.name !== 'joint') && !this.mayExtend(chosen)) return undefined;
      if (!own) {
        const verdict = this.decide(inPinOrder(chosen));
        certain &&= verdict !== 'unknown';
        return verdict === 'feasible' ? inPinOrder(chosen) : undefined;
      }
      const ranked = own
        .map((choice) => ({ choice, rank: rank?.(choice, chosen) ?? 0 }))
        .sort((a, b) => a.rank - b.rank);
      for (const { choice } of ranked) {
        const found = descend([...chosen, choice]);
        if (found) return found;
      }
      return undefined;
    };
    return descend(start) ?? (certain ? 'none' : undefined);
  }
}

export const inPinOrder = (choices: readonly Choice[]): Choice[] =>
  choices.toSorted((a, b) => a.hitPoint.pin - b.hitPoint.pin);
