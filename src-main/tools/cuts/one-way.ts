// What the two cut processes share: the settings of a one-way layer, and the way from a plan to a result.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import type { Outcome } from '../../base/errors.ts';
import { fromNm, toNm } from '../../base/units.ts';
import type { MaskResult, MaskShapes, Sheet, Target } from '../../db/masks.ts';
import { boundsOf, transpose } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { runSteps } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext, Progress } from '../../runtime/jobs/context.ts';
import { length, seconds, size } from '../patterning/index.ts';
import type { Choices } from '../patterning/index.ts';
import { findTracks, linesOf } from './engine/lines.ts';
import { CUT_METHODS } from './model.ts';
import type { CutPlan, FixedShape, LineRules, Lines, Tracks } from './model.ts';

export const cutSchema = z.object({
  minSpacing: size.optional(),
  cutLength: size.optional(),
  maxExtension: length.optional(),
  pitch: size.optional(),
  width: size.optional(),
  direction: z.enum(['horizontal', 'vertical'], 'must be horizontal or vertical').optional(),
  method: z.enum(CUT_METHODS, `must be ${CUT_METHODS.join(' or ')}`).optional(),
  timeLimit: seconds.optional(),
});

type CutSettings = z.infer<typeof cutSchema>;

export interface CutRules extends LineRules {
  grid: number;
  cutLength: number;
  method: (typeof CUT_METHODS)[number];
  timeLimit?: number;
}

export function cutRules(settings: CutSettings, target: Target, choices: Choices): CutRules {
  const tracks = tracksOf(settings, target, choices);
  const method = choices.value('method', settings.method, 'split', 'the default');
  const { timeLimit } = settings;
  if (timeLimit !== undefined) {
    if (method !== 'ilp')
      throw new InputError('--time-limit', 'it bounds only the ILP.', 'Add --method ilp, or leave it out.');
    choices.stated.push({ name: 'timeLimit', value: timeLimit });
  }
  const cutLength = choices.length('cutLength', settings.cutLength, tracks.width, 'the wire width');
  const maxExtension = choices.length('maxExtension', settings.maxExtension, 3 * tracks.pitch, '3 pitches');
  return { tracks, maxExtension, grid: target.grid, cutLength, method, timeLimit };
}

export const minSpacingOf = ({ minSpacing }: CutSettings, { tracks }: CutRules, choices: Choices): number =>
  choices.distance('minSpacing', minSpacing, Math.ceil(1.5 * tracks.pitch), '1.5 pitches');

/** What a conflict or a shot costs: far more than the few extensions that could avoid it, whatever the layout's size. */
export const penaltyOf = ({ tracks, maxExtension }: CutRules): number =>
  Math.max(1000 * tracks.pitch, 100 * maxExtension);

function tracksOf(settings: CutSettings, { sheets, layer, source }: Target, choices: Choices): Tracks {
  const [pitch, width] = [settings.pitch, settings.width].map((nm) => nm && fromNm(nm));
  const found = findTracks(sheets, { direction: settings.direction, pitch, width });
  const FOUND = 'read from the shapes';
  const isAsDeclared = layer?.direction === found.direction && layer.width === found.width;
  const declared = isAsDeclared
    ? (layer.rowTracks?.pitch ?? layer.pitch?.[Number(found.direction === 'horizontal')])
    : undefined;
  // A few wires say little of the pitch, but a router may have used finer tracks than the LEF's.
  const isDeclared =
    declared !== undefined && declared > found.width && (source === 'cells' || declared <= found.pitch);
  return {
    direction: choices.value('direction', settings.direction, found.direction, FOUND),
    width: choices.distance('width', settings.width, found.width, FOUND),
    pitch: choices.distance(
      'pitch',
      settings.pitch,
      isDeclared ? declared : found.pitch,
      isDeclared ? "the LEF's" : FOUND,
    ),
  };
}

/** Whether every shape is a wire on a track, or a straight rail. */
export const isOneWay = (sheets: readonly Sheet[], { tracks, maxExtension }: CutRules): boolean =>
  sheets.every((sheet) =>
    linesOf(sheet, tracks, maxExtension).fixed.every(({ kind, rects }) => kind === 'rail' && rects.length === 1),
  );

interface Planner<Plan> {
  split: (lines: Lines) => Generator<Progress, Plan>;
  ilp: (sheets: Sheet[]) => Promise<Outcome<Plan>[]>;
  /** The process's own shapes, in the track frame, and figures. */
  describe: (plan: Plan, lines: Lines) => { shapes: MaskShapes; figures: Record<string, number> };
  /** Why an end has no cut. */
  conflict: string;
}

export async function planSheets<Plan extends CutPlan>(
  sheets: readonly Sheet[],
  rules: CutRules,
  context: JobContext,
  planner: Planner<Plan>,
): Promise<MaskResult[]> {
  // Without their names, equal cells are solved once.
  const solved =
    rules.method === 'ilp' && (await planner.ilp(sheets.map(({ bounds, rects }) => ({ name: '', bounds, rects }))));
  const results: MaskResult[] = [];
  for (const [i, sheet] of sheets.entries()) {
    if (solved && solved[i].error !== undefined) throw new Error(`${sheet.name}: ${solved[i].error}`);
    const lines = linesOf(sheet, rules.tracks, rules.maxExtension);
    const plan = solved ? solved[i].value! : await runSteps(planner.split(lines), context);
    results.push(resultOf(plan, lines, planner));
  }
  return results;
}

const HELD: Record<FixedShape['kind'], string> = {
  rail: 'A rail is held fixed, and gets no cuts.',
  jog: 'A shape that is not one straight wire is held fixed, and gets no cuts.',
  'off track': 'A wire off the tracks, or of another width, is held fixed, and gets no cuts.',
};

function resultOf<Plan extends CutPlan>(plan: Plan, lines: Lines, { describe, conflict }: Planner<Plan>): MaskResult {
  const { wires, fixed, width, direction } = lines;
  const turn = direction === 'horizontal' ? (rect: Rect): Rect => rect : transpose;
  const extended = plan.ends.map(([lo, hi], i): Rect => [
    lo,
    wires[i].track - width / 2,
    hi,
    wires[i].track + width / 2,
  ]);
  const own = describe(plan, lines);
  const shapes = { target: extended.concat(fixed.flatMap(({ rects }) => rects)), ...own.shapes };
  return {
    shapes: Object.fromEntries(Object.entries(shapes).map(([kind, rects]) => [kind, rects.map(turn)])),
    violations: plan.conflicts.map((where) => ({ rule: 'conflict', where: [turn(where)], message: conflict })),
    remarks: fixed.map(({ kind, rects }) => ({ rule: 'fixed', where: [turn(boundsOf(rects))], message: HELD[kind] })),
    figures: {
      conflicts: plan.conflicts.length,
      ...own.figures,
      extension: toNm(plan.extension),
      cost: toNm(plan.cost),
      lowerBound: toNm(plan.lowerBound),
      fixed: fixed.length,
    },
    optimal: plan.lowerBound >= plan.cost,
  };
}

export const CUT_FIGURES = {
  extension: 'Extension, nm',
  cost: 'Cost, nm',
  lowerBound: 'Lower bound, nm',
  fixed: 'Shapes held fixed',
};
