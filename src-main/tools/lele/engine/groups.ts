// Fragments that conflicts tie together form a group. Which groups are to swap their two masks?
import FlatQueue from 'flatqueue';
import { range, sum, unique } from '../../../base/collections.ts';
import { setIndices } from '../../../base/disjoint-sets.ts';
import { areaOf } from '../../../geometry/region.ts';
import { componentsOf, graphOf } from '../../../solve/graph/graph.ts';
import { isBroken } from './fragment-graph.ts';
import type { FragmentGraph } from './fragment-graph.ts';

const MOST_TO_ENUMERATE = 10;
const MOST_PASSES = 8;

/** How far the first side's area is above the second's, and how far either may be. */
interface Imbalance {
  by: number;
  most: number;
}

/**
 * `sides` has 0 or 1 for each fragment, and is changed for the least imbalance beyond what is allowed, then the fewest
 * broken notches, then the fewest stitches. A group with a given mask stays.
 */
export function invertGroups(
  graph: FragmentGraph,
  sides: number[],
  imbalance: Imbalance = { by: 0, most: Infinity },
): void {
  const groups = new Groups(graph, sides, imbalance);
  if (groups.members.length <= MOST_TO_ENUMERATE) {
    // In the order of a Gray code, one group changes at a time.
    const steps = range(2 ** groups.members.length - 1).map((i) => 31 - Math.clz32((i + 1) & ~i));
    keepBest(groups, steps);
  } else for (let pass = 0; pass < MOST_PASSES && keepBest(groups, byGain(groups)); pass++);
}

interface Term {
  fragments: readonly number[];
  cost: () => number;
}

class Groups {
  readonly members: number[][];
  /** Against the start. */
  cost = 0;
  private by: number;
  private readonly most: number;
  private readonly sides: number[];
  private readonly areas: number[];
  private readonly groupOf: Int32Array;
  private readonly terms: Term[][];

  constructor(
    { features, featureOf, fragments, conflicts, stitches, notches }: FragmentGraph,
    sides: number[],
    imbalance: Imbalance,
  ) {
    [this.sides, this.by, this.most] = [sides, imbalance.by, imbalance.most];
    this.members = componentsOf(graphOf(fragments.length, conflicts)).filter((set) =>
      set.every((fragment) => !features[featureOf[fragment]].mask),
    );
    this.groupOf = setIndices(this.members, fragments.length);

    // With half of each overlap, a fragment weighs the same in the difference whether or not it is stitched.
    const areas = fragments.map((rects) => (imbalance.most < Infinity ? areaOf(rects) : 0));
    this.areas = [...areas];
    for (const [a, b] of imbalance.most < Infinity ? stitches : [])
      for (const fragment of [a, b])
        this.areas[fragment] -= (areas[a] + areas[b] - areaOf([...fragments[a], ...fragments[b]])) / 2;

    this.terms = this.members.map(() => []);
    for (const term of [
      ...stitches.map((edge) => ({ fragments: edge, cost: () => sides[edge[0]] ^ sides[edge[1]] })),
      ...notches.map((notch) => ({ fragments: notch, cost: () => (isBroken(notch, sides) ? stitches.length + 1 : 0) })),
    ])
      for (const group of this.groupsOf(term)) this.terms[group].push(term);
  }

  get excess(): number {
    return Math.max(0, Math.abs(this.by) - this.most);
  }

  invert(group: number): void {
    const local = (): number => sum(this.terms[group].map(({ cost }) => cost()));
    this.cost -= local();
    for (const fragment of this.members[group]) {
      this.sides[fragment] ^= 1;
      this.by += (this.sides[fragment] ? -2 : 2) * this.areas[fragment];
    }
    this.cost += local();
  }

  /** What inverting a group would add. */
  change(group: number): { cost: number; excess: number } {
    this.invert(group);
    const { cost, excess } = this;
    this.invert(group);
    return { cost: cost - this.cost, excess: excess - this.excess };
  }

  neighbours(group: number): number[] {
    return unique(this.terms[group].flatMap((term) => this.groupsOf(term)));
  }

  private groupsOf({ fragments }: Term): number[] {
    return unique(fragments.map((fragment) => this.groupOf[fragment])).filter((group) => group >= 0);
  }
}

/** Inverts each in turn, goes back to the best state seen, and says whether that is a new one. */
function keepBest(groups: Groups, steps: Iterable<number>): boolean {
  const done: number[] = [];
  let best = { excess: groups.excess, cost: groups.cost, length: 0 };
  for (const group of steps) {
    groups.invert(group);
    done.push(group);
    const { excess, cost } = groups;
    if ((excess - best.excess || cost - best.cost) < 0) best = { excess, cost, length: done.length };
  }
  for (const group of done.slice(best.length)) groups.invert(group);
  return best.length > 0;
}

/** A Fiduccia-Mattheyses pass: each group at most once, always the cheapest that balance allows. */
function* byGain(groups: Groups): Generator<number> {
  const [heap, keys, locked] = [new FlatQueue(), new Map<number, number>(), new Set<number>()];
  const enqueue = (group: number): void => {
    const { cost, excess } = groups.change(group);
    // Of equal costs, the one that does most for the balance.
    keys.set(group, cost + (excess < 0 ? excess / groups.excess / 2 : 0));
    heap.push(group, keys.get(group)!);
  };
  range(groups.members.length).forEach(enqueue);
  while (heap.length > 0) {
    const [key, group] = [heap.peekValue()!, heap.pop()!];
    if (locked.has(group) || key !== keys.get(group) || groups.change(group).excess > 0) continue;
    locked.add(group);
    yield group;
    for (const other of groups.neighbours(group)) if (!locked.has(other)) enqueue(other);
  }
}
