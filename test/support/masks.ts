import { confirmed, maskJob, solveUnchecked } from '../../src-main/tools/masks/solve.ts';

/** The result of an engine that works in steps. */
export function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** The result of a job's only sheet as the engine gives it, once the check has confirmed it. */
export async function solveSheet(job) {
  const [result] = (await solveUnchecked(job, undefined, {})).results;
  confirmed(job, 0, result);
  return result;
}

/** A job for one sheet, on a grid of 1 nm. */
export const sheetJob = (process, settings, sheet, layer?) =>
  maskJob(process, settings, { name: 'L', source: 'layout', sheets: [sheet], grid: 400, notes: [], layer });
