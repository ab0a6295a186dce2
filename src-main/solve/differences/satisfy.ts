// Decides a system of clauses without an LP. It keeps the least solution of the differences chosen so far, and
// branches only on a clause that this solution breaks. Each value remembers the branches that it depends on, as bits,
// so that a dead end jumps straight back to one that matters.
import { holds } from './clauses.ts';
import type { Clause, System } from './clauses.ts';

export type Feasibility = 'feasible' | 'infeasible' | 'unknown';

/** A search returns the branches that its failure depends on, or one of these. */
const NO_CONFLICT = -1;
const OUT_OF_STEPS = -2;
/** Branches this deep or deeper share one bit. */
const DEEPEST = 29;

export class Satisfier {
  /** After a feasible verdict, the solution. */
  readonly x: Int32Array;
  /** The work done since it was made. */
  steps = 0;

  private readonly reasons: Int32Array;
  /** The differences in force, as a linked list for each variable b of (a, c, reason, next, b). */
  private readonly firstEdge: Int32Array;
  private readonly edges: number[] = [];
  private edgeEnd = 0;
  /** (variable, value, reason) before each change. */
  private readonly trail: number[] = [];
  private trailEnd = 0;
  private upper: Int32Array;
  private readonly open: Clause[] = [];
  private openCount = 0;
  private lastStep = 0;

  constructor(variables: number) {
    this.x = new Int32Array(variables);
    this.upper = this.x;
    this.reasons = new Int32Array(variables);
    this.firstEdge = new Int32Array(variables);
  }

  decide({ lower, upper, clauses }: System, maxSteps: number): Feasibility {
    this.x.set(lower);
    this.upper = upper;
    this.reasons.fill(0);
    this.firstEdge.fill(-1);
    this.edgeEnd = this.trailEnd = this.openCount = 0;
    this.steps += 1 + (clauses.length >> 3);
    this.lastStep = this.steps + maxSteps;
    for (const clause of clauses) {
      if (clause.length > 3) this.open[this.openCount++] = clause;
      else if (clause.length === 0 || this.enforce(clause[0], clause[1], clause[2], 0) !== NO_CONFLICT)
        return 'infeasible';
    }
    const outcome = this.search(0, 0);
    return outcome === NO_CONFLICT ? 'feasible' : outcome === OUT_OF_STEPS ? 'unknown' : 'infeasible';
  }

  private search(depth: number, cursor: number): number {
    const { open, openCount, x } = this;
    for (let clean = 0; clean < openCount; clean++) {
      const clause = open[cursor];
      if (++cursor === openCount) cursor = 0;
      if (holds(clause, x)) continue;
      if (++this.steps > this.lastStep) return OUT_OF_STEPS;

      let options = 0;
      let reason = 0;
      for (let i = 0; i < clause.length; i += 3) {
        if (this.upper[clause[i]] - x[clause[i + 1]] >= clause[i + 2]) options |= 1 << i;
        else reason |= this.reasons[clause[i + 1]];
      }
      if (options === 0) return reason;

      for (;;) {
        const i = this.nearest(clause, options);
        const a = clause[i];
        const b = clause[i + 1];
        const c = clause[i + 2];
        options &= ~(1 << i);
        if (options === 0) {
          const conflict = this.enforce(a, b, c, reason);
          if (conflict !== NO_CONFLICT) return conflict;
          break;
        }
        const branch = 1 << Math.min(depth, DEEPEST);
        const { edgeEnd, trailEnd } = this;
        let outcome = this.enforce(a, b, c, branch);
        if (outcome === NO_CONFLICT) outcome = this.search(depth + 1, cursor);
        if (outcome < 0) return outcome;
        this.undo(edgeEnd, trailEnd);
        if ((outcome & branch) === 0) return outcome;
        if (depth <= DEEPEST) outcome &= branch - 1;
        reason |= outcome;
        // The option failed, so its opposite holds.
        const conflict = this.enforce(b, a, 1 - c, outcome);
        if (conflict !== NO_CONFLICT) return conflict;
      }
      clean = 0;
    }
    return NO_CONFLICT;
  }

  /** The option that the solution misses by least. */
  private nearest(clause: Clause, options: number): number {
    let best = 0;
    let least = 2 ** 30;
    for (let i = 0; i < clause.length; i += 3) {
      const miss = this.x[clause[i + 1]] + clause[i + 2] - this.x[clause[i]];
      if (options & (1 << i) && miss < least) {
        best = i;
        least = miss;
      }
    }
    return best;
  }

  /** Puts x[a] - x[b] >= c in force, and raises whatever must follow. */
  private enforce(a: number, b: number, c: number, reason: number): number {
    const { x, edges, reasons, trail, firstEdge } = this;
    const edge = this.edgeEnd;
    edges[edge] = a;
    edges[edge + 1] = c;
    edges[edge + 2] = reason;
    edges[edge + 3] = firstEdge[b];
    edges[edge + 4] = b;
    firstEdge[b] = edge;
    this.edgeEnd += 5;
    if (x[a] - x[b] >= c) return NO_CONFLICT;

    // The trail doubles as the queue of raised variables.
    let next = this.trailEnd;
    if (!this.raise(a, x[b] + c, reason | reasons[b])) return reason | reasons[b];
    for (; next < this.trailEnd; next += 3) {
      const from = trail[next];
      for (let e = firstEdge[from]; e >= 0; e = edges[e + 3]) {
        const to = edges[e];
        const value = x[from] + edges[e + 1];
        if (value <= x[to]) continue;
        const why = reasons[from] | edges[e + 2];
        // Coming back to b means a cycle that would climb for ever.
        if (to === b || !this.raise(to, value, why)) return why;
      }
    }
    return NO_CONFLICT;
  }

  private raise(variable: number, value: number, reason: number): boolean {
    if (value > this.upper[variable]) return false;
    this.trail[this.trailEnd++] = variable;
    this.trail[this.trailEnd++] = this.x[variable];
    this.trail[this.trailEnd++] = this.reasons[variable];
    this.x[variable] = value;
    this.reasons[variable] = reason;
    return true;
  }

  private undo(edgeEnd: number, trailEnd: number): void {
    const { edges, trail } = this;
    while (this.edgeEnd > edgeEnd) {
      this.edgeEnd -= 5;
      this.firstEdge[edges[this.edgeEnd + 4]] = edges[this.edgeEnd + 3];
    }
    while (this.trailEnd > trailEnd) {
      const at = (this.trailEnd -= 3);
      this.x[trail[at]] = trail[at + 1];
      this.reasons[trail[at]] = trail[at + 2];
    }
  }
}
