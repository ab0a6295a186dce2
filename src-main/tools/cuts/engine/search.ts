// Branch and bound over a few line ends. An LP gives the least extension for the choices so far, and only a violation
// that its solution has is branched on.
import { sum } from '../../../base/collections.ts';
import type { Difference } from '../../../solve/differences/clauses.ts';
import { SpanProgram } from '../../../solve/differences/span-program.ts';
import { ClusterBound } from './cluster-bound.ts';
import type { Cluster } from './cluster-bound.ts';
import { DROPPED, isHigh, KEPT } from './ends.ts';
import type { Ends } from './ends.ts';

/** One way to mend a violation: constraints on positions, cuts to keep or drop, and two templates to join. */
export interface Branch {
  differences?: Difference[];
  keep?: number[];
  drop?: number[];
  join?: readonly [number, number];
}

/** What a process allows. A violation is between two neighbours, or of one end with itself. */
export interface CutProblem {
  ends: Ends;
  near: number[][];
  isViolation: (a: number, b: number) => boolean;
  /** Every legal layout in which the choices so far hold has one of these. */
  branches: (a: number, b: number) => Branch[];
  /** What it costs that its cut is dropped, or 0 if it is not. */
  penalty: (end: number) => number;
  /** The ends that are always solved with it. */
  partnersOf: (end: number) => number[];
  /** Those whose cuts now form a template or a stack with its own. */
  tiedTo: (end: number) => number[];
}

interface SearchOptions {
  /** The other ends stay where they are. Otherwise they are ignored, or assumed to help, which gives a lower bound. */
  isRestFixed: boolean;
  maxNodes: number;
  /** Only a lower cost is of use. */
  ceiling: number;
  /** Disjoint clusters within the scope whose own least costs are known. */
  subclusters: readonly Cluster[];
}

export interface Solved {
  cost: number;
  /** The other ends whose help it assumes. */
  needs: number[];
  isProved: boolean;
}

interface Step {
  branch: Branch;
  /** A violation that other ends are assumed to mend. */
  assumption?: { pair: number; needs: number[] };
}

/** A small price, so that help from other ends is assumed only where it lowers the cost. */
const ASSUMPTION_COST = 1 / 1024;

export const costOf = (problem: CutProblem, ends: readonly number[]): number =>
  sum(ends.map((end) => problem.ends.extensionOf(end) + problem.penalty(end)));

export class Search {
  private nodes = 0;
  private readonly problem: CutProblem;
  private readonly ends: Ends;
  private readonly scope: readonly number[];
  private readonly options: SearchOptions;
  private readonly variableOf: Map<number, number>;
  private readonly program: SpanProgram;
  private readonly links: Difference[];
  private readonly pairs: number[] = [];
  private readonly failures: Float64Array;
  private readonly path: Step[] = [];
  private readonly assumed = new Set<number>();
  private best: { path: Step[]; at: number[]; status: number[] } | undefined;
  private ceiling: number;
  private readonly floor: number;
  private readonly remaining: ClusterBound;

  /** `scope` must hold whole rings. */
  constructor(problem: CutProblem, scope: readonly number[], options: SearchOptions) {
    const { ends, near } = problem;
    [this.problem, this.ends, this.options, this.ceiling] = [problem, ends, options, options.ceiling];
    this.scope = scope.toSorted((a, b) => ends.drawn[a] - ends.drawn[b] || a - b);
    this.variableOf = new Map(this.scope.map((end, i) => [end, i]));
    const origin = scope.length;
    this.program = new SpanProgram(
      origin + 1,
      this.scope.map((end, i) => (isHigh(end) ? [origin, i] : [i, origin])),
    );
    const counts = (end: number): boolean => options.isRestFixed || this.variableOf.has(end);
    this.links = scope
      .flatMap((end) => ends.linksOf(end))
      .filter(([later, earlier]) => counts(later) && counts(earlier));
    this.scope.forEach((end, i) => {
      for (const other of near[end])
        if (counts(other) && (this.variableOf.get(other) ?? -1) < i) this.pairs.push(other, end);
    });
    for (const end of this.scope) this.pairs.push(end, end);
    this.failures = new Float64Array(this.pairs.length);
    this.floor = sum(options.subclusters.map(({ cost }) => cost));
    this.remaining = new ClusterBound(options.subclusters);
  }

  /** Leaves the ends at the best solution found, or else as they were. */
  run(): Solved | undefined {
    const { ends, scope, options } = this;
    const undo = ends.reset(scope);
    ends.isVisible = (end) => options.isRestFixed || this.variableOf.has(end);
    this.explore();
    if (!this.best) return void undo();
    const { path, at, status } = this.best;
    scope.forEach((end, i) => ([ends.at[end], ends.status[end]] = [at[i], status[i]]));
    for (const { branch } of path) if (branch.join) ends.splice(...branch.join);
    const needs = path.flatMap(({ assumption }) => assumption?.needs ?? []);
    return { cost: Math.floor(this.ceiling), needs, isProved: this.nodes <= options.maxNodes };
  }

  /** A node takes longer the more ends there are. */
  get work(): number {
    return (this.nodes + 2) * (this.scope.length + 10);
  }

  private get isOver(): boolean {
    return this.ceiling <= this.floor || this.nodes > this.options.maxNodes;
  }

  private get cost(): number {
    let cost = this.program.length + ASSUMPTION_COST * this.assumed.size;
    for (const end of this.scope) if (this.ends.status[end] === DROPPED) cost += this.problem.penalty(end);
    return cost;
  }

