import type { Highs, ModelData } from 'highs';
import { guardedLoader } from './guard.ts';
import type { Milp, MilpResult } from './milp.ts';

/** From a good start, the work is in the proof, and these would only delay it. */
const PROVING = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_pscost_minreliable: 0,
  mip_detect_symmetry: false,
};

/** HiGHS takes longer than GLPK over a small model, and far less over a large one. */
export const loadHighs = guardedLoader('HiGHS', async () => {
  // Its types describe the CommonJS build.
  const highs = await ((await import('highs')).default as unknown as () => Promise<Highs>)();
  return (milp, timeLimit) => solve(highs, milp, timeLimit);
});

function solve(highs: Highs, milp: Milp, timeLimit?: number): MilpResult {
  const { variables, start, maxNodes } = milp;
  const { optimal, infeasible, unboundedOrInfeasible } = highs.constants.modelStatus;
  return highs.withModel(dataOf(milp), (model): MilpResult => {
    // By default, HiGHS calls a solution within 0.01% of its bound optimal.
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    if (timeLimit) model.options.set('time_limit', timeLimit);
    if (maxNodes) model.options.set('mip_max_nodes', maxNodes);
    if (start?.size) {
      model.options.set(PROVING);
      model.setSolution({ indices: [...start.keys()], values: [...start.values()] });
    }
    const { modelStatus } = model.run();
    if (modelStatus === infeasible || modelStatus === unboundedOrInfeasible) return { status: 'infeasible' };
    if (Number(model.info.get('primal_solution_status')) !== highs.constants.solutionStatus.feasible)
      return { status: 'unknown' };
    const values = [...model.getSolution().colValue];
    if (modelStatus === optimal) return { status: 'optimal', values };
    // An LP that was stopped has no bound, though it reports 0.
    const bound = variables.some(({ integer }) => integer) ? Number(model.info.get('mip_dual_bound')) : NaN;
    return { status: 'feasible', values, ...(Number.isFinite(bound) && { bound }) };
  });
}

function dataOf({ variables, rows, objective }: Milp): ModelData {
  const [numCols, numRows] = [variables.length, rows.length];
  const colCost = new Float64Array(numCols);
  for (const [coefficient, variable] of objective) colCost[variable] = coefficient;
  const [starts, indices, values]: number[][] = [[0], [], []];
  for (const { terms } of rows) {
    for (const [coefficient, variable] of terms) {
      indices.push(variable);
      values.push(coefficient);
    }
    starts.push(indices.length);
  }
  return {
    numCols,
    numRows,
    colCost,
    colLower: variables.map(({ lower }) => lower),
    colUpper: variables.map(({ upper }) => upper),
    rowLower: rows.map(({ least }) => least),
    rowUpper: rows.map(({ least, equal }) => (equal ? least : Infinity)),
    matrix: { format: 'csr', numCols, numRows, starts, indices, values },
    ...(variables.some(({ integer }) => integer) && {
      integrality: Int32Array.from(variables, ({ integer }) => Number(integer)),
    }),
  };
}
