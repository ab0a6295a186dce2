import type { MilpSolver, Terms } from './milp.ts';

/** Loads GLPK, which is WebAssembly. */
export async function loadGlpk(): Promise<MilpSolver> {
  const glpk = await (await import('glpk.js/node')).default();
  const name = (variable: number): string => `x${variable}`;
  const vars = (terms: Terms): { name: string; coef: number }[] =>
    terms.map(([coef, variable]) => ({ name: name(variable), coef }));

  return ({ variables, rows, objective }, timeLimit) => {
    // glpk.js learns of a variable only from the objective or a row, and GLPK refuses a problem without rows.
    const costs = new Map(objective.map(([coefficient, variable]) => [variable, coefficient]));
    if (variables.length === 0) return { status: 'optimal', values: [] };
    const allRows: typeof rows = rows.length > 0 ? rows : [{ terms: [[1, 0]], least: variables[0].lower }];
    const started = performance.now();
    const { result } = glpk.solve(
      {
        name: 'milp',
        objective: {
          direction: glpk.GLP_MIN,
          name: 'cost',
          vars: vars(variables.map((_, i) => [costs.get(i) ?? 0, i])),
        },
        subjectTo: allRows.map(({ terms, least, equal }, i) => ({
          name: `r${i}`,
          vars: vars(terms),
          bnds: { type: equal ? glpk.GLP_FX : glpk.GLP_LO, lb: least, ub: least },
        })),
        bounds: variables.map(({ lower, upper }, i) => ({
          name: name(i),
          type: lower === upper ? glpk.GLP_FX : glpk.GLP_DB,
          lb: lower,
          ub: upper,
        })),
        generals: variables.flatMap(({ integer }, i) => (integer ? [name(i)] : [])),
      },
      { msglev: glpk.GLP_MSG_OFF, presol: true, ...(timeLimit && { tmlim: timeLimit }) },
    );
    if (result.status === glpk.GLP_OPT || result.status === glpk.GLP_FEAS) {
      return {
        status: result.status === glpk.GLP_OPT ? 'optimal' : 'feasible',
        values: variables.map((_, i) => result.vars[name(i)]),
      };
    }
    // The presolver reports an infeasible LP as "undefined", just as a time-out does; only the clock tells them apart.
    const timedOut = timeLimit !== undefined && performance.now() - started >= timeLimit * 1000 - 1;
    return { status: result.status !== glpk.GLP_NOFEAS && timedOut ? 'unknown' : 'infeasible' };
  };
}
