// `decompose --process lele`
import { z } from 'zod';
import { checkLele } from '../../check/lele.ts';
import { decomposeExactly } from '../../engines/decompose/lele/exact.ts';
import { resultOf } from '../../engines/decompose/lele/result.ts';
import type { Progress } from '../../jobs/jobs.ts';
import type { LeleRules, Printing } from '../../model/decomposition.ts';
import { InputError } from '../../model/errors.ts';
import type { MaskResult, Sheet } from '../../model/masks.ts';
import { LELE_METHODS } from '../../model/processes/lele.ts';
import { checkpoint, runSteps } from '../run.ts';
import { Choices, length, size } from './choices.ts';
import { coloringDistance, layerSizes } from './layer-sizes.ts';
import type { Process } from './process.ts';

type Method = (typeof LELE_METHODS)[number];
type Rules = LeleRules & { method: Method };

const METHODS: Record<Method, (sheet: Sheet, rules: Rules) => Generator<Progress, Printing>> = {
  exact: decomposeExactly,
};

const MASKS = 'must be 2, 3 or 4';

const schema = z.object({
  masks: z.int(MASKS).min(2, MASKS).max(4, MASKS).optional(),
  distance: size.optional(),
  method: z.enum(LELE_METHODS, `must be one of ${LELE_METHODS.join(', ')}`).optional(),
  stitchOverlap: length.optional(),
  whole: z.boolean().optional(),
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
    const rules = {
      ...sizes,
      grid: target.grid,
      masks,
      distance: coloringDistance(settings.distance, target, sizes, choices),
      method: choices.value('method', settings.method, 'exact', 'the default'),
      overlap: choices.length('stitchOverlap', settings.stitchOverlap, sizes.width / 4, "a quarter of a wire's width"),
      stitches: !choices.value('whole', settings.whole, false, 'the default'),
    };
    return { rules, stated: choices.stated, notes: ['The cost is the conflicts, plus 0.1 for each stitch.'] };
  },

  async run(sheets, rules, _jobs, context) {
    const results: MaskResult[] = [];
    for (const sheet of sheets) {
      await checkpoint(context, 'Decomposing', { done: results.length, total: sheets.length });
      const inner = sheets.length > 1 ? { signal: context.signal } : context;
      results.push(resultOf(await runSteps(METHODS[rules.method](sheet, rules), inner), rules));
    }
    return results;
  },

  check: checkLele,

  figures: {
    conflicts: 'Conflicts',
    stitches: 'Stitches',
    cost: 'Cost',
    lowerBound: 'Lower bound',
    polygons: 'Polygons',
  },
};
