// `cuts --process dsa`
import type { z } from 'zod';
import { nm } from '../../base/text.ts';
import { boundsOf } from '../../geometry/rect.ts';
import { Choices, file, size } from '../patterning/index.ts';
import type { Process } from '../patterning/index.ts';
import { checkDsaCuts } from './check/dsa.ts';
import { planDsaCuts } from './engine/dsa.ts';
import type { DsaPlan, DsaRules } from './model.ts';
import { CUT_FIGURES, cutRules, cutSchema, isOneWay, minSpacingOf, penaltyOf, planSheets } from './one-way.ts';
import type { CutRules } from './one-way.ts';
import { defaultTemplates, readTemplates } from './read-templates.ts';
import { dsaIlpTask } from './tasks.ts';

const schema = cutSchema.extend({
  holePitch: size.optional(),
  templates: file.optional(),
});

export const dsaCuts: Process<z.infer<typeof schema>, CutRules & DsaRules> = {
  schema,

  resolve(settings, target) {
    const choices = new Choices(target.grid);
    const common = cutRules(settings, target, choices);
    const { grid, cutLength, tracks } = common;
    const minSpacing = minSpacingOf(settings, common, choices);
    const holePitch =
      cutLength < tracks.pitch
        ? choices.length('holePitch', settings.holePitch, tracks.pitch, 'the track pitch')
        : choices.length(
            'holePitch',
            settings.holePitch,
            cutLength + tracks.pitch - tracks.width,
            "a cut and the wires' space",
          );
    const source = settings.templates ?? defaultTemplates();
    const templates = readTemplates(source, { grid, cutLength, holePitch });
    choices.value(
      'templates',
      settings.templates?.name,
      templates.map(({ name }) => name).join(', '),
      'the default set',
    );
    const conflictCost = penaltyOf(common);
    const notes = [`The cost is the extension, plus ${nm(conflictCost)} for each conflict.`];
    const files = settings.templates ? undefined : { 'default-templates.json': new TextDecoder().decode(source.bytes) };
    return { rules: { ...common, minSpacing, templates, conflictCost }, stated: choices.stated, notes, files };
  },

  suits: isOneWay,

  run: (sheets, rules, jobs, context) =>
    planSheets<DsaPlan>(sheets, rules, context, {
      split: (lines) => planDsaCuts(lines, rules),
      ilp: (bare) =>
        jobs.run(
          dsaIlpTask,
          'Solving the ILP',
          bare.map((sheet) => ({ sheet, rules })),
        ),
      describe: ({ templates }, { wires }) => ({
        shapes: {
          holes: templates.flatMap(({ holes }) => holes),
          templates: templates.map(({ holes }) => boundsOf(holes)),
        },
        figures: { cuts: 2 * wires.length, templates: templates.length },
      }),
      conflict: 'This wire end has no hole: there is no room for one, or its template would be too close to another.',
    }),

  check: checkDsaCuts,

  figures: { conflicts: 'Conflicts', cuts: 'Cuts', templates: 'Templates', ...CUT_FIGURES },
};
