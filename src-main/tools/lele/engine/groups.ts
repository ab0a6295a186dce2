// Pieces that conflicts tie together form a group. Which groups are to swap their two masks?
import FlatQueue from 'flatqueue';
import { range, sum, unique } from '../../../base/collections.ts';
import { areaOf } from '../../../geometry/region.ts';
import { componentsOf, graphOf } from '../../../solve/graph/graph.ts';
import { isBroken } from './piece-graph.ts';
import type { PieceGraph } from './piece-graph.ts';

const MOST_TO_ENUMERATE = 10;
const MOST_PASSES = 8;

/** How far the first side's area is above the second's, and how far either may be. */
export interface Lean {
  by: number;
  most: number;
}

/**
 * `sides` has 0 or 1 for each piece, and is changed for the least lean beyond what is allowed, then the fewest features
 * set against themselves, then the fewest stitches. A group with a given mask stays.
 */
export function invertGroups(graph: PieceGraph, sides: number[], lean: Lean = { by: 0, most: Infinity }): void {
  const groups = new Groups(graph, sides, lean);
  if (groups.members.length <= MOST_TO_ENUMERATE) {
    // In the order of a Gray code, one group changes at a time.
    const steps = range(2 ** groups.members.length - 1).map((i) => 31 - Math.clz32((i + 1) & ~i));
    keepBest(groups, steps);
  } else for (let pass = 0; pass < MOST_PASSES && keepBest(groups, byGain(groups)); pass++);
}

interface Term {
  pieces: readonly number[];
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

  constructor({ features, featureOf, pieces, conflicts, stitches, notches }: PieceGraph, sides: number[], lean: Lean) {
    [this.sides, this.by, this.most] = [sides, lean.by, lean.most];
    this.members = componentsOf(graphOf(pieces.length, conflicts)).filter((set) =>
      set.every((piece) => !features[featureOf[piece]].mask),
    );
    this.groupOf = new Int32Array(pieces.length).fill(-1);
    this.members.forEach((set, group) => set.forEach((piece) => (this.groupOf[piece] = group)));

    // With half of each overlap, a piece weighs the same in the difference whether or not it is stitched.
    const areas = pieces.map((rects) => (lean.most < Infinity ? areaOf(rects) : 0));
    this.areas = [...areas];
    for (const [a, b] of lean.most < Infinity ? stitches : [])
      for (const piece of [a, b]) this.areas[piece] -= (areas[a] + areas[b] - areaOf([...pieces[a], ...pieces[b]])) / 2;

    this.terms = this.members.map(() => []);
    for (const term of [
      ...stitches.map((edge) => ({ pieces: edge, cost: () => sides[edge[0]] ^ sides[edge[1]] })),
      ...notches.map((notch) => ({
        pieces: notch,
        cost: () => (isBroken(notch, (piece) => sides[piece]) ? stitches.length + 1 : 0),
      })),
    ])
      for (const group of this.groupsOf(term)) this.terms[group].push(term);
  }

  get excess(): number {
    return Math.max(0, Math.abs(this.by) - this.most);
  }

  invert(group: number): void {
    const local = (): number => sum(this.terms[group].map(({ cost }) => cost()));
    this.cost -= local();
    for (const piece of this.members[group]) {
      this.sides[piece] ^= 1;
      this.by += (this.sides[piece] ? -2 : 2) * this.areas[piece];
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

  private groupsOf({ pieces }: Term): number[] {
    return unique(pieces.map((piece) => this.groupOf[piece])).filter((group) => group >= 0);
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
  const offer = (group: number): void => {
    const { cost, excess } = groups.change(group);
    // Of equal costs, the one that does most for the balance.
    keys.set(group, cost + (excess < 0 ? excess / groups.excess / 2 : 0));
    heap.push(group, keys.get(group)!);
  };
  range(groups.members.length).forEach(offer);
  while (heap.length > 0) {
    const [key, group] = [heap.peekValue()!, heap.pop()!];
    if (locked.has(group) || key !== keys.get(group) || groups.change(group).excess > 0) continue;
    locked.add(group);
    yield group;
    for (const other of groups.neighbours(group)) if (!locked.has(other)) offer(other);
  }
}
