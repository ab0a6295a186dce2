// The main job, which `export` does for a stored library.
import { formatJson } from '../formats/json.ts';
import { abutmentJson } from '../formats/report/abutment-json.ts';
import { accessJson } from '../formats/report/access-json.ts';
import { prepareHtml } from '../formats/report/prepare-html.ts';
import { prepareReport } from '../formats/report/prepare-json.ts';
import type { PrepareReport } from '../formats/report/prepare-json.ts';
import { rulesText } from '../formats/rules/write.ts';
import { checkpoint } from '../jobs/checkpoint.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { analyse } from './analyse.ts';
import type { ExportArguments, PrepareArguments } from './arguments.ts';
import { withEditFaults } from './edited.ts';
import { judgeExport } from './judge-export.ts';
import { cellChooser } from './load.ts';
import { exportTemplates } from './masks/templates.ts';
import { renderLibrary, verifyOutputs } from './render.ts';
import { repairLibrary } from './repair.ts';
import { withLibrary } from './run.ts';
import type { RunArguments, WithRun } from './run.ts';
import { waiversOf } from './waivers.ts';

export type PrepareResult = WithRun<PrepareReport>;

export async function prepare(args: PrepareArguments & RunArguments, context: JobContext): Promise<PrepareResult> {
  const waivers = waiversOf(args);
  return withLibrary('library', args, context, async (given, jobs, store) => {
    const isChosen = cellChooser(given.library, args.cells);
    const { loaded, repair, railPolicy } = await repairLibrary(given, args, isChosen, jobs);
    const preparation = { ...(await analyse(loaded, { ...args, railPolicy }, isChosen, jobs)), repair };

    await checkpoint(context, 'Checking');
    const libraryFiles = renderLibrary(loaded, preparation);
    const exported = verifyOutputs(libraryFiles, preparation);
    const judgement = judgeExport(preparation, withEditFaults(exported.verdict, loaded), waivers);
    const reshaped = preparation.cells.filter((cell) => cell.geometryChanged).map(({ imported }) => imported.name);
    const templates = exportTemplates(exported, reshaped, args.library === undefined ? undefined : store);

    await checkpoint(context, 'Writing');
    const report = prepareReport(preparation, judgement, { ...loaded, notes: [...loaded.notes, ...templates.notes] });
    const outputs = {
      ...libraryFiles,
      ...templates.files,
      'access.json': formatJson(accessJson(preparation)),
      'abutment.json': formatJson(abutmentJson(preparation)),
      'rules.json': rulesText(preparation.deck, false),
      'report.json': formatJson(report),
      'report.html': prepareHtml(preparation, report),
    };
    return { report, outputs };
  });
}

/** Rules given to `export` apply to that export alone. */
export const exportLibrary = (args: ExportArguments, context: JobContext): Promise<PrepareResult> =>
  prepare({ ...args, lef: [], gds: [], demo: false, readOnly: true }, context);
