// The main job, which `export` does for a stored library.
import { formatJson } from '../../formats/json.ts';
import { rulesText } from '../../formats/rules/write.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { withEditViolations } from '../../runtime/library/edited.ts';
import { cellChooser } from '../../runtime/library/load.ts';
import { withLibrary } from '../../runtime/library/with-library.ts';
import type { RunArguments, WithRun } from '../../runtime/library/with-library.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { exportTemplates } from '../masks/index.ts';
import { repairLibrary } from '../repair/index.ts';
import { analyse } from './analyse.ts';
import type { EXPORT, PREPARE } from './arguments.ts';
import { judgeExport } from './judge-export.ts';
import { renderLibrary, verifyOutputs } from './render.ts';
import { abutmentJson } from './report/abutment-json.ts';
import { accessJson } from './report/access-json.ts';
import { prepareReport } from './report/json.ts';
import type { PrepareReport } from './report/json.ts';
import { preparePage } from './report/page.ts';

export type PrepareResult = WithRun<PrepareReport>;

export async function prepareLibrary(
  args: OptionsOf<typeof PREPARE> & RunArguments,
  context: JobContext,
): Promise<PrepareResult> {
  const waivers = waiversOf(args);
  return withLibrary('library', args, context, async (given, jobs, store) => {
    const isChosen = cellChooser(given.library, args.cells);
    const { loaded, repair, railPolicy } = await repairLibrary(given, args, isChosen, jobs);
    const preparation = { ...(await analyse(loaded, { ...args, railPolicy }, isChosen, jobs)), repair };

    await checkpoint(context, 'Checking');
    const libraryFiles = renderLibrary(loaded, preparation);
    const exported = verifyOutputs(libraryFiles, preparation);
    const judgement = judgeExport(preparation, withEditViolations(exported.verdict, loaded), waivers);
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
    };
    return { report, page: preparePage(preparation, report), outputs };
  });
}

/** Rules given to `export` apply to that export alone. */
export const exportStoredLibrary = (args: OptionsOf<typeof EXPORT>, context: JobContext): Promise<PrepareResult> =>
  prepareLibrary({ ...args, lef: [], gds: [], demo: false, readOnly: true }, context);
