// What a patterning process gives the commands, the check and the Masks view, and the steps that several have in common.
import { InputError } from '../../base/errors.ts';
import type { MaskResult, MaskShapes, MaskVerdict, Resolved, Sheet, TargetLayer } from '../../db/masks.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import type { Task } from '../../runtime/jobs/task.ts';

/** `Rules` is plain data. */
export interface Process<Settings = unknown, Rules = unknown> {
  /** Fills in whatever the settings leave out. Throws an `InputError` if the layer does not suit the process. */
  resolve: (settings: Settings, target: TargetLayer) => Resolved<Rules>;
  /** Whether to choose it for a user who has chosen none. Without this, it suits whatever it takes. */
  suits?: (sheets: readonly Sheet[], rules: Rules) => boolean;
  /** One result for each sheet. `jobs` runs pool tasks, with the library's stored results. */
  run: (sheets: readonly Sheet[], rules: Rules, jobs: Jobs, context: JobContext) => Promise<MaskResult[]>;
  /** By `check/`, from the drawn and the written shapes alone. */
  check: (sheet: Sheet, shapes: MaskShapes, rules: Rules) => MaskVerdict;
  /** The title of each figure, in the order in which they matter. */
  figures: Record<string, string>;
}

/** Masks that the input gives are kept, so the process must have them all. */
export function refuseMasksAbove(
  most: number,
  { sheets }: TargetLayer,
  cause: string,
  remedy = 'Add --recolor.',
): void {
  const beyond = sheets.find(({ masks }) => masks?.some((mask) => mask > most));
  if (beyond) throw new InputError(beyond.name, cause, remedy);
}

/** Solves the sheets in this thread, one after another. */
export async function solveInTurn(
  sheets: readonly Sheet[],
  stage: string,
  context: JobContext,
  solve: (sheet: Sheet) => MaskResult | Promise<MaskResult>,
): Promise<MaskResult[]> {
  const results: MaskResult[] = [];
  for (const sheet of sheets) {
    await checkpoint(context, stage, { done: results.length, total: sheets.length });
    results.push(await solve(sheet));
  }
  return results;
}

/** Solves the sheets in workers, each distinct input once. */
export async function solveInWorkers<Input, Plan>(
  sheets: readonly Sheet[],
  stage: string,
  jobs: Jobs,
  task: Task<Input, Plan>,
  inputOf: (sheet: Sheet) => NoInfer<Input>,
): Promise<Plan[]> {
  return (await jobs.run(task, stage, sheets.map(inputOf))).map(({ value, error }, i) => {
    if (error !== undefined) throw new Error(`${sheets[i].name}: ${error}`);
    return value;
  });
}
