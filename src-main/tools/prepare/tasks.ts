// The verdict that a stored library would get if it were exported now. It takes the export's own steps, and writes nothing.
import { defineTask } from '../../runtime/jobs/task.ts';
import { withEditViolations } from '../../runtime/library/edited.ts';
import { loadLibrary } from '../../runtime/library/load.ts';
import { startRun } from '../../runtime/library/run.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import type { RulesEdit } from '../../store/edits.ts';
import { withRulesEdit } from '../../store/library-file.ts';
import { analyse } from './analyse.ts';
import { renderLibrary, verifyOutputs } from './outputs.ts';
import { judgeExport } from './verdict.ts';
import type { ExportJudgement } from './verdict.ts';

/** With `rules`, under those in place of the library's. */
type Subject = { path: string; rules?: RulesEdit };

export const judgeTask = defineTask(
  'prepare.judge',
  async ({ path, rules }: Subject, context): Promise<ExportJudgement> => {
    await using run = startRun(path, 1, context);
    const inputs = withRulesEdit(run.store.inputs()!, rules);
    const loaded = loadLibrary(inputs);
    const preparation = await analyse(loaded, { isChosen: () => true }, run.jobs);
    const { verdict } = verifyOutputs(renderLibrary(loaded, preparation), preparation);
    return judgeExport(preparation, withEditViolations(verdict, loaded), waiversOf({}, inputs, 'cells'));
  },
);
