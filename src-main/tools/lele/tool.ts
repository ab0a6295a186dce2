// `decompose --process lele`: a method shares the layer among the masks, which are then balanced and measured.
import type { Steps } from '../../base/steps.ts';
import type { MaskResult, Sheet } from '../../db/masks.ts';
import { runSteps } from '../../runtime/jobs/checkpoint.ts';
import { OVERLAY_FIGURES, overlayFigures, solveInTurn } from '../patterning/index.ts';
import type { Process } from '../patterning/index.ts';
import { checkLele, overlayViolationsOf } from './check/index.ts';
import { balanced } from './engine/balance.ts';
import { ebeamByPrimalDual, leastEbeam } from './engine/ebeam.ts';
import { decomposeExactly } from './engine/exact.ts';
import { decomposeOnGrid } from './engine/grid.ts';
import { decomposeByMinCut } from './engine/min-cut.ts';
import { resultOf } from './engine/result.ts';
import { decomposeBySpreading } from './engine/spreading/index.ts';
import { writeTime } from './engine/write-time.ts';
import type { Decomposition } from './model.ts';
import { resolveLele } from './rules.ts';
import type { LeleSettings, Method, MethodRules } from './rules.ts';

const METHODS: Record<Method, (sheet: Sheet, rules: MethodRules) => Steps<Decomposition>> = {
  exact: (sheet, rules) => (rules.writer ? leastEbeam : decomposeExactly)(sheet, rules),
  'primal-dual': ebeamByPrimalDual,
  'min-cut': decomposeByMinCut,
  grid: decomposeOnGrid,
  wisdom: decomposeBySpreading,
};

function* decompose(sheet: Sheet, rules: MethodRules): Steps<MaskResult> {
  const { method, balance, writer } = rules;
  const first = yield* METHODS[method](sheet, rules);
  const result = resultOf(balance === undefined ? first : balanced(first, sheet, rules, balance), rules);
  if (writer) result.figures.writeTime = writeTime(result.figures.ebeamArea, sheet.bounds, writer);
  return result;
}

export const lele: Process<LeleSettings, MethodRules> = {
  resolve: resolveLele,

  async run(sheets, rules, _jobs, context) {
    // A library's progress is counted in cells.
    const inner = sheets.length > 1 ? { signal: context.signal } : context;
    const results = await solveInTurn(sheets, 'Decomposing', context, (one) => runSteps(decompose(one, rules), inner));
    const masks = results.map(({ shapes }) => shapes);
    const overlay = overlayFigures(masks, rules.yieldModel, rules.distance);
    return results.map((result, i) => ({
      ...result,
      violations: [...result.violations, ...overlayViolationsOf(result.shapes, rules)],
      figures: { ...result.figures, ...overlay[i] },
    }));
  },

  check: (sheet, shapes, rules) => checkLele(sheet, shapes, { ...rules, ebeam: rules.writer !== undefined }),

  figures: {
    conflicts: 'Conflicts',
    stitches: 'Stitches',
    cost: 'Cost',
    lowerBound: 'Lower bound',
    moves: 'Wires moved',
    moveLength: 'Sum of the moves (nm)',
    cellConflicts: 'Grid: pairs of cells in conflict',
    cellStitches: 'Grid: stitched pairs of cells',
    cellCost: 'Grid: cost',
    cellLowerBound: 'Grid: lower bound',
    partitioned: 'Grid: components solved in parts',
    ebeamArea: 'E-beam area (nm²)',
    shots: 'Shots',
    writeTime: 'Estimated write time (ms)',
    ...Object.fromEntries([1, 2, 3, 4].map((mask) => [`mask${mask}Area`, `Area of mask ${mask} (nm²)`])),
    unbalanced: 'Out of balance',
    polygons: 'Polygons',
    ...OVERLAY_FIGURES,
  },
};
