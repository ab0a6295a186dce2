// A solution that is changed one move at a time, and stays legal.
import { sum } from '../../../base/collections.ts';
import type { ViaRules } from '../model.ts';
import { pairCost, runOf } from './choices.ts';
import type { Choice } from './choices.ts';
import type { ViaGraph, Link } from './graph.ts';

export class Grouping {
  readonly choices: Choice[];
  readonly graph: ViaGraph;
  readonly rules: ViaRules;

  /** All vias start single. */
  constructor(graph: ViaGraph, rules: ViaRules, masks: readonly number[]) {
    [this.graph, this.rules] = [graph, rules];
    this.choices = masks.map((mask, via) => ({ run: runOf(graph, [via]), mask }));
  }

  /** The group that a link would make of the two at its ends, if that is legal. */
  joined({ a, b, axis }: Link): Choice | undefined {
    const { graph, rules, choices } = this;
    const [{ run: first, mask }, second] = [choices[a], choices[b].run];
    if (mask !== choices[b].mask || mask < rules.directMasks) return undefined;
    if (first.vias.at(-1) !== a || second.vias[0] !== b) return undefined;
    const vias = [...first.vias, ...second.vias];
    const straight = vias.every((via) => graph[via].box[1 - axis] === graph[a].box[1 - axis]);
    if (!straight || vias.length > rules.maxGroup) return undefined;
    const choice = { run: runOf(graph, vias), mask };
    return vias.every((via) => this.costOf(via, choice) < Infinity) ? choice : undefined;
  }

  /** A via's conflicts with those outside the group. */
  costOf(via: number, choice = this.choices[via]): number {
    const outside = this.graph[via].close.filter((other) => !choice.run.vias.includes(other));
    return sum(outside.map((other) => pairCost(via, choice, other, this.choices[other], this.rules)));
  }

  set(choice: Choice): void {
    for (const via of choice.run.vias) this.choices[via] = choice;
  }

  /** Makes a single via of one that is single, or at an end of its group. */
  detach(via: number, mask: number): void {
    const { run, mask: old } = this.choices[via];
    const rest = run.vias.filter((other) => other !== via);
    if (rest.length > 0) this.set({ run: runOf(this.graph, rest), mask: old });
    this.set({ run: runOf(this.graph, [via]), mask });
  }

  isEnd(via: number): boolean {
    const { vias } = this.choices[via].run;
    return vias[0] === via || vias.at(-1) === via;
  }

  isSingle(via: number): boolean {
    return this.choices[via].run.vias.length === 1;
  }
}