  private explore(): void {
    const { pairs, problem, ends } = this;
    const pair = this.nextViolation();
    if (pair < 0) {
      if (this.cost >= this.ceiling) return;
      this.ceiling = this.cost;
      this.best = {
        path: [...this.path],
        at: this.scope.map((end) => ends.at[end]),
        status: this.scope.map((end) => ends.status[end]),
      };
      return;
    }
    const children: { step: Step; cost: number }[] = [];
    for (const branch of problem.branches(pairs[pair], pairs[pair + 1])) {
      const step = this.stepFor(branch, pair);
      if (step) this.taking(step, () => children.push({ step, cost: this.cost + this.remaining.cost }));
    }
    if (children.every(({ cost }) => cost >= this.ceiling)) this.failures[pair] += this.nodes ** 0.5;
    for (const { step, cost } of children.sort((a, b) => a.cost - b.cost)) {
      if (cost >= this.ceiling || this.isOver) return;
      this.nodes++;
      this.taking(step, () => this.explore());
    }
  }

  /**
   * The violation to branch on: the one that has most often ended a branch, and then one among ends with a choice made.
   */
  private nextViolation(): number {
    const { pairs, problem, failures } = this;
    const { status } = this.ends;
    let [worst, most] = [-1, -1];
    for (let pair = 0; pair < pairs.length; pair += 2) {
      const weight = failures[pair] + status[pairs[pair]] + status[pairs[pair + 1]];
      if (weight <= most || !problem.isViolation(pairs[pair], pairs[pair + 1]) || this.assumed.has(pair)) continue;
      worst = pair;
      most = weight;
    }
    return worst;
  }

  /** Undefined if the branch is plainly impossible. */
  private stepFor(branch: Branch, pair: number): Step | undefined {
    const { differences = [], keep = [], drop = [] } = branch;
    const { status } = this.ends;
    const isOwn = (end: number): boolean => this.variableOf.has(end);
    const isDropped = (end: number): boolean => status[end] === DROPPED && (isOwn(end) || this.options.isRestFixed);
    if (keep.some(isDropped) || drop.some((end) => (isOwn(end) ? status[end] === KEPT : !isDropped(end))))
      return undefined;
    for (const [later, earlier, least] of differences)
      if (this.bound(later, 'highest') - this.bound(earlier, 'lowest') < least) return undefined;
    const needs = this.options.isRestFixed ? [] : keep.filter((end) => !isOwn(end));
    if (needs.length === 0) return { branch };
    const own = differences.filter(([later, earlier]) => isOwn(later) && isOwn(earlier));
    return { branch: { differences: own, keep }, assumption: { pair, needs } };
  }

  private bound(end: number, side: 'lowest' | 'highest'): number {
    return this.options.isRestFixed && !this.variableOf.has(end) ? this.ends.at[end] : this.ends[side][end];
  }

  /** Does the work with the step taken, if it can be, and takes it back. */
  private taking(step: Step, work: () => void): void {
    const { ends, program } = this;
    const { differences = [], keep = [], drop = [], join } = step.branch;
    const saved = differences.length > 0 && program.save();
    if (!saved || (differences.every((difference) => this.add(difference)) && this.settle())) {
      const marked = [...keep, ...drop].filter((end) => this.variableOf.has(end));
      const before = marked.map((end) => ends.status[end]);
      for (const end of marked) ends.status[end] = drop.includes(end) ? DROPPED : KEPT;
      if (join) ends.splice(...join);
      if (step.assumption) this.assumed.add(step.assumption.pair);
      this.path.push(step);
      for (const end of marked) this.remaining.count(end, 1);
      work();
      for (const end of marked) this.remaining.count(end, -1);
      this.path.pop();
      if (step.assumption) this.assumed.delete(step.assumption.pair);
      if (join) ends.splice(...join);
      marked.forEach((end, i) => (ends.status[end] = before[i]));
    }
    if (!saved) return;
    program.restore(saved);
    this.read();
  }

  /** The programme's variables are the ends' shifts. A fixed end stands on its origin. */
  private add([later, earlier, least]: Difference): boolean {
    if (this.bound(later, 'lowest') - this.bound(earlier, 'highest') >= least) return true;
    const [to, from] = [this.variableOf.get(later), this.variableOf.get(earlier)];
    const { drawn, at } = this.ends;
    const origin = this.scope.length;
    const weight = least - (to === undefined ? at : drawn)[later] + (from === undefined ? at : drawn)[earlier];
    return to === from ? weight <= 0 : this.program.add(to ?? origin, from ?? origin, weight);
  }

  /** The ends' ranges and links seldom bind, so each joins the programme only when it is broken. */
  private settle(): boolean {
    const { scope, program, links } = this;
    const { at, drawn, lowest, highest } = this.ends;
    for (;;) {
      this.read();
      const i = scope.findIndex((end) => at[end] > highest[end] || at[end] < lowest[end]);
      if (i >= 0) {
        const [end, origin] = [scope[i], scope.length];
        const isFeasible = isHigh(end)
          ? program.add(origin, i, drawn[end] - highest[end])
          : program.add(i, origin, lowest[end] - drawn[end]);
        if (!isFeasible) return false;
        continue;
      }
      const broken = links.find(([later, earlier, least]) => at[later] - at[earlier] < least);
      if (!broken) return true;
      if (!this.add(broken)) return false;
    }
  }

  private read(): void {
    const { scope, ends } = this;
    const { x } = this.program;
    for (let i = 0; i < scope.length; i++) ends.at[scope[i]] = ends.drawn[scope[i]] + x[i] - x[scope.length];
  }
}
