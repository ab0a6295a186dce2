import { range, unique } from './collections.ts';

/** Union-find on the numbers below `size`. Each set is known by its least member. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number, joins: Iterable<readonly [number, number]> = []) {
    this.parents = new Int32Array(size).map((_, i) => i);
    for (const [a, b] of joins) this.join(a, b);
  }

  rootOf(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) {
      parents[member] = parents[parents[member]];
      member = parents[member];
    }
    return member;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  /** Each ascending, and in the order of their first members. */
  sets(): number[][] {
    const sets: number[][] = [];
    const places = new Int32Array(this.parents.length);
    for (let member = 0; member < places.length; member++) {
      const root = this.rootOf(member);
      if (root === member) places[root] = sets.push([member]) - 1;
      else sets[places[root]].push(member);
    }
    return sets;
  }
}

/** The groups of items that `linked` joins, directly or through others. */
export const clusters = <T>(items: readonly T[], linked: (a: T, b: T) => boolean): T[][] =>
  clustersBy(items, (i) => range(i).filter((j) => linked(items[j], items[i])));

/** Each item in turn merges the groups of the `earlier` items that it is linked to, and goes last in the result. */
export function clustersBy<T>(items: readonly T[], earlier: (index: number) => number[]): T[][] {
  // Counted from the end, so that a set is known by its latest item.
  const last = items.length - 1;
  const sets = new DisjointSets(items.length);
  const groups = new Map<number, T[]>();
  items.forEach((item, i) => {
    let members: T[] = [];
    for (const root of unique(earlier(i).map((j) => sets.rootOf(last - j))).sort((a, b) => b - a)) {
      members = members.length > 0 ? members.concat(groups.get(root)!) : groups.get(root)!;
      groups.delete(root);
      sets.join(root, last - i);
    }
    members.push(item);
    groups.set(last - i, members);
  });
  return [...groups.values()];
}

/** For each of the numbers below `size`, the index of the set that holds it, or -1. */
export function setIndices(sets: readonly (readonly number[])[], size: number): Int32Array {
  const indices = new Int32Array(size).fill(-1);
  sets.forEach((set, index) => set.forEach((member) => (indices[member] = index)));
  return indices;
}
