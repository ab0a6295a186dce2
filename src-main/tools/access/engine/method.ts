import type { AccessMethod } from '../../../db/access.ts';
import type { Feasibility } from '../../../solve/differences/satisfy.ts';
import { Conventional, middleOf } from './conventional.ts';
import { JOINT } from './engine.ts';
import type { Engine, Freedom, Solution } from './engine.ts';
import { coverOf } from './problem.ts';
import type { Choice, Problem } from './problem.ts';
import { ViaSearch } from './via-search.ts';

/** One of the four methods, on one cell, with one engine. */
export class Method {
  readonly name: AccessMethod;
  readonly problem: Problem;
  readonly engine: Engine;
  readonly conventional: Conventional;
  private readonly viaSearch: ViaSearch;

  constructor(name: AccessMethod, problem: Problem, engine: Engine) {
    this.name = name;
    this.problem = problem;
    this.engine = engine;
    this.conventional = new Conventional(problem);
    this.viaSearch = new ViaSearch(problem);
  }

  /** Undefined if the Via-1 search finds no vias. The choices are in the order of their pins, which breaks its ties. */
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
    const wires = [
      ...this.problem.wires.map(({ cover }) => cover),
      ...choices.map((choice, i) => coverOf(this.problem, choice, vias[i])),
    ];
    return this.conventional.isLegal(choices) ? { vias, wires, optimal: true } : undefined;
  }
}

export const inPinOrder = (choices: readonly Choice[]): Choice[] =>
  choices.toSorted((a, b) => a.hitPoint.pin - b.hitPoint.pin);
