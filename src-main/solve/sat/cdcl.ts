// A SAT solver with conflict-driven clause learning, for clauses and pseudo-Boolean constraints.
// Literal 2v says that v is 1, and 2v + 1 that it is 0.
import FlatQueue from 'flatqueue';
import type { Feasibility } from '../differences/satisfy.ts';

/** The weights of its true literals may not exceed `limit`. The heaviest come first. */
export interface PseudoBoolean {
  items: [weight: number, literal: number][];
  limit: number;
}

const DECAY = 1.05;
const RESTART = 100;

export class SatSolver {
  /** Clauses visited so far. */
  work = 0;
  /** By literal. */
  readonly holds: Uint8Array;
  private readonly levels: Int32Array;
  /** The false literals that forced each variable. Its own may be among them. */
  private readonly reasons: (readonly number[])[] = [];
  private readonly watchers: number[][][];
  private readonly constraintsOf: PseudoBoolean[][];
  private readonly constraints: PseudoBoolean[] = [];
  private readonly trail: number[] = [];
  private readonly decisions: number[] = [];
  private head = 0;
  private contradicted = false;
  private activity: number[] = [];
  private bump = 1;
  private queue = new FlatQueue();
  private readonly queued: Uint8Array;

  constructor(size: number) {
    this.holds = new Uint8Array(2 * size);
    this.levels = new Int32Array(size);
    this.queued = new Uint8Array(size);
    this.watchers = Array.from(this.holds, () => []);
    this.constraintsOf = Array.from(this.holds, () => []);
  }

  addClause(literals: readonly number[]): void {
    this.backTo(0);
    if (literals.some((literal) => this.holds[literal])) return;
    const open = literals.filter((literal) => !this.holds[literal ^ 1]);
    if (open.length === 0) this.contradicted = true;
    else if (open.length === 1) this.assign(open[0], []);
    else this.watch(open);
  }

  /** Its limit may be lowered between searches. */
  addConstraint(constraint: PseudoBoolean): void {
    this.constraints.push(constraint);
    for (const [, literal] of constraint.items) this.constraintsOf[literal].push(constraint);
  }

  /** Tries 0 first, and the variables of highest `priority` first until conflicts have changed the order. */
  search(priority: readonly number[], mostWork: number): Feasibility {
    this.backTo(0);
    this.rank(priority);
    this.contradicted ||= this.constraints.some((constraint) => this.propagateSum(constraint));
    for (let conflicts = 0; !this.contradicted;) {
      const conflict = this.propagate();
      if (!conflict) {
        if (!this.decide()) return 'feasible';
      } else if (this.decisions.length === 0) this.contradicted = true;
      else if (this.work > mostWork) return 'unknown';
      else {
        this.learn(conflict);
        if (++conflicts % RESTART === 0) {
          this.backTo(0);
          this.rank(this.activity.map((value) => value / this.bump));
        }
      }
    }
    return 'infeasible';
  }

  private rank(priority: readonly number[]): void {
    [this.activity, this.bump, this.queue] = [[...priority], 1, new FlatQueue()];
    this.queued.fill(1);
    priority.forEach((value, variable) => this.queue.push(variable, -value));
    this.work += priority.length;
  }

  private decide(): boolean {
    while (this.queue.length > 0) {
      const variable = this.queue.pop()!;
      this.queued[variable] = 0;
      if (!this.isOpen(2 * variable)) continue;
      this.decisions.push(this.trail.length);
      this.assign(2 * variable + 1, []);
      return true;
    }
    return false;
  }

  private isOpen(literal: number): boolean {
    return !this.holds[literal] && !this.holds[literal ^ 1];
  }

  private watch(clause: number[]): void {
    this.watchers[clause[0]].push(clause);
    this.watchers[clause[1]].push(clause);
  }

  private assign(literal: number, reason: readonly number[]): void {
    this.holds[literal] = 1;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private backTo(level: number): void {
    if (level >= this.decisions.length) return;
    for (const literal of this.trail.splice(this.decisions[level])) {
      const variable = literal >> 1;
      this.holds[literal] = 0;
      if (!this.queued[variable]) this.queue.push(variable, -this.activity[variable]);
      this.queued[variable] = 1;
    }
    this.decisions.length = level;
    this.head = this.trail.length;
  }

  /** Returns literals that are all false but must not be, if it meets any. */
  private propagate(): readonly number[] | undefined {
    const { holds, trail, watchers } = this;
    while (this.head < trail.length) {
      const failed = trail[this.head++] ^ 1;
      const clauses = watchers[failed];
      this.work += clauses.length;
      for (let i = clauses.length - 1; i >= 0; i--) {
        const clause = clauses[i];
        const other = clause[0] === failed ? clause[1] : clause[0];
        if (holds[other]) continue;
        clause[0] = other;
        clause[1] = failed;
        let k = 2;
        while (k < clause.length && holds[clause[k] ^ 1]) k++;
        if (k < clause.length) {
          clause[1] = clause[k];
          clause[k] = failed;
          watchers[clause[1]].push(clause);
          clauses[i] = clauses[clauses.length - 1];
          clauses.pop();
        } else if (holds[other ^ 1]) return clause;
        else this.assign(other, clause);
      }
      for (const constraint of this.constraintsOf[failed ^ 1]) {
        const conflict = this.propagateSum(constraint);
        if (conflict) return conflict;
      }
    }
    return undefined;
  }

  /** Sets false each literal that no longer fits. Returns a conflict, as `propagate` does. */
  private propagateSum({ items, limit }: PseudoBoolean): number[] | undefined {
    const reason: number[] = [];
    this.work += items.length >> 2;
    for (const [weight, literal] of items) {
      if (!this.holds[literal]) continue;
      reason.push(literal ^ 1);
      limit -= weight;
    }
    if (limit < 0) return reason;
    for (const [weight, literal] of items) {
      if (weight <= limit) break;
      if (this.isOpen(literal)) this.assign(literal ^ 1, reason);
    }
    return undefined;
  }

  /** Resolves until one literal of the last level is left, and goes back to where the new clause forces it. */
  private learn(conflict: readonly number[]): void {
    const { levels, trail, reasons } = this;
    const seen = new Set<number>();
    const earlier: number[] = [];
    let [at, pending] = [trail.length, 0];
    for (let cause = conflict; ; cause = reasons[trail[at] >> 1]) {
      this.work += cause.length;
      for (const literal of cause) {
        const variable = literal >> 1;
        if (levels[variable] === 0 || seen.has(variable)) continue;
        seen.add(variable);
        this.activity[variable] += this.bump;
        this.queued[variable] = 0;
        if (levels[variable] === this.decisions.length) pending++;
        else earlier.push(literal);
      }
      while (!seen.has(trail[--at] >> 1));
      if (--pending === 0) break;
    }
    const isImplied = (literal: number): boolean =>
      reasons[literal >> 1].length > 0 && reasons[literal >> 1].every((l) => seen.has(l >> 1) || levels[l >> 1] === 0);
    const rest = earlier.filter((literal) => !isImplied(literal)).sort((a, b) => levels[b >> 1] - levels[a >> 1]);
    const clause = [trail[at] ^ 1, ...rest];
    this.backTo(rest.length > 0 ? levels[rest[0] >> 1] : 0);
    if (rest.length > 0) this.watch(clause);
    this.assign(clause[0], clause);
    this.bump *= DECAY;
  }
}
