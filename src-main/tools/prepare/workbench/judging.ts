// The verdict that a stored library would get if it were exported now. It takes the export's own steps, and writes nothing.
import { Waivers } from '../../../formats/waivers.ts';
import { Jobs } from '../../../runtime/jobs/jobs.ts';
import { defineTask } from '../../../runtime/jobs/task.ts';
import { withEditViolations } from '../../../runtime/library/edited.ts';
import { loadLibrary } from '../../../runtime/library/load.ts';
import { LibraryFile } from '../../../store/library-file.ts';
import { analyse } from '../analyse.ts';
import { judgeExport } from '../judge-export.ts';
import { renderLibrary, verifyOutputs } from '../render.ts';
import type { ExportJudgement } from '../report/json.ts';

const AS_EXPORTED = { method: 'joint', engine: 'native', promote: false, recolor: false } as const;

export const judgeTask = defineTask('prepare.judge', async (path: string, context): Promise<ExportJudgement> => {
  const store = new LibraryFile(path);
  const jobs = new Jobs({ ...context, workers: 1, stored: (key) => store.result(key) });
  try {
    const loaded = loadLibrary(store.inputs()!);
    const preparation = await analyse(loaded, AS_EXPORTED, () => true, jobs);
    const { verdict } = verifyOutputs(renderLibrary(loaded, preparation), preparation);
    return judgeExport(preparation, withEditViolations(verdict, loaded), new Waivers());
  } finally {
    await jobs.close();
    store.close();
  }
});
