// The verdict that a stored library would get if it were exported now. It takes the export's own steps, and writes nothing.
import type { ExportJudgement } from '../../formats/report/prepare-json.ts';
import { Waivers } from '../../formats/waivers.ts';
import { Jobs } from '../../jobs/jobs.ts';
import type { JobContext } from '../../jobs/jobs.ts';
import { LibraryFile } from '../../store/library-file.ts';
import { analyse } from '../analyse.ts';
import { withEditFaults } from '../edited.ts';
import { judgeExport } from '../judge-export.ts';
import { loadLibrary } from '../load.ts';
import { renderLibrary, verifyOutputs } from '../render.ts';

const AS_EXPORTED = { method: 'joint', engine: 'native', promote: false, recolor: false } as const;

export async function judgeStored(path: string, context: JobContext): Promise<ExportJudgement> {
  const store = new LibraryFile(path);
  const jobs = new Jobs({ ...context, workers: 1, stored: (key) => store.result(key) });
  try {
    const loaded = loadLibrary(store.inputs()!);
    const preparation = await analyse(loaded, AS_EXPORTED, () => true, jobs);
    const { verdict } = verifyOutputs(renderLibrary(loaded, preparation), preparation);
    return judgeExport(preparation, withEditFaults(verdict, loaded), new Waivers());
  } finally {
    await jobs.close();
    store.close();
  }
}
