// Splits a layer without loss. Each cluster of ends is solved as if it were alone, so their costs add up to a lower
// bound, and clusters merge only where their solutions clash. Windows mend what is left between the largest.
import { sum, unique } from '../../model/collections.ts';
import { Heap } from '../../solve/heap.ts';
import { DROPPED } from './ends.ts';
import { costOf, Search } from './search.ts';
import type { CutRules } from './search.ts';

export type Steps<T> = Generator<{ stage: string; done: number; total: number }, T>;

const EFFORT = { clusterEnds: 80, clusterNodes: 1500, windowEnds: 16, windowNodes: 300, passes: 3 };

interface Cluster {
  ends: number[];
  cost: number;
  needs: number[];
  /** It could not be merged with those that it clashes with. */
  isFull?: true;
}

/** Leaves the ends where no rule is broken. */
export function* placeEnds(rules: CutRules): Steps<{ cost: number; lowerBound: number }> {
  const { ends } = rules;
  const clusters = yield* growClusters(rules);
  const lowerBound = sum(clusters.map(({ cost }) => cost));
  ends.isVisible = () => true;
  const mended = yield* mendSeams(
    rules,
    clusters.flatMap((cluster) => (cluster.isFull ? cluster.ends : [])),
  );
  yield* polish(rules, mended);
  // A last word that needs no search: whatever is still at fault is dropped.
  for (let faulty; (faulty = ends.cut.filter((end) => isAtFault(rules, end))).length > 0;)
    drop(rules, closureOf(rules, faulty, 0));
  return { cost: costOf(rules, ends.cut), lowerBound };
}

function* growClusters(rules: CutRules): Steps<Cluster[]> {
  const { ends } = rules;
  const clusterOf = new Array<Cluster | undefined>(ends.home.length);
  const queue: Cluster[] = [];
  const solve = (members: number[], floor: number): boolean => {
    const undo = ends.reset(members);
    const solved = new Search(rules, members, {
      isRestFixed: false,
      maxNodes: EFFORT.clusterNodes,
      ceiling: Infinity,
      floor,
    }).run();
    if (solved?.isProved) adopt({ ends: members, cost: solved.cost, needs: solved.needs });
    else undo();
    return solved?.isProved === true;
  };
  const adopt = (cluster: Cluster): void => {
    for (const end of cluster.ends) clusterOf[end] = cluster;
    queue.push(cluster);
  };
  for (const end of ends.cut) {
    if (clusterOf[end]) continue;
    const members = [end, ...rules.partnersOf(end)];
    if (members.some((a) => members.some((b) => (a === b || rules.near[a].includes(b)) && rules.isFault(a, b))))
      solve(members, 0);
    else adopt({ ends: members, cost: 0, needs: [] });
  }

  for (const [done, cluster] of queue.entries()) {
    if (done % 64 === 0) yield { stage: 'Cuts', done, total: queue.length };
    if (clusterOf[cluster.ends[0]] !== cluster) continue;
    ends.isVisible = (end) => clusterOf[end] === cluster;
    const clashing = [
      ...cluster.needs,
      ...cluster.ends.flatMap((end) => clashesOf(rules, end, (other) => clusterOf[other] !== cluster)),
    ];
    const others = unique(clashing.map((end) => clusterOf[end]!)).sort((a, b) => a.ends.length - b.ends.length);
    const merges = (parts: Cluster[]): boolean => {
      const members = parts.flatMap((part) => part.ends);
      return members.length <= EFFORT.clusterEnds && solve(members, sum(parts.map(({ cost }) => cost)));
    };
    const open = others.filter(({ isFull, ends: own }) => !(isFull && cluster.isFull) && own.length > 0);
    if (open.length > 0 && merges([cluster, open[0]])) continue;
    if (others.length > 0) for (const part of [cluster, ...others.slice(0, 1)]) part.isFull = true;
  }
  return unique(ends.cut.map((end) => clusterOf[end]!));
}

function clashesOf({ ends, near, isFault }: CutRules, end: number, isOther: (end: number) => boolean): number[] {
  const broken = ends.linksOf(end).filter(([later, earlier, least]) => ends.at[later] - ends.at[earlier] < least);
  return [
    ...near[end].filter((other) => isOther(other) && isFault(end, other)),
    ...broken.map(([later, earlier]) => later + earlier - end).filter(isOther),
  ];
}

const isAtFault = (rules: CutRules, end: number): boolean =>
  rules.isFault(end, end) || clashesOf(rules, end, () => true).length > 0;

/** These ends, the nearest others up to `size`, and all that are tied to any of them. */
function closureOf(rules: CutRules, seeds: readonly number[], size: number): number[] {
  const { ends, near } = rules;
  const window = new Set<number>();
  const heap = new Heap();
  const distance = (end: number): number =>
    Math.hypot(ends.at[end] - ends.at[seeds[0]], 2 * (ends.trackOf(end) - ends.trackOf(seeds[0])));
  const take = (first: number): void => {
    for (const open = [first]; open.length > 0;) {
      const end = open.pop()!;
      if (window.has(end)) continue;
      window.add(end);
      open.push(...rules.partnersOf(end), ...rules.tiedTo(end));
      if (size > 0) for (const other of near[end]) if (!window.has(other)) heap.push(other, distance(other));
    }
  };
  seeds.forEach(take);
  while (window.size < size && heap.size > 0) take(heap.pop());
  return [...window];
}

function drop({ ends }: CutRules, members: readonly number[]): void {
  ends.reset(members);
  for (const end of members) ends.status[end] = DROPPED;
}

function solveWindow(rules: CutRules, window: readonly number[], ceiling: number): boolean {
  return (
    new Search(rules, window, {
      isRestFixed: true,
      maxNodes: EFFORT.windowNodes + 4 * window.length,
      ceiling,
      floor: 0,
    }).run() !== undefined
  );
}

/** Returns the ends whose places are no longer proved. */
function* mendSeams(rules: CutRules, seams: readonly number[]): Steps<Set<number>> {
  const mended = new Set<number>();
  for (const [done, end] of seams.entries()) {
    if (!isAtFault(rules, end)) continue;
    yield { stage: 'Seams', done, total: seams.length };
    const window = closureOf(rules, [end], EFFORT.windowEnds);
    if (!solveWindow(rules, window, Infinity)) drop(rules, closureOf(rules, [end], 0));
    for (const member of window) mended.add(member);
  }
  return mended;
}

/** Overlapping windows, around each end that costs something, for as long as they help. */
function* polish(rules: CutRules, first: ReadonlySet<number>): Steps<void> {
  let open = first;
  for (let pass = 0; pass < EFFORT.passes; pass++) {
    const [changed, covered] = [new Set<number>(), new Set<number>()];
    let done = 0;
    for (const end of open) {
      done++;
      if (costOf(rules, [end]) === 0 || (covered.has(end) && rules.penalty(end) === 0)) continue;
      yield { stage: 'Windows', done, total: open.size };
      const window = closureOf(rules, [end], EFFORT.windowEnds + 4 * pass);
      const isBetter = solveWindow(rules, window, costOf(rules, window));
      for (const member of window.slice(0, window.length >> 1)) covered.add(member);
      for (const member of window) if (isBetter || rules.penalty(member) > 0) changed.add(member);
    }
    open = changed;
  }
}
