// Disjunctions of difference constraints over bounded integers.

/** x[a] - x[b] >= c. */
export type Difference = readonly [a: number, b: number, c: number];

/** Holds when one of its differences does. They lie end to end: a, b, c, a, b, c... */
export type Clause = Int32Array;

/** The variable that is always 0, for bounds: x[a] - x[ZERO] >= c. */
export const ZERO = 0;

export interface Bounds {
  lower: Int32Array;
  upper: Int32Array;
}

export interface System extends Bounds {
  clauses: Clause[];
}

/** The clause without the differences that the bounds rule out; none at all if they make it hold. */
export function clauseWithin({ lower, upper }: Bounds, ...options: Difference[]): Clause[] {
  if (options.some(([a, b, c]) => lower[a] - upper[b] >= c)) return [];
  return [Int32Array.from(options.filter(([a, b, c]) => upper[a] - lower[b] >= c).flat())];
}

export function holds(clause: Clause, x: Int32Array): boolean {
  for (let i = 0; i < clause.length; i += 3) if (x[clause[i]] - x[clause[i + 1]] >= clause[i + 2]) return true;
  return false;
}
