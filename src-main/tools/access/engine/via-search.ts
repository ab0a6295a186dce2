// The depth-first via search of the sequential and relaxed methods: the legal vias that lie nearest, in all, to the
// ends of their hit points on the access side. Of equal answers it keeps the first found, pin by pin.
import { pairs, range, remember } from '../../../base/collections.ts';
import { componentsOf, graphOf } from '../../../solve/graph/graph.ts';
import { choiceId, clearance } from './problem.ts';
import type { Choice, AccessProblem, ViaPlace } from './problem.ts';
import { ViaColoring } from './via-masks.ts';

interface Placement {
  cost: number;
  positions: number[];
}

const MAX_REMEMBERED = 200_000;

export class ViaSearch {
  private readonly problem: AccessProblem;
  private readonly coloring: ViaColoring;
  private readonly known = new Map<string, Placement | undefined>();

  constructor(problem: AccessProblem) {
    this.problem = problem;
    this.coloring = new ViaColoring(problem);
  }

  /** The via of each choice, or undefined if no candidates are legal together. */
  place(choices: readonly Choice[]): number[] | undefined {
    if (this.known.size > MAX_REMEMBERED) this.known.clear();
    return this.coloring.ownAreLegal ? this.cheapest(choices)?.positions : undefined;
  }

  /** Pins that cannot come near each other, even through the cell's own vias, are searched apart. */
  private cheapest(choices: readonly Choice[]): Placement | undefined {
    const places = [...choices.map((choice) => choice.hitPoint), ...this.problem.vias];
    const given = (i: number): boolean => this.problem.vias[i - choices.length]?.mask !== undefined;
    const links = [...pairs(range(places.length))].filter(
      ([a, b]) => (given(a) && given(b)) || this.canMeet(places[a], places[b]),
    );
    const whole: Placement = { cost: 0, positions: [] };
    for (const component of componentsOf(graphOf(places.length, links))) {
      const members = component.filter((i) => i < choices.length);
      const group = members.map((i) => choices[i]);
      const placement = remember(this.known, group.map(choiceId).join(), () => this.search(group));
      if (!placement) return undefined;
      whole.cost += placement.cost;
      members.forEach((member, i) => (whole.positions[member] = placement.positions[i]));
    }
    return whole;
  }

  private canMeet(a: ViaPlace, b: ViaPlace): boolean {
    const { minDistance, sameMaskDistance } = this.problem.rules.via;
    const distance = Math.max(minDistance, sameMaskDistance);
    const beyond = clearance(this.problem, a, b, distance);
    return beyond !== undefined && a.lo - b.hi < beyond && b.lo - a.hi < clearance(this.problem, b, a, distance)!;
  }

  private search(choices: readonly Choice[]): Placement | undefined {
    // The later pins cost at least what they would cost alone.
    const rest = choices.map((_, i) => (i + 1 < choices.length ? this.cheapest(choices.slice(i + 1))?.cost : 0));
    if (rest.includes(undefined)) return undefined;
    let best: Placement | undefined;
    const positions: number[] = [];
    const descend = (depth: number, spent: number): void => {
      if (depth === choices.length) return void (best = { cost: spent, positions: [...positions] });
      const { hitPoint, high } = choices[depth];
      for (let cost = 0; cost <= hitPoint.hi - hitPoint.lo; cost += this.problem.step) {
        if (best && spent + cost + rest[depth]! >= best.cost) return;
        positions[depth] = high ? hitPoint.hi - cost : hitPoint.lo + cost;
        if (!this.coloring.push(hitPoint, positions[depth])) continue;
        descend(depth + 1, spent + cost);
        this.coloring.pop();
      }
    };
    descend(0, 0);
    return best;
  }
}
