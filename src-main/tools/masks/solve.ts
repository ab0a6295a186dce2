// Runs a process on a target, and has `check/` confirm the results. It touches no file.
import { compact, groupBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import type { MaskJob, MaskResult, MaskShapes, Solution, TargetLayer } from '../../db/masks.ts';
import type { Violation } from '../../db/violation.ts';
import { visible } from '../../formats/gds/write-library.ts';
import { boundsOf } from '../../geometry/rect.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { Settings, validSetting } from '../patterning/index.ts';
import { PROCESSES } from './process-list.ts';
import { processNamed } from './processes.ts';

/** Settings as a user gives them, by name. */
export type Given = Record<string, unknown>;

export function validSettings(process: string, given: Given): Given {
  const { settings } = PROCESSES[process];
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  const stray = entries.find(([name]) => !Object.hasOwn(settings, name));
  if (stray) {
    const known = Object.keys(settings).map(flagOf).join(', ');
    throw new InputError(flagOf(stray[0]), `process ${process} has no such setting.`, `It has ${known}.`);
  }
  return Object.fromEntries(entries.map(([name, value]) => [name, validSetting(name, settings[name], value)]));
}

/** Finds the rules in force, and all that they leave unchecked. */
export function maskJob(process: string, given: Given, target: TargetLayer): MaskJob {
  const { resolve, figures: titles } = processNamed(process);
  const info = PROCESSES[process];
  const settings = new Settings(validSettings(process, given), target.grid);
  const resolved = resolve(settings, target);
  const unchecked = compact([
    ...(resolved.unchecked ?? []),
    target.clearance === 'maxxy' &&
      !('clearance' in info.settings) &&
      "The LEF's CLEARANCEMEASURE MAXXY: this process measures between corners as the crow flies.",
    info.command === 'cuts' &&
      target.source !== 'cells' &&
      'What the extensions and dummy wires do to routing blockages, to the other layers and to timing.',
  ]);
  const notes = [...target.notes, ...resolved.notes];
  return { ...resolved, process, info, titles, target, inForce: settings.inForce, notes, unchecked };
}

/** For `checkedFiles`, which checks what it has written. */
export async function solveUnchecked(job: MaskJob, jobs: Jobs, context: JobContext): Promise<Solution> {
  await checkpoint(context, 'Solving');
  const results = await processNamed(job.process).run(job.target.sheets, job.rules, jobs, context);
  await checkpoint(context, 'Checking');
  return { ...job, results };
}

export async function solveChecked(job: MaskJob, jobs: Jobs, context: JobContext): Promise<Solution> {
  return { ...job, results: confirmedResults(await solveUnchecked(job, jobs, context)) };
}

export const confirmedResults = (solution: Solution): MaskResult[] =>
  solution.results.map((result, i) => confirmed(solution, i, result));

/** The shapes as they are written. */
export function withMarkers(result: Pick<MaskResult, 'shapes' | 'violations'>, grid: number): MaskShapes {
  return { ...result.shapes, markers: result.violations.map(({ where }) => visible(boundsOf(where), grid)) };
}

/**
 * The result, with the names and the markers that the check gives its violations, so that a waiver matches in a run as
 * it does in a check. The check must find just what the result reports. Anything else is Sidewall's fault, and stops
 * the run.
 */
export function confirmed(
  { process, target, rules }: MaskJob,
  index: number,
  result: MaskResult,
  shapes = withMarkers(result, target.grid),
): MaskResult {
  const sheet = target.sheets[index];
  const { violations, marked, leftOut, figures } = processNamed(process).check(sheet, shapes, rules);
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
