// `cuts --process ebeam`
import { z } from 'zod';
import { range, sum } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { nm } from '../../base/text.ts';
import { ceilTo, fromNm, toNm } from '../../base/units.ts';
import { Choices, size } from '../patterning/index.ts';
import type { Process } from '../patterning/index.ts';
import { checkEbeamCuts } from './check/ebeam.ts';
import { planEbeamCuts } from './engine/ebeam.ts';
import { EBEAM_STYLES } from './model.ts';
import type { EbeamPlan, EbeamRules } from './model.ts';
import { CUT_FIGURES, cutRules, cutSchema, isOneWay, minSpacingOf, penaltyOf, planSheets } from './one-way.ts';
import type { CutRules } from './one-way.ts';
import { ebeamIlpTask } from './tasks.ts';

const schema = cutSchema.extend({
  style: z.enum(EBEAM_STYLES, `must be ${EBEAM_STYLES.join(' or ')}`).optional(),
  spacings: z
    .string('must be lengths in nm, such as 54,54,41')
    .transform((text) =>
      text
        .trim()
        .split(/\s*,\s*|\s+/)
        .map(Number),
    )
    .pipe(z.array(size))
    .optional(),
  shotLength: size.optional(),
  alpha: z
    .number('must be a number')
    .min(1e-7, 'must be at least 0.0000001')
    .max(100, 'must be at most 100')
    .optional(),
});

type Settings = z.infer<typeof schema>;

export const ebeamCuts: Process<Settings, CutRules & EbeamRules> = {
  schema,

  resolve(settings, target) {
    const choices = new Choices(target.grid);
    const style = choices.value('style', settings.style, 'end-cutting', 'the default');
    const common = cutRules(settings, target, choices);
    const spacings = spacingsOf(settings, common, choices);
    const shotLength = choices.length('shotLength', settings.shotLength, common.cutLength, 'the cut length');
    if (shotLength > common.cutLength)
      throw new InputError('--shot-length', `it must be at most the cut length, ${nm(common.cutLength)}.`);
    if (shotLength < common.cutLength && style === 'end-cutting')
      throw new InputError(
        '--shot-length',
        'under end cutting, every shot is one cut long.',
        'Add --style gap-removal, or leave it out.',
      );
    const { alpha } = settings;
    const shotCost = alpha === undefined ? penaltyOf(common) : fromNm(1 / alpha);
    choices.value(
      'alpha',
      alpha,
      Number((1 / toNm(shotCost)).toPrecision(3)),
      'a shot outweighs the extensions that could avoid it',
    );
    const notes = [`The cost is the extension, plus ${nm(shotCost)} (1 / alpha) for each shot.`];
    return { rules: { ...common, style, spacings, shotLength, shotCost }, stated: choices.stated, notes };
  },

  suits: isOneWay,

  run: (sheets, rules, jobs, context) =>
    planSheets<EbeamPlan>(sheets, rules, context, {
      split: (lines) => planEbeamCuts(lines, rules),
      ilp: (bare) =>
        jobs.run(
          ebeamIlpTask,
          'Solving the ILP',
          bare.map((sheet) => ({ sheet, rules })),
        ),
      describe: ({ trim, shots }, { wires, limits }) => ({
        shapes: { trim, ebeam: shots },
        figures: {
          shots: shots.length,
          cuts: sum(wires.map(({ lo, hi }) => Number(lo > limits[0]) + Number(hi < limits[1]))),
        },
      }),
      conflict: 'This wire end has no cut: there is no room even for a shot.',
    }),

  check: checkEbeamCuts,

  figures: { conflicts: 'Conflicts', shots: 'E-beam shots', cuts: 'Cuts', ...CUT_FIGURES },
};

/** Without a table, shapes that are a pitch broad keep the least spacing as the crow flies. */
function spacingsOf(settings: Settings, rules: CutRules, choices: Choices): number[] {
  const { grid, tracks } = rules;
  if (settings.spacings && settings.minSpacing !== undefined)
    throw new InputError('--spacings', 'it takes the place of --min-spacing.', 'Give one of the two.');
  const derived = (least: number): number[] =>
    range(Math.ceil(least / tracks.pitch) + 1).map((k) =>
      Math.sqrt(least ** 2 - (Math.max(0, k - 1) * tracks.pitch) ** 2),
    );
  const exact = settings.spacings?.map(fromNm) ?? derived(minSpacingOf(settings, rules, choices));
  const spacings = exact.map((space) => ceilTo(space, grid));
  choices.value(
    'spacings',
    settings.spacings?.join(),
    spacings.map(toNm).join(),
    'the least spacing, between shapes a pitch broad',
  );
  return spacings;
}
