// One way to state a mixed-integer linear programme, whatever solves it.

/** A sum of variables, each with its coefficient. */
export type Terms = (readonly [coefficient: number, variable: number])[];

export const times = (coefficient: number, variables: readonly number[]): Terms =>
  variables.map((variable) => [coefficient, variable]);

export const negated = (terms: Terms): Terms => terms.map(([coefficient, variable]) => [-coefficient, variable]);

export const valueOf = (terms: Terms, values: ArrayLike<number>): number =>
  terms.reduce((total, [coefficient, variable]) => total + coefficient * values[variable], 0);

/** All its bounds and coefficients must be finite. */
export class Milp {
  readonly variables: { lower: number; upper: number; integer: boolean }[] = [];
  /** Each says: terms >= least, or with `equal`, terms = least. */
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
    this.atLeast(negated(terms), -most);
  }

  equal(terms: Terms, value: number): void {
    this.rows.push({ terms, least: value, equal: true });
  }
}

export const holds = (rows: Milp['rows'], values: ArrayLike<number>, tolerance = 0): boolean =>
  rows.every(({ terms, least, equal }) => {
    const surplus = valueOf(terms, values) - least;
    return surplus >= -tolerance && (!equal || surplus <= tolerance);
  });

/** A limit that is reached means unknown, never infeasible. HiGHS may give a `bound` on the objective of a feasible result. */
export type MilpResult =
  { status: 'optimal' | 'feasible'; values: number[]; bound?: number } | { status: 'infeasible' | 'unknown' };

/** The limit is in seconds. It throws if the solver itself fails. */
export type MilpSolver = (milp: Milp, timeLimit?: number) => MilpResult;
