// Splits a layer without loss. Each cluster of ends is solved as if it were alone, so their costs add up to a lower
// bound, and clusters merge only where their solutions clash. Windows mend what is left between the largest.
import FlatQueue from 'flatqueue';
import { minBy, sum, unique } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import { DROPPED } from './ends.ts';
import { costOf, Search } from './search.ts';
import type { CutRules } from './search.ts';
import type { Cluster } from './untouched.ts';

const EFFORT = { firstNodes: 150, mostNodes: 50_000, clusterEnds: 200, windowEnds: 14, windowNodes: 150, passes: 4 };

/** The work that the clusters of a layer share. The windows get half as much. */
const budgetFor = ({ ends }: CutRules): number => Math.min(8_000_000, 25_000 * ends.cut.length) + 45 * ends.cut.length;

/** Leaves the ends where no rule is broken. */
export function* placeEnds(rules: CutRules): Steps<{ cost: number; lowerBound: number }> {
  const { ends } = rules;
  const clusters = new Clusters(rules, budgetFor(rules));
  let stuck = clusters.all();
  for (let nodes = EFFORT.firstNodes; stuck.length > 0 && clusters.budget > 0 && nodes < EFFORT.mostNodes; nodes *= 4)
    stuck = yield* clusters.grow(stuck, nodes);
  const lowerBound = sum(clusters.all().map(({ cost }) => cost));
  ends.isVisible = () => true;
  yield* polish(
    rules,
    yield* mendSeams(
      rules,
      stuck.flatMap((cluster) => cluster.ends),
    ),
  );
  // A last word that needs no search: whatever still breaks a rule is dropped.
  for (let violating; (violating = ends.cut.filter((end) => isInViolation(rules, end))).length > 0;)
    drop(rules, closureOf(rules, violating, 0));
  return { cost: costOf(rules, ends.cut), lowerBound };
}

class Clusters {
  budget: number;
  private readonly rules: CutRules;
  private readonly clusterOf: Cluster[];
  private readonly needs = new Map<Cluster, number[]>();

  constructor(rules: CutRules, budget: number) {
    [this.rules, this.budget, this.clusterOf] = [rules, budget, new Array<Cluster>(rules.ends.home.length)];
    for (const end of rules.ends.cut) {
      if (this.clusterOf[end]) continue;
      const members = [end, ...rules.partnersOf(end)];
      const hasViolation = members.some((a) =>
        members.some((b) => (a === b || rules.near[a].includes(b)) && rules.isViolation(a, b)),
      );
      const cluster = { ends: members, cost: 0, parts: [] };
      if (hasViolation) this.merge([cluster], Infinity);
      else this.adopt(cluster);
    }
  }

  all(): Cluster[] {
    return unique(this.rules.ends.cut.map((end) => this.clusterOf[end]));
  }

  /** Merges clusters that clash, the smallest first. Returns those that still do. */
  *grow(first: readonly Cluster[], maxNodes: number): Steps<Cluster[]> {
    const [clusters, queue, stuck] = [[...first], new FlatQueue(), new Set<Cluster>()];
    const isLive = (cluster: Cluster): boolean => this.clusterOf[cluster.ends[0]] === cluster;
    const enqueue = (index: number, size: number): void => queue.push(index, size + index / 2 ** 30);
    clusters.forEach((cluster, i) => enqueue(i, cluster.ends.length));
    for (let done = 0; queue.length > 0; done++) {
      if (done % 16 === 0) yield { stage: 'Cuts', done, total: done + queue.length };
      const [size, index] = [Math.floor(queue.peekValue()!), queue.pop()!];
      const cluster = clusters[index];
      if (!isLive(cluster)) continue;
      const others = this.clashingWith(cluster);
      const other = minBy(
        others.filter((candidate) => !stuck.has(candidate)),
        (candidate) => candidate.ends.length,
      );
      const total = cluster.ends.length + (other?.ends.length ?? 0);
      if (other && total > size) {
        enqueue(index, total);
        continue;
      }
      const mayTry = other && total <= EFFORT.clusterEnds && this.budget > 0;
      const merged = mayTry && this.merge([cluster, other], maxNodes);
      if (merged) enqueue(clusters.push(merged) - 1, total);
      else if (others.length > 0) stuck.add(cluster).add(other ?? cluster);
    }
    return [...stuck].filter(isLive);
  }

