// `decompose --process lele`
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { fromNm } from '../../base/units.ts';
import type { MaskResult, Sheet } from '../../db/masks.ts';
import { CLEARANCES } from '../../geometry/spacing.ts';
import { checkpoint, runSteps } from '../../runtime/jobs/checkpoint.ts';
import type { Progress } from '../../runtime/jobs/context.ts';
import {
  Choices,
  coloringDistance,
  layerSizes,
  length,
  OVERLAY_FIGURES,
  overlayFigures,
  overlayFiles,
  overlaySchema,
  resolveOverlay,
  size,
  yieldNote,
} from '../patterning/index.ts';
import type { OverlayModel, Process } from '../patterning/index.ts';
import { LELE_METHODS } from './arguments.ts';
import { checkLele, overlayViolationsOf } from './check/index.ts';
import { ebeamByPrimalDual, leastEbeam } from './engine/ebeam.ts';
import { decomposeExactly } from './engine/exact.ts';
import { decomposeOnGrid } from './engine/grid.ts';
import { decomposeByMinCut } from './engine/min-cut.ts';
import { resultOf } from './engine/result.ts';
import { decomposeBySpreading } from './engine/spreading/index.ts';
import { finished, HYBRID_FIGURES, hybridNotes, hybridRules, hybridSchema } from './hybrid.ts';
import type { HybridRules } from './hybrid.ts';
import { methodRules } from './methods.ts';
import type { MethodRules } from './methods.ts';
import type { LeleRules, Printing } from './model.ts';

type Method = (typeof LELE_METHODS)[number];
type Rules = LeleRules & HybridRules & MethodRules & { method: Method; yieldModel: OverlayModel };

const METHODS: Record<Method, (sheet: Sheet, rules: Rules) => Generator<Progress, Printing>> = {
  exact: (sheet, rules) => (rules.writer ? leastEbeam : decomposeExactly)(sheet, rules),
  'primal-dual': ebeamByPrimalDual,
  'min-cut': decomposeByMinCut,
  grid: decomposeOnGrid,
  wisdom: decomposeBySpreading,
};

const MASKS = 'must be 2, 3 or 4';

const schema = z.object({
  masks: z.int(MASKS).min(2, MASKS).max(4, MASKS).optional(),
  distance: size.optional(),
  clearance: z.enum(CLEARANCES, `must be one of ${CLEARANCES.join(', ')}`).optional(),
  method: z.enum(LELE_METHODS, `must be one of ${LELE_METHODS.join(', ')}`).optional(),
  stitchOverlap: length.optional(),
  whole: z.boolean().optional(),
  ...hybridSchema.shape,
  cellSize: size.optional(),
  maxMove: length.optional(),
  ...overlaySchema.shape,
});

export const lele: Process<z.infer<typeof schema>, Rules> = {
  schema,

  resolve(settings, target) {
    const [choices, sizes] = [new Choices(target.grid), layerSizes(target)];
    const masks = choices.value('masks', settings.masks, 2, 'the default');
    const beyond = target.sheets.find((sheet) => sheet.masks?.some((mask) => mask > masks));
    if (beyond)
      throw new InputError(
        beyond.name,
        `it has shapes on a mask beyond the ${masks} of this run.`,
        'Give more --masks, or add --recolor.',
      );
    const distance = coloringDistance(settings.distance, target, sizes, choices);
    const measure = target.clearance === 'maxxy' ? "the LEF's CLEARANCEMEASURE" : 'the default';
    const clearance = choices.value('clearance', settings.clearance, target.clearance ?? 'euclidean', measure);
    const method = choices.value('method', settings.method, 'exact', 'the default');
    const yieldModel = resolveOverlay(settings, sizes, choices);
    const overlay = fromNm(yieldModel.overlay);
    const rules = {
      ...sizes,
      grid: target.grid,
      masks,
      distance,
      clearance,
      method,
      overlay,
      overlap:
        method === 'grid' || overlay > sizes.width / 4
          ? choices.length('stitchOverlap', settings.stitchOverlap, overlay, 'the overlay')
          : choices.length('stitchOverlap', settings.stitchOverlap, sizes.width / 4, "a quarter of a wire's width"),
      stitches: !choices.value('whole', settings.whole, false, 'the default'),
    };
    const { own, notes, unchecked } = methodRules(settings, target, rules, choices);
    const hybrid = hybridRules(settings, rules.method, masks, choices);
    return {
      rules: { ...rules, ...own, ...hybrid, yieldModel },
      stated: choices.stated,
      notes: [...hybridNotes(hybrid), ...notes, yieldNote(settings)],
      unchecked,
      files: overlayFiles(yieldModel),
    };
  },

  async run(sheets, rules, _jobs, context) {
    const results: MaskResult[] = [];
    for (const sheet of sheets) {
      await checkpoint(context, 'Decomposing', { done: results.length, total: sheets.length });
      const inner = sheets.length > 1 ? { signal: context.signal } : context;
      const printing = await runSteps(METHODS[rules.method](sheet, rules), inner);
      results.push(resultOf(finished(printing, sheet, rules), rules));
    }
    const overlay = overlayFigures(
      results.map(({ shapes }) => shapes),
      rules.yieldModel,
      rules.distance,
    );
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
    ...HYBRID_FIGURES,
    polygons: 'Polygons',
    ...OVERLAY_FIGURES,
  },
};
