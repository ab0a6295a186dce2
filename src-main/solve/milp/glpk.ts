import type { GLPK, LP } from 'glpk.js/node';
import { guardedLoader } from './guard.ts';
import { holds } from './milp.ts';
import type { Milp, MilpResult, Terms } from './milp.ts';

/** In seconds. GLPK takes its limit in ms, as a 32-bit integer. */
const LONGEST_LIMIT = 2_000_000;
const TOLERANCE = 1e-3;

const nameOf = (variable: number): string => `x${variable}`;

export const loadGlpk = guardedLoader('GLPK', async () => {
  const glpk = await instantiate();
  return (milp, timeLimit) => solve(glpk, milp, timeLimit);
});

/** GLPK tells of an abort on the `console.log` that it found when it was loaded, and stdout is kept for results. */
async function instantiate(): Promise<GLPK> {
  const { default: load } = await import('glpk.js/node');
  const { log } = console;
  console.log = console.error;
  try {
    return await load();
  } finally {
    console.log = log;
  }
}

function solve(glpk: GLPK, milp: Milp, timeLimit = Infinity): MilpResult {
  const problem = problemOf(glpk, milp);
  const options = { msglev: glpk.GLP_MSG_OFF, mipgap: 0, tmlim: Math.min(timeLimit, LONGEST_LIMIT) };
  let { result } = glpk.solve(problem, { ...options, presol: true });
  // After the presolver, an infeasible LP is "undefined", just as a time-out or a failure is.
  if (result.status === glpk.GLP_UNDEF && !milp.variables.some(({ integer }) => integer))
    ({ result } = glpk.solve(problem, { ...options, presol: false }));
  const { status, vars } = result;
  if (status === glpk.GLP_NOFEAS) return { status: 'infeasible' };
  if (status !== glpk.GLP_OPT && status !== glpk.GLP_FEAS) return { status: 'unknown' };
  const values = milp.variables.map((_, i) => vars[nameOf(i)]);
  // GLPK takes what is within 1e-5 of an integer for it, and a large coefficient turns that into a broken row.
  if (!holds(milp.rows, values, TOLERANCE)) return { status: 'unknown' };
  return { status: status === glpk.GLP_OPT ? 'optimal' : 'feasible', values };
}

function problemOf(glpk: GLPK, { variables, rows, objective }: Milp): LP {
  const vars = (terms: Terms): LP['objective']['vars'] =>
    terms.map(([coef, variable]) => ({ name: nameOf(variable), coef }));
  // The columns are numbered as they are first named, so the objective names them all.
  const costs = new Map(objective.map(([coefficient, variable]) => [variable, coefficient]));
  return {
    name: 'milp',
    objective: { direction: glpk.GLP_MIN, name: 'cost', vars: vars(variables.map((_, i) => [costs.get(i) ?? 0, i])) },
    subjectTo: rows.map(({ terms, least, equal }, i) => ({
      name: `r${i}`,
      vars: vars(terms),
      bnds: { type: equal ? glpk.GLP_FX : glpk.GLP_LO, lb: least, ub: least },
    })),
    bounds: variables.map(({ lower, upper }, i) => ({
      name: nameOf(i),
      type: lower === upper ? glpk.GLP_FX : glpk.GLP_DB,
      lb: lower,
      ub: upper,
    })),
    generals: variables.flatMap(({ integer }, i) => (integer ? [nameOf(i)] : [])),
  };
}
