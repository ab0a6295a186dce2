// Reads a set of DSA templates.
import { z } from 'zod';
import { pairs } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import { fromNm, isWhole, PER_NM, toNm } from '../../base/units.ts';
import { parseJsonc } from '../../formats/jsonc.ts';
import type { Complaint } from '../../formats/jsonc.ts';
import { resource } from '../../formats/rules/presets.ts';
import type { Source } from '../../formats/source.ts';
import type { Template } from './model.ts';

const MAX_TEMPLATES = 1000;
const MAX_HOLES = 8;
const MAX_STEP = 100;
const MAX_OFFSET = 100_000;
const SEE_DOCS =
  'docs/tools/cuts.md describes the file; a run without --templates writes default-templates.json to start from.';
const PAIR = 'must list pairs of numbers, [track step, offset], without quotes or units';

const number = z.number({ error: PAIR });
const step = number
  .refine(Number.isInteger, {
    error: ({ input }) => `has a track step of ${String(input)}, but a step counts whole tracks`,
  })
  .refine((tracks) => Math.abs(tracks) <= MAX_STEP, {
    error: `has a track step above ${MAX_STEP}: a step counts tracks, not nm`,
  });
const offset = number.refine((value) => Math.abs(value) <= MAX_OFFSET, { error: `has an offset above ${MAX_OFFSET}` });

const schema = z.strictObject({
  unit: z.enum(['nm', 'holePitch'], { error: 'must be "nm" or "holePitch"' }).optional(),
  templates: z
    .array(
      z.strictObject({
        name: z.string().min(1, { error: 'must not be empty' }).optional(),
        holes: z
          .array(z.tuple([step, offset], { error: PAIR }))
          .min(1, { error: 'must list at least one hole' })
          .max(MAX_HOLES, { error: `must list at most ${MAX_HOLES} holes` }),
      }),
    )
    .max(MAX_TEMPLATES, { error: `must list at most ${MAX_TEMPLATES} templates, the limit` }),
});

type Listed = z.infer<typeof schema>['templates'][number];

type HoleRules = Record<'grid' | 'cutLength' | 'holePitch', number>;

export const defaultTemplates = (): Source => ({ ...resource('templates/dsa.json'), name: 'the default templates' });

/** Each template's holes are in order, and its least step and least offset are 0. */
export function readTemplates(source: Source, rules: HoleRules): Template[] {
  const kind = { file: 'a template file', key: 'key of a template file', help: SEE_DOCS };
  const { json, refuse } = parseJsonc(source, schema, kind);
  const inNm = json.unit !== 'holePitch';
  const unit = inNm ? PER_NM : rules.holePitch;
  const templates: Template[] = [];
  json.templates.forEach((listed, i) => {
    const name = listed.name ?? `template ${i + 1}`;
    const [error] = errorsOf(listed, unit, inNm, rules);
    if (error) throw refuse([['templates', i, ...error[0]], `in "${name}", ${error[1]}`, error[2]]);
    const [firstStep, firstOffset] = [0, 1].map((axis) => Math.min(...listed.holes.map((hole) => hole[axis])));
    const holes = listed.holes
      .map(([step, offset]) => [step - firstStep, Math.round((offset - firstOffset) * unit)] as const)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const twin = templates.find((other) => other.holes.join() === holes.join());
    if (twin)
      throw refuse([['templates', i], `"${name}" has the same holes as "${twin.name}".`, 'Remove one of the two.']);
    if (templates.some((other) => other.name === name))
      throw refuse([['templates', i, 'name'], `two templates are named "${name}".`, 'Rename one of the two.']);
    templates.push({ name, holes });
  });
  if (!templates.some(({ holes }) => holes.length === 1)) {
    const remedy = 'Add { "name": "single", "holes": [[0, 0]] }.';
    throw refuse([['templates'], 'no template has a single hole, so a cut on its own could not be printed.', remedy]);
  }
  return templates;
}

function* errorsOf(
  { holes }: Listed,
  unit: number,
  inNm: boolean,
  { grid, cutLength }: HoleRules,
): Generator<Complaint> {
  for (const [i, [, offset]] of holes.entries()) {
    const path = ['holes', i];
    if (inNm && offset !== 0 && Math.abs(offset) < 1 && Math.abs(fromNm(1000 * offset)) > grid) {
      const meant = Number((1000 * offset).toFixed(6));
      yield [path, `the offset ${offset} looks like µm.`, `Offsets are in nm, so write ${meant}.`];
    }
    if (!isWhole((offset * unit) / grid)) {
      const length = Number(toNm(offset * unit).toFixed(4));
      yield [path, `an offset of ${length} nm is off the grid of ${toNm(grid)} nm.`, 'Give a multiple of the grid.'];
    }
  }
  for (const [[, a], [i, b]] of pairs([...holes.entries()])) {
    const distance = Math.round(Math.abs(a[1] - b[1]) * unit);
    if (a[0] !== b[0] || distance > cutLength) continue;
    if (distance === 0) yield [['holes', i], `the hole [${b.join(', ')}] is given twice.`, 'Remove one of the two.'];
    yield [
      ['holes', i],
      `two holes ${nm(distance)} apart would ${distance < cutLength ? 'overlap' : 'touch'}, as each is ${nm(cutLength)} long.`,
      inNm
        ? 'Move them apart, or add "unit": "holePitch" if the offsets count hole pitches.'
        : 'Raise --hole-pitch, or lower --cut-length.',
    ];
  }
}
