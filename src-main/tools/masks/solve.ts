// Runs a process on a target, and has `check/` confirm the results. It touches no file.
import { compact, groupBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import type { MaskResult, MaskShapes, Sheet, Solution, Target } from '../../db/masks.ts';
import type { Violation } from '../../db/violation.ts';
import { visible } from '../../formats/gds/write-library.ts';
import { boundsOf } from '../../geometry/rect.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import type { Process, Resolved } from '../patterning/index.ts';
import { PROCESSES } from './process-list.ts';
import { processNamed } from './processes.ts';

type Settings = Record<string, unknown>;

export async function solveTarget(
  key: string,
  target: Target,
  settings: Settings,
  jobs: Jobs,
  context: JobContext,
): Promise<Solution> {
  const solution = await solveUnchecked(key, target, settings, jobs, context);
  await checkpoint(context, 'Checking');
  const process = processNamed(key);
  const results = solution.results.map((result, i) =>
    confirmed(process, target.sheets[i], withMarkers(result, target.grid), result, solution.rules),
  );
  return { ...solution, results };
}

/** For `renderMasks`, which checks what it has written. */
export async function solveUnchecked(
  key: string,
  target: Target,
  settings: Settings,
  jobs: Jobs,
  context: JobContext,
): Promise<Solution> {
  const process = processNamed(key);
  const { rules, notes, ...resolved } = resolveRules(key, process, settings, target);
  await checkpoint(context, 'Solving');
  const results = await process.run(target.sheets, rules, jobs, context);
  const info = PROCESSES[key];
  const all = [...target.notes, ...notes];
  return { process: key, info, titles: process.figures, target, results, rules, notes: all, ...resolved };
}

/** The rules in force, and all that they leave unchecked. */
export function resolveRules(key: string, process: Process, settings: Settings, target: Target): Resolved<unknown> {
  const resolved = process.resolve(parseSettings(key, process, settings), target);
  const { command, settings: known } = PROCESSES[key];
  const more = compact([
    target.clearance === 'maxxy' &&
      !known.some(({ name }) => name === 'clearance') &&
      "The LEF's CLEARANCEMEASURE MAXXY: this process measures between corners as the crow flies.",
    command === 'cuts' &&
      target.source !== 'cells' &&
      'What the extensions and dummy wires do to routing blockages, to the other layers and to timing.',
  ]);
  return { ...resolved, unchecked: [...(resolved.unchecked ?? []), ...more] };
}

export function parseSettings(key: string, { schema }: Process, settings: Settings): Settings {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const names = PROCESSES[key].settings.map(({ name }) => name);
  const stray = given.find(([name]) => !names.includes(name));
  if (stray)
    throw new InputError(
      flagOf(stray[0]),
      `process ${key} has no such setting.`,
      `It has ${names.map(flagOf).join(', ')}.`,
    );
  const parsed = schema.safeParse(Object.fromEntries(given));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(path.length > 0 ? flagOf(String(path[0])) : undefined, `${message.replace(/\.$/, '')}.`);
}

/** The shapes as they are written. */
export const withMarkers = (
  { shapes, violations }: Pick<MaskResult, 'shapes' | 'violations'>,
  grid: number,
): MaskShapes => ({
  ...shapes,
  markers: violations.map(({ where }) => visible(boundsOf(where), grid)),
});

/**
 * The result, with the names and the markers that the check gives its violations, so that a waiver matches in a run as it
 * does in a check. The check must find just what the result reports. Anything else is Sidewall's fault, and stops the run.
 */
export function confirmed(
  process: Process,
  sheet: Sheet,
  shapes: MaskShapes,
  result: MaskResult,
  rules: unknown,
): MaskResult {
  const { violations, marked, leftOut, figures } = process.check(sheet, shapes, rules);
  const contradiction = (cause: string): Error =>
    new Error(`the masks of ${sheet.name} fail their own check: ${cause}`);
  if (violations.length > 0) throw contradiction(violations[0].message);
  if (marked.length !== result.violations.length)
    throw contradiction(`it finds ${marked.length} marked violations, not ${result.violations.length}.`);
  for (const [name, value] of Object.entries(figures))
    if (name in result.figures && !(Math.abs(value - result.figures[name]) <= 1e-6 + 1e-9 * value))
      throw contradiction(`it finds ${name} to be ${value}, not ${result.figures[name]}.`);
  const byMarker = groupBy(marked, ({ where }) => String(where));
  const named = result.violations.map(({ rule: given, kind = given, message }, i): Violation => {
    const marker = shapes.markers![i];
    const found = byMarker.get(String(marker)) ?? [];
    const alike = found.findIndex(({ rule }) => rule === kind);
    const own = found.splice(Math.max(0, alike), 1).at(0);
    if (!own) throw contradiction(`it finds nothing at the marker of this: ${message}`);
    return { rule: own.rule, kind, where: [marker], message };
  });
  return { ...result, violations: named, leftOut };
}
