// A solution that stays legal while it changes, and the moves of one or two vias that mend what a heuristic has left.
import { minBy, sum } from '../../../base/collections.ts';
import type { ViaRules } from '../model.ts';
import type { Link, ViaGraph } from './graph.ts';
import { pairCost, runOf } from './solution.ts';
import type { Assignment } from './solution.ts';

export class Grouping {
  readonly assigned: Assignment[];
  readonly graph: ViaGraph;
  readonly rules: ViaRules;

  /** All vias start single. */
  constructor(graph: ViaGraph, rules: ViaRules, masks: readonly number[]) {
    [this.graph, this.rules] = [graph, rules];
    this.assigned = masks.map((mask, via) => ({ run: runOf(graph, [via]), mask }));
  }

  /** The group that a link would make of the two at its ends, if that is legal. */
  joined({ a, b, axis }: Link): Assignment | undefined {
    const { graph, rules, assigned } = this;
    const [{ run: first, mask }, second] = [assigned[a], assigned[b].run];
    if (mask !== assigned[b].mask || mask < rules.directMasks) return undefined;
    if (first.vias.at(-1) !== a || second.vias[0] !== b) return undefined;
    const vias = [...first.vias, ...second.vias];
    const straight = vias.every((via) => graph[via].box[1 - axis] === graph[a].box[1 - axis]);
    if (!straight || vias.length > rules.maxGroup) return undefined;
    const assignment = { run: runOf(graph, vias), mask };
    return vias.every((via) => this.costOf(via, assignment) < Infinity) ? assignment : undefined;
  }

  /** A via's conflicts with those outside the group. */
  costOf(via: number, assignment = this.assigned[via]): number {
    const outside = this.graph[via].close.filter((other) => !assignment.run.vias.includes(other));
    return sum(outside.map((other) => pairCost(via, assignment, other, this.assigned[other], this.rules)));
  }

  set(assignment: Assignment): void {
    for (const via of assignment.run.vias) this.assigned[via] = assignment;
  }

  /** Makes a single via of one that is single, or at an end of its group. */
  detach(via: number, mask: number): void {
    const { run, mask: old } = this.assigned[via];
    const rest = run.vias.filter((other) => other !== via);
    if (rest.length > 0) this.set({ run: runOf(this.graph, rest), mask: old });
    this.set({ run: runOf(this.graph, [via]), mask });
  }

  isEnd(via: number): boolean {
    const { vias } = this.assigned[via].run;
    return vias[0] === via || vias.at(-1) === via;
  }

  isSingle(via: number): boolean {
    return this.assigned[via].run.vias.length === 1;
  }
}

const SWEEPS = 3;

/** Single vias move in every sweep, and the ends of groups in the second. Those in `held` stay. */
export function repair(grouping: Grouping, held: ReadonlySet<number>): void {
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let via = 0; via < grouping.graph.length; via++) {
      const free = grouping.isSingle(via) || (sweep === 1 && grouping.isEnd(via));
      if (!free || held.has(via) || grouping.costOf(via) === 0) continue;
      move(grouping, via);
      if (grouping.isSingle(via) && grouping.costOf(via) > 0) exchange(grouping, via, held);
    }
  }
}

/** To the mask with the fewest conflicts, and into a group there if that helps. */
function move(grouping: Grouping, via: number): void {
  const { graph, assigned } = grouping;
  const before = assigned[via];
  const links = [via, ...graph[via].close].flatMap((v) => graph[v].links.filter(({ a, b }) => a === via || b === via));
  const options = graph[via].masks.flatMap((mask) => {
    grouping.detach(via, mask);
    return [assigned[via], ...links.flatMap((link) => grouping.joined(link) ?? [])];
  });
  grouping.set(minBy([before, ...options], (assignment) => grouping.costOf(via, assignment))!);
}

/** Swaps masks with a single neighbour that is then free of conflicts, if the via has fewer too. */
function exchange(grouping: Grouping, via: number, held: ReadonlySet<number>): void {
  const { graph, assigned } = grouping;
  const [own, cost] = [assigned[via], grouping.costOf(via)];
  for (const other of graph[via].close) {
    const theirs = assigned[other];
    const allowed = graph[via].masks.includes(theirs.mask) && graph[other].masks.includes(own.mask);
    if (!allowed || held.has(other) || !grouping.isSingle(other)) continue;
    grouping.set({ ...own, mask: theirs.mask });
    grouping.set({ ...theirs, mask: own.mask });
    if (grouping.costOf(other) === 0 && grouping.costOf(via) < cost) return;
    grouping.set(own);
    grouping.set(theirs);
  }
}

/** Small groups yield better, so an end leaves its group for a mask that none of its neighbours has. */
export function ungroup(grouping: Grouping, held: ReadonlySet<number>): void {
  const { graph, assigned } = grouping;
  graph.forEach(({ masks, close }, via) => {
    if (grouping.isSingle(via) || !grouping.isEnd(via) || held.has(via)) return;
    const mask = masks.find((free) => close.every((other) => assigned[other].mask !== free));
    if (mask !== undefined) grouping.detach(via, mask);
  });
}
