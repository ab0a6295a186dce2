// `cuts --process dsa`
import type { z } from 'zod';
import { checkDsaCuts } from '../../check/cuts/dsa.ts';
import { planDsaCuts } from '../../engines/cuts/dsa.ts';
import { defaultTemplates, readTemplates } from '../../formats/templates.ts';
import type { DsaPlan, DsaRules } from '../../model/cuts.ts';
import { boundsOf } from '../../model/geometry.ts';
import { nm } from '../../model/text.ts';
import { Choices, file, size } from './choices.ts';
import { CUT_FIGURES, cutRules, cutSchema, isOneWay, minSpacingOf, penaltyOf, planSheets } from './cuts.ts';
import type { CutRules } from './cuts.ts';
import type { Process } from './process.ts';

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
          'dsaIlp',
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
