// Splits a layer without loss. Each cluster of ends is solved as if it were alone, so their costs add up to a lower
// bound, and clusters merge only where their solutions clash. Windows mend what is left between the largest.
import FlatQueue from 'flatqueue';
import { minBy, sum, unique } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import type { Cluster } from './cluster-bound.ts';
import { DROPPED } from './ends.ts';
import { costOf, Search } from './search.ts';
import type { CutProblem } from './search.ts';

const EFFORT = { firstNodes: 150, mostNodes: 50_000, clusterEnds: 200, windowEnds: 14, windowNodes: 150, passes: 4 };

/** The work that the clusters of a layer share. The windows get half as much. */
const budgetFor = ({ ends }: CutProblem): number =>
  Math.min(8_000_000, 25_000 * ends.cut.length) + 45 * ends.cut.length;

/** Leaves the ends where no rule is broken. */
export function* placeEnds(problem: CutProblem): Steps<{ cost: number; lowerBound: number }> {
  const { ends } = problem;
  const clusters = new Clusters(problem, budgetFor(problem));
  let stuck = clusters.all();
  for (let nodes = EFFORT.firstNodes; stuck.length > 0 && clusters.budget > 0 && nodes < EFFORT.mostNodes; nodes *= 4)
    stuck = yield* clusters.grow(stuck, nodes);
  const lowerBound = sum(clusters.all().map(({ cost }) => cost));
  ends.isVisible = () => true;
  const seams = stuck.flatMap((cluster) => cluster.ends);
  yield* polish(problem, yield* mendSeams(problem, seams));
  // Whatever still breaks a rule is dropped, so the result is legal even if every search gave up.
  for (let violating; (violating = ends.cut.filter((end) => isInViolation(problem, end))).length > 0;)
    drop(problem, closureOf(problem, violating, 0));
  return { cost: costOf(problem, ends.cut), lowerBound };
}

class Clusters {
  budget: number;
  private readonly problem: CutProblem;
  private readonly clusterOf: Cluster[];
  private readonly needs = new Map<Cluster, number[]>();

  constructor(problem: CutProblem, budget: number) {
    [this.problem, this.budget, this.clusterOf] = [problem, budget, new Array<Cluster>(problem.ends.drawn.length)];
    for (const end of problem.ends.cut) {
      if (this.clusterOf[end]) continue;
      const members = [end, ...problem.partnersOf(end)];
      const hasViolation = members.some((a) =>
        members.some((b) => (a === b || problem.near[a].includes(b)) && problem.isViolation(a, b)),
      );
      const cluster = { ends: members, cost: 0, subclusters: [] };
      if (hasViolation) this.merge([cluster], Infinity);
      else this.adopt(cluster);
    }
  }

  all(): Cluster[] {
    return unique(this.problem.ends.cut.map((end) => this.clusterOf[end]));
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
    const { problem, clusterOf } = this;
    const isOther = (end: number): boolean => clusterOf[end] !== cluster;
    problem.ends.isVisible = (end) => !isOther(end);
    const clashing = [
      ...(this.needs.get(cluster) ?? []),
      ...cluster.ends.flatMap((end) => clashesOf(problem, end, isOther)),
    ];
    return clashing.map((end) => clusterOf[end]);
  }

  private merge(subclusters: Cluster[], maxNodes: number): Cluster | undefined {
    const members = subclusters.flatMap((subcluster) => subcluster.ends);
    const undo = this.problem.ends.reset(members);
    const search = new Search(this.problem, members, { isRestFixed: false, maxNodes, ceiling: Infinity, subclusters });
    const solved = search.run();
    this.budget -= search.work;
    if (!solved?.isProved) return void undo();
    const cluster = this.adopt({ ends: members, cost: solved.cost, subclusters });
    if (solved.needs.length > 0) this.needs.set(cluster, solved.needs);
    return cluster;
  }

  private adopt(cluster: Cluster): Cluster {
    for (const end of cluster.ends) this.clusterOf[end] = cluster;
    return cluster;
  }
}

function clashesOf({ ends, near, isViolation }: CutProblem, end: number, isOther: (end: number) => boolean): number[] {
  const broken = ends.linksOf(end).filter(([later, earlier, least]) => ends.at[later] - ends.at[earlier] < least);
  return [
    ...near[end].filter((other) => isOther(other) && isViolation(end, other)),
    ...broken.map(([later, earlier]) => later + earlier - end).filter(isOther),
  ];
}

const isInViolation = (problem: CutProblem, end: number): boolean =>
  problem.isViolation(end, end) || clashesOf(problem, end, () => true).length > 0;

/** These ends, the nearest others up to `size`, and all that are tied to any of them. */
function closureOf(problem: CutProblem, seeds: readonly number[], size: number): number[] {
  const { ends, near } = problem;
  const window = new Set<number>();
  const heap = new FlatQueue();
  const distance = (end: number): number =>
    Math.hypot(ends.at[end] - ends.at[seeds[0]], 2 * (ends.trackOf(end) - ends.trackOf(seeds[0])));
  const take = (first: number): void => {
    for (const open = [first]; open.length > 0;) {
      const end = open.pop()!;
      if (window.has(end)) continue;
      window.add(end);
      open.push(...problem.partnersOf(end), ...problem.tiedTo(end));
      if (size > 0) for (const other of near[end]) if (!window.has(other)) heap.push(other, distance(other));
    }
  };
  seeds.forEach(take);
  while (window.size < size && heap.length > 0) take(heap.pop()!);
  return [...window];
}

function drop({ ends }: CutProblem, members: readonly number[]): void {
  ends.reset(members);
  for (const end of members) ends.status[end] = DROPPED;
}

const searchIn = (problem: CutProblem, window: readonly number[], ceiling: number, nodes: number): Search =>
  new Search(problem, window, { isRestFixed: true, maxNodes: nodes + 2 * window.length, ceiling, subclusters: [] });

/** Returns the ends whose places are no longer proved. */
function* mendSeams(problem: CutProblem, seams: readonly number[]): Steps<Set<number>> {
  const mended = new Set<number>();
  for (const [done, end] of seams.entries()) {
    if (!isInViolation(problem, end)) continue;
    yield { stage: 'Seams', done, total: seams.length };
    const window = closureOf(problem, [end], EFFORT.windowEnds);
    if (!searchIn(problem, window, Infinity, 0).run()) drop(problem, closureOf(problem, [end], 0));
    for (const member of window) mended.add(member);
  }
  return mended;
}

/** Overlapping windows, around each end that costs something, the dearest first, for as long as they help. */
function* polish(problem: CutProblem, first: ReadonlySet<number>): Steps<void> {
  let [open, budget] = [first, budgetFor(problem) / 2];
  for (let pass = 0; pass < EFFORT.passes; pass++) {
    const [changed, covered] = [new Set<number>(), new Set<number>()];
    let done = 0;
    for (const end of [...open].sort((a, b) => problem.penalty(b) - problem.penalty(a))) {
      done++;
      if (costOf(problem, [end]) === 0 || (covered.has(end) && problem.penalty(end) === 0)) continue;
      yield { stage: 'Windows', done, total: open.size };
      const window = closureOf(problem, [end], EFFORT.windowEnds + 4 * pass);
      const search = searchIn(problem, window, costOf(problem, window), EFFORT.windowNodes << pass);
      const isBetter = search.run() !== undefined;
      if ((budget -= search.work) < 0) return;
      for (const member of window.slice(0, window.length >> 1)) covered.add(member);
      for (const member of window) if (isBetter || problem.penalty(member) > 0) changed.add(member);
    }
    open = changed;
  }
}
