// Moves of one or two vias that mend what a heuristic has left.
import { minBy } from '../../../base/collections.ts';
import type { Grouping } from './grouping.ts';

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
  const { graph, choices } = grouping;
  const before = choices[via];
  const links = [via, ...graph[via].close].flatMap((v) => graph[v].links.filter(({ a, b }) => a === via || b === via));
  const options = graph[via].masks.flatMap((mask) => {
    grouping.detach(via, mask);
    return [choices[via], ...links.flatMap((link) => grouping.joined(link) ?? [])];
  });
  const best = minBy([before, ...options], (choice) => grouping.costOf(via, choice))!;
  grouping.set(best);
}

/** Swaps masks with a single neighbour that is then free of conflicts, if the via has fewer too. */
function exchange(grouping: Grouping, via: number, held: ReadonlySet<number>): void {
  const { graph, choices } = grouping;
  const [own, cost] = [choices[via], grouping.costOf(via)];
  for (const other of graph[via].close) {
    const theirs = choices[other];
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
  const { graph, choices } = grouping;
  graph.forEach(({ masks, close }, via) => {
    if (grouping.isSingle(via) || !grouping.isEnd(via) || held.has(via)) return;
    const mask = masks.find((free) => close.every((other) => choices[other].mask !== free));
    if (mask !== undefined) grouping.detach(via, mask);
  });
}