  private clashingWith(cluster: Cluster): Cluster[] {
    const { rules, clusterOf } = this;
    const isOther = (end: number): boolean => clusterOf[end] !== cluster;
    rules.ends.isVisible = (end) => !isOther(end);
    const clashing = [
      ...(this.needs.get(cluster) ?? []),
      ...cluster.ends.flatMap((end) => clashesOf(rules, end, isOther)),
    ];
    return clashing.map((end) => clusterOf[end]);
  }

  private merge(parts: Cluster[], maxNodes: number): Cluster | undefined {
    const members = parts.flatMap((part) => part.ends);
    const undo = this.rules.ends.reset(members);
    const search = new Search(this.rules, members, { isRestFixed: false, maxNodes, ceiling: Infinity, parts });
    const solved = search.run();
    this.budget -= search.work;
    if (!solved?.isProved) return void undo();
    const cluster = this.adopt({ ends: members, cost: solved.cost, parts });
    if (solved.needs.length > 0) this.needs.set(cluster, solved.needs);
    return cluster;
  }

  private adopt(cluster: Cluster): Cluster {
    for (const end of cluster.ends) this.clusterOf[end] = cluster;
    return cluster;
  }
}

function clashesOf({ ends, near, isViolation }: CutRules, end: number, isOther: (end: number) => boolean): number[] {
  const broken = ends.linksOf(end).filter(([later, earlier, least]) => ends.at[later] - ends.at[earlier] < least);
  return [
    ...near[end].filter((other) => isOther(other) && isViolation(end, other)),
    ...broken.map(([later, earlier]) => later + earlier - end).filter(isOther),
  ];
}

const isInViolation = (rules: CutRules, end: number): boolean =>
  rules.isViolation(end, end) || clashesOf(rules, end, () => true).length > 0;

/** These ends, the nearest others up to `size`, and all that are tied to any of them. */
function closureOf(rules: CutRules, seeds: readonly number[], size: number): number[] {
  const { ends, near } = rules;
  const window = new Set<number>();
  const heap = new FlatQueue();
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
  while (window.size < size && heap.length > 0) take(heap.pop()!);
  return [...window];
}

function drop({ ends }: CutRules, members: readonly number[]): void {
  ends.reset(members);
  for (const end of members) ends.status[end] = DROPPED;
}

function searchIn(rules: CutRules, window: readonly number[], ceiling: number, nodes: number): Search {
  return new Search(rules, window, { isRestFixed: true, maxNodes: nodes + 2 * window.length, ceiling, parts: [] });
}

/** Returns the ends whose places are no longer proved. */
function* mendSeams(rules: CutRules, seams: readonly number[]): Steps<Set<number>> {
  const mended = new Set<number>();
  for (const [done, end] of seams.entries()) {
    if (!isInViolation(rules, end)) continue;
    yield { stage: 'Seams', done, total: seams.length };
    const window = closureOf(rules, [end], EFFORT.windowEnds);
    if (!searchIn(rules, window, Infinity, 0).run()) drop(rules, closureOf(rules, [end], 0));
    for (const member of window) mended.add(member);
  }
  return mended;
}

/** Overlapping windows, around each end that costs something, the dearest first, for as long as they help. */
function* polish(rules: CutRules, first: ReadonlySet<number>): Steps<void> {
  let [open, budget] = [first, budgetFor(rules) / 2];
  for (let pass = 0; pass < EFFORT.passes; pass++) {
    const [changed, covered] = [new Set<number>(), new Set<number>()];
    let done = 0;
    for (const end of [...open].sort((a, b) => rules.penalty(b) - rules.penalty(a))) {
      done++;
      if (costOf(rules, [end]) === 0 || (covered.has(end) && rules.penalty(end) === 0)) continue;
      yield { stage: 'Windows', done, total: open.size };
      const window = closureOf(rules, [end], EFFORT.windowEnds + 4 * pass);
      const search = searchIn(rules, window, costOf(rules, window), EFFORT.windowNodes << pass);
      const isBetter = search.run() !== undefined;
      if ((budget -= search.work) < 0) return;
      for (const member of window.slice(0, window.length >> 1)) covered.add(member);
      for (const member of window) if (isBetter || rules.penalty(member) > 0) changed.add(member);
    }
    open = changed;
  }
}
