// The workers' tasks: the ILPs, which may take long.
import type { Sheet } from '../../db/masks.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import type { Task } from '../../runtime/jobs/task.ts';
import { loadHighs } from '../../solve/milp/highs.ts';
import type { MilpSolver } from '../../solve/milp/milp.ts';
import { solveDsaIlp } from './engine/dsa-ilp.ts';
import { solveEbeamIlp } from './engine/ebeam-ilp.ts';
import { linesOf } from './engine/lines.ts';
import type { LineRules, Lines } from './model.ts';

export type IlpTask<Rules, Plan> = Task<{ sheet: Sheet; rules: Rules }, Plan>;

const ilpTask = <Rules extends LineRules, Plan>(
  name: string,
  solve: (lines: Lines, rules: Rules, solver: MilpSolver) => Plan,
): IlpTask<Rules, Plan> =>
  defineTask(name, async ({ sheet, rules }) => solve(linesOf(sheet, rules), rules, await loadHighs()));

export const dsaIlpTask = ilpTask('cuts.dsa', solveDsaIlp);
export const ebeamIlpTask = ilpTask('cuts.ebeam', solveEbeamIlp);
