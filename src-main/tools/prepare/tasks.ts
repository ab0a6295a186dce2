// The verdict that a stored library would get if it were exported now. It takes the export's own steps, and writes nothing.
import { defineTask } from '../../runtime/jobs/task.ts';
import { withEditViolations } from '../../runtime/library/edited.ts';
import { loadLibrary } from '../../runtime/library/load.ts';
import { startRun } from '../../runtime/library/run.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { analyse } from './analyse.ts';
import { renderLibrary, verifyOutputs } from './outputs.ts';
import { judgeExport } from './verdict.ts';
import type { ExportJudgement } from './verdict.ts';

export const judgeTask = defineTask('prepare.judge', async (path: string, context): Promise<ExportJudgement> => {
  await using run = startRun(path, 1, context);
  const inputs = run.store.inputs()!;
  const loaded = loadLibrary(inputs);
  const preparation = await analyse(loaded, { isChosen: () => true }, run.jobs);
  const { verdict } = verifyOutputs(renderLibrary(loaded, preparation), preparation);
  return judgeExport(preparation, withEditViolations(verdict, loaded), waiversOf({}, inputs, 'cells'));
});
