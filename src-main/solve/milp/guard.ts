// Normalises a model before HiGHS or GLPK gets it, and settles the trivial cases, so that both give the same answers.
import { holds, Milp } from './milp.ts';
import type { MilpSolver, Terms } from './milp.ts';

/**
 * A function that loads the solver once, and again after a failure: an abort, as when its 2 GiB of memory run out, leaves
 * the instance in no state to be trusted. The solver gets only models that are normalised and have a variable.
 */
export function guardedLoader(name: string, instantiate: () => Promise<MilpSolver>): () => Promise<MilpSolver> {
  let loaded: Promise<MilpSolver> | undefined;
  const guard = (solve: MilpSolver): MilpSolver => {
    let failure: Error | undefined;
    return (model, timeLimit) => {
      const milp = normalised(model);
      const { variables, rows } = milp;
      if (variables.some(({ lower, upper }) => lower > upper)) return { status: 'infeasible' };
      if (variables.length === 0) return holds(rows, []) ? { status: 'optimal', values: [] } : { status: 'infeasible' };
      if (timeLimit !== undefined && timeLimit <= 0) return { status: 'unknown' };
      if (failure) throw failure;
      try {
        return solve(milp, timeLimit);
      } catch (cause) {
        loaded = undefined;
        failure = new Error(
          `${name} failed on ${variables.length} variables and ${rows.length} rows (${String(cause)})`,
        );
        throw failure;
      }
    };
  };
  return () => (loaded ??= instantiate().then(guard));
}

/** With finite numbers, so that it is never unbounded; whole bounds on the integers; and no variable twice in a sum. */
function normalised({ variables, rows, objective, start, maxNodes }: Milp): Milp {
  const places = new Int32Array(variables.length);
  const merged = (terms: Terms): Terms => {
    const own: Terms = [];
    for (const term of terms) {
      const [coefficient, variable] = [finite(term[0]), term[1]];
      const place = places[variable];
      if (own[place]?.[1] === variable) own[place] = [own[place][0] + coefficient, variable];
      else places[variable] = own.push(term) - 1;
    }
    return own.length < terms.length ? own : terms;
  };
  const milp = Object.assign(new Milp(), { objective: merged(objective), start, maxNodes });
  for (const { lower, upper, integer } of variables) {
    milp.variable(finite(integer ? Math.ceil(lower) : lower), finite(integer ? Math.floor(upper) : upper), integer);
  }
  for (const { terms, least, equal } of rows) milp.rows.push({ terms: merged(terms), least: finite(least), equal });
  return milp;
}

function finite(value: number): number {
  if (!Number.isFinite(value)) throw new Error(`a MILP holds the number ${value}`);
  return value;
}
