// `cuts --process dsa` and `cuts --process ebeam`: the shapes become wires on tracks, whose ends get their cuts.
import type { Steps } from '../../base/steps.ts';
import type { MaskResult } from '../../db/masks.ts';
import { runSteps } from '../../runtime/jobs/checkpoint.ts';
import { solveInTurn, solveInWorkers } from '../patterning/index.ts';
import type { Process } from '../patterning/index.ts';
import { checkDsaCuts } from './check/dsa.ts';
import { checkEbeamCuts } from './check/ebeam.ts';
import { planDsaCuts } from './engine/dsa.ts';
import { planEbeamCuts } from './engine/ebeam.ts';
import { isOneWay, linesOf } from './engine/lines.ts';
import { dsaResult, ebeamResult } from './engine/result.ts';
import type { DsaRules, EbeamRules, LineRules, Lines } from './model.ts';
import { resolveDsa, resolveEbeam } from './rules.ts';
import type { DsaSettings, EbeamSettings } from './rules.ts';
import { dsaIlpTask, ebeamIlpTask } from './tasks.ts';
import type { IlpTask } from './tasks.ts';

const FIGURES = {
  extension: 'Extension, nm',
  cost: 'Cost, nm',
  lowerBound: 'Lower bound, nm',
  fixed: 'Shapes held fixed',
};

export const dsaCuts: Process<DsaSettings, DsaRules> = {
  resolve: resolveDsa,
  suits: isOneWay,
  run: byEitherMethod(planDsaCuts, dsaIlpTask, dsaResult),
  check: checkDsaCuts,
  figures: { conflicts: 'Conflicts', cuts: 'Cuts', templates: 'Templates', ...FIGURES },
};

export const ebeamCuts: Process<EbeamSettings, EbeamRules> = {
  resolve: resolveEbeam,
  suits: isOneWay,
  run: byEitherMethod(planEbeamCuts, ebeamIlpTask, ebeamResult),
  check: checkEbeamCuts,
  figures: { conflicts: 'Conflicts', shots: 'E-beam shots', cuts: 'Cuts', ...FIGURES },
};

function byEitherMethod<Rules extends LineRules, Plan>(
  split: (lines: Lines, rules: Rules) => Steps<Plan>,
  ilp: IlpTask<Rules, Plan>,
  resultOf: (plan: Plan, lines: Lines) => MaskResult,
): Process<unknown, Rules>['run'] {
  return async (sheets, rules, jobs, context) => {
    if (rules.method === 'split') {
      return solveInTurn(sheets, 'Cuts', context, async (sheet) => {
        const lines = linesOf(sheet, rules);
        return resultOf(await runSteps(split(lines, rules), context), lines);
      });
    }
    // Without their names, equal cells are solved once.
    const plans = await solveInWorkers(sheets, 'Solving the ILP', jobs, ilp, ({ bounds, rects }) => ({
      sheet: { name: '', bounds, rects },
      rules,
    }));
    return plans.map((plan, i) => resultOf(plan, linesOf(sheets[i], rules)));
  };
}
