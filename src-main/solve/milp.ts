// One way to state a mixed-integer linear programme, whatever solves it.

/** A sum of variables, each with its coefficient. */
export type Terms = (readonly [coefficient: number, variable: number])[];

export class Milp {
  readonly variables: { lower: number; upper: number; integer: boolean }[] = [];
  /** Each says: terms >= least, or with `equal`, terms = least. No variable is in a row twice. */
  readonly rows: { terms: Terms; least: number; equal?: true }[] = [];
  /** To be minimised. */
  objective: Terms = [];
  /** For HiGHS: values to start from, which it completes, and a bound on its work. */
  start?: Map<number, number>;
  maxNodes?: number;

  variable(lower: number, upper: number, integer = false): number {
    return this.variables.push({ lower, upper, integer }) - 1;
  }

  binary(): number {
    return this.variable(0, 1, true);
  }

  atLeast(terms: Terms, least: number): void {
    this.rows.push({ terms, least });
  }

  atMost(terms: Terms, most: number): void {
    this.atLeast(
      terms.map(([coefficient, variable]) => [-coefficient, variable]),
      -most,
    );
  }

  equal(terms: Terms, value: number): void {
    this.rows.push({ terms, least: value, equal: true });
  }
}

/** A time-out means unknown, never infeasible. HiGHS gives a `bound` on the objective of a feasible result. */
export type MilpResult =
  { status: 'optimal' | 'feasible'; values: number[]; bound?: number } | { status: 'infeasible' | 'unknown' };

export type MilpSolver = (milp: Milp, timeLimit?: number) => MilpResult;
