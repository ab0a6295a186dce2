import { defineTask } from '../../runtime/jobs/task.ts';
import type { Feature } from '../../solve/graph/conflict-graph.ts';
import { loadHighs } from '../../solve/milp/highs.ts';
import { planSatp } from './engine/index.ts';
import type { SatpPlan, SatpRules } from './model.ts';

export type SatpInput = { features: Feature[]; rules: SatpRules };

export const satpTask = defineTask('satp', async ({ features, rules }: SatpInput): Promise<SatpPlan> => {
  if (rules.timeLimit === undefined) return planSatp(features, rules);
  const solver = await loadHighs();
  let left = rules.timeLimit;
  return planSatp(features, rules, (milp) => {
    if (left <= 0) return { status: 'unknown' };
    const start = performance.now();
    const result = solver(milp, left);
    left -= (performance.now() - start) / 1000;
    return result;
  });
});
