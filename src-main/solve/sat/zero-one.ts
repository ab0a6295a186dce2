// A MILP of binary variables, solved without an LP: each solution sets the bound for the next. It suits models that are
// nearly all clauses, whose relaxation says little.
import { sum } from '../../base/collections.ts';
import { negated } from '../milp/milp.ts';
import type { Milp, MilpResult, Terms } from '../milp/milp.ts';
import { SatSolver } from './cdcl.ts';
import type { PseudoBoolean } from './cdcl.ts';

/** A smaller gain is none. */
const LEAST_GAIN = 1e-6;

/** `admits` sees each solution, and may instead add rows that rule it out. */
export function solveZeroOne(milp: Milp, work: number, admits: (values: number[]) => boolean = () => true): MilpResult {
  const solver = new SatSolver(milp.variables.length);
  const objective = atMost(milp.objective, Infinity);
  solver.addConstraint(objective);
  const priority = milp.variables.map(() => 0);
  for (const [weight, literal] of objective.items) priority[literal >> 1] = weight / objective.items[0][0];

  let best: number[] | undefined;
  for (let loaded = 0; ;) {
    for (; loaded < milp.rows.length; loaded++) {
      const { terms, least, equal } = milp.rows[loaded];
      impose(solver, atMost(negated(terms), -least));
      if (equal) impose(solver, atMost(terms, least));
    }
    const verdict = solver.work > work ? 'unknown' : solver.search(priority, work);
    if (verdict !== 'feasible')
      return best ? { status: verdict === 'infeasible' ? 'optimal' : 'feasible', values: best } : { status: verdict };
    const values = milp.variables.map((_, variable) => solver.holds[2 * variable]);
    if (!admits(values)) continue;
    best = values;
    objective.limit = sum(objective.items.map(([weight, literal]) => weight * solver.holds[literal])) - LEAST_GAIN;
  }
}

/** terms <= most, with no negative weight. */
function atMost(terms: Terms, most: number): PseudoBoolean {
  const items = terms.map(([weight, variable]): [number, number] => [
    Math.abs(weight),
    2 * variable + Number(weight < 0),
  ]);
  return {
    items: items.filter(([weight]) => weight > 0).sort((a, b) => b[0] - a[0]),
    limit: most - sum(terms.map(([weight]) => Math.min(weight, 0))),
  };
}

function impose(solver: SatSolver, constraint: PseudoBoolean): void {
  const { items, limit } = constraint;
  const isClause = limit === items.length - 1 && items.every(([weight]) => weight === 1);
  if (isClause) solver.addClause(items.map(([, literal]) => literal ^ 1));
  else solver.addConstraint(constraint);
}
