// One way to state a mixed-integer linear programme, whatever solves it.

/** A sum of variables, each with its coefficient. */
export type Terms = (readonly [coefficient: number, variable: number])[];

export class Milp {
  readonly variables: { lower: number; upper: number; integer: boolean }[] = [];
  /** Each says: terms >= least. */
  readonly rows: { terms: Terms; least: number }[] = [];
  /** To be minimised. */
  objective: Terms = [];

  variable(lower: number, upper: number, integer = false): number {
    return this.variables.push({ lower, upper, integer }) - 1;
  }

  binary(): number {
    return this.variable(0, 1, true);
  }

  atLeast(terms: Terms, least: number): void {
    this.rows.push({ terms, least });
  }
}

/** A time-out means unknown, never infeasible. */
export type MilpResult = { status: 'optimal' | 'feasible'; values: number[] } | { status: 'infeasible' | 'unknown' };

export type MilpSolver = (milp: Milp, timeLimit?: number) => MilpResult;
