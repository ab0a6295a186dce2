// The workers' tasks: the ILPs, which may take long.
import type { Sheet } from '../../db/masks.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import { loadHighs } from '../../solve/milp/highs.ts';
import { solveDsaIlp } from './engine/dsa-ilp.ts';
import { solveEbeamIlp } from './engine/ebeam-ilp.ts';
import { linesOf } from './engine/lines.ts';
import type { DsaPlan, DsaRules, EbeamPlan, EbeamRules, LineRules } from './model.ts';

type CutsInput<Rules> = { sheet: Sheet; rules: Rules & LineRules & { timeLimit?: number } };

export const dsaIlpTask = defineTask('cuts.dsa', async ({ sheet, rules }: CutsInput<DsaRules>): Promise<DsaPlan> => {
  const lines = linesOf(sheet, rules.tracks, rules.maxExtension);
  return solveDsaIlp(lines, rules, await loadHighs(), rules.timeLimit);
});

export const ebeamIlpTask = defineTask(
  'cuts.ebeam',
  async ({ sheet, rules }: CutsInput<EbeamRules>): Promise<EbeamPlan> => {
    const lines = linesOf(sheet, rules.tracks, rules.maxExtension);
    return solveEbeamIlp(lines, rules, await loadHighs(), rules.timeLimit);
  },
);
