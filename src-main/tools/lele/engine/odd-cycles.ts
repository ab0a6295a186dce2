// A light set of units whose deletion leaves no odd cycle, by the primal-dual method.
import { minBy, range, unique } from '../../../base/collections.ts';
import { ParitySets } from '../../../solve/graph/parity-sets.ts';

/** Its ends differ, or with parity 0 match, for as long as none of its units is deleted. */
export interface Link {
  a: number;
  b: number;
  parity: number;
  units: number[];
}

export interface Deletion {
  deleted: boolean[];
  /** The two-colouring of what is left. */
  sets: ParitySets;
  /** The dual's value: no deletion weighs less. */
  bound: number;
}

/** Nodes that a search for a cycle may visit at first. Short cycles give the better bound. */
const FIRST_REACH = 16;

/** Every odd cycle must have a unit of finite weight. */
export function breakOddCycles(size: number, links: readonly Link[], weights: readonly number[]): Deletion {
  const [linksAt, linksOf] = [range(size).map((): Link[] => []), weights.map((): Link[] => [])];
  for (const link of links) {
    for (const node of [link.a, link.b]) linksAt[node].push(link);
    for (const unit of link.units) linksOf[unit].push(link);
  }
  const [budgets, deleted] = [[...weights], weights.map(() => false)];
  const isLive = ({ units }: Link): boolean => units.every((unit) => !deleted[unit]);
  let bound = 0;
  for (let reach = FIRST_REACH; ; reach *= 2) {
    const sets = new ParitySets(size);
    const join = (link: Link): boolean => !isLive(link) || sets.join(link.a, link.b, link.parity);
    const closing = links.filter((link) => !join(link));
    for (const link of closing) {
      for (let cycle; isLive(link) && (cycle = oddCycleThrough(link, linksAt, isLive, reach));) {
        const units = unique(cycle.flatMap((own) => own.units));
        const tight = minBy(units, (unit) => budgets[unit])!;
        const delta = budgets[tight];
        for (const unit of units) budgets[unit] -= delta;
        deleted[tight] = true;
        bound += delta;
      }
    }
    if (closing.length > 0) continue;

    const heaviestFirst = range(weights.length)
      .filter((unit) => deleted[unit])
      .sort((a, b) => weights[b] - weights[a]);
    for (const unit of heaviestFirst) {
      const { mark } = sets;
      deleted[unit] = false;
      if (linksOf[unit].every(join)) continue;
      deleted[unit] = true;
      sets.undoTo(mark);
    }
    return { deleted, sets, bound };
  }
}

/** Breadth first over pairs of a node and a colour, until the link's far end gets the colour that it forbids. */
function oddCycleThrough(
  first: Link,
  linksAt: readonly Link[][],
  isLive: (link: Link) => boolean,
  reach: number,
): Link[] | undefined {
  const goal = 2 * first.b + (first.parity ^ 1);
  const across = (state: number, { a, b, parity }: Link): number => 2 * (a + b - (state >> 1)) + ((state & 1) ^ parity);
  const reachedBy = new Map([[2 * first.a, first]]);
  for (const state of reachedBy.keys()) {
    if (reachedBy.has(goal) || reachedBy.size > reach) break;
    for (const link of linksAt[state >> 1])
      if (isLive(link) && !reachedBy.has(across(state, link))) reachedBy.set(across(state, link), link);
  }
  if (!reachedBy.has(goal)) return undefined;
  const cycle = [first];
  for (let state = goal; state !== 2 * first.a; state = across(state, cycle.at(-1)!)) cycle.push(reachedBy.get(state)!);
  return cycle;
}
