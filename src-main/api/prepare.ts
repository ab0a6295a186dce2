// The main job, and its two ends: `import` stores a library's files, and `export` does the rest.
import { dirname } from 'node:path';
import { formatJson } from '../formats/json.ts';
import { abutmentJson } from '../formats/report/abutment-json.ts';
import { accessJson } from '../formats/report/access-json.ts';
import { deckJson, layersJson } from '../formats/report/basis.ts';
import { prepareHtml } from '../formats/report/prepare-html.ts';
import { prepareReport } from '../formats/report/prepare-json.ts';
import type { PrepareReport } from '../formats/report/prepare-json.ts';
import { rulesText } from '../formats/rules/write.ts';
import { checkpoint, lastCheckpoint } from '../jobs/checkpoint.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { LibraryFile } from '../store/library-file.ts';
import { analyse } from './analyse.ts';
import type { ExportArguments, ImportArguments, PrepareArguments } from './arguments.ts';
import { withEditFaults } from './edited.ts';
import { makeFolder } from './files.ts';
import { forStorage, gatherInputs } from './inputs.ts';
import { cellChooser, loadLibrary } from './load.ts';
import { exportTemplates } from './masks/templates.ts';
import { renderLibrary, verifyOutputs } from './render.ts';
import { repairLibrary } from './repair.ts';
import { withLibrary } from './run.ts';
import type { RunArguments, RunInfo } from './run.ts';
import { modelToStore } from './stored-model.ts';

export type PrepareResult = PrepareReport & { run: RunInfo };

export interface ImportResult extends Pick<PrepareReport, 'files' | 'deck' | 'layers' | 'notes'> {
  library: string;
  cellCount: number;
  /** Files that the library held before, and no longer does. */
  replaced: string[];
}

export function prepare(args: PrepareArguments & RunArguments, context: JobContext): Promise<PrepareResult> {
  return withLibrary('library', args, context, async (given, jobs, store) => {
    const isChosen = cellChooser(given.library, args.cells);
    const { loaded, repair, railPolicy } = await repairLibrary(given, args, isChosen, jobs);
    const preparation = { ...(await analyse(loaded, { ...args, railPolicy }, isChosen, jobs)), repair };

    await checkpoint(context, 'Checking');
    const libraryFiles = renderLibrary(loaded, preparation);
    const exported = verifyOutputs(libraryFiles, preparation);
    const verdict = withEditFaults(exported.verdict, loaded);
    const reshaped = preparation.cells.filter((cell) => cell.geometryChanged).map(({ imported }) => imported.name);
    const templates = exportTemplates(exported, reshaped, args.library === undefined ? undefined : store);

    await checkpoint(context, 'Writing');
    const report = prepareReport(preparation, verdict, { ...loaded, notes: [...loaded.notes, ...templates.notes] });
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

export async function importLibrary(args: ImportArguments, context: JobContext): Promise<ImportResult | PrepareResult> {
  if (args.out !== undefined) return prepare({ ...args, out: args.out }, context);
  const store = new LibraryFile(args.library);
  try {
    const before = store.inputs();
    const inputs = gatherInputs(args, store);
    const loaded = loadLibrary(inputs);
    const { library, deck, layouts, files, notes } = loaded;
    await lastCheckpoint(context, 'Storing');
    makeFolder(dirname(store.path));
    store.save(forStorage(inputs), modelToStore(store, forStorage(inputs), loaded));
    const replaced = [...(before?.lef ?? []), ...(before?.gds ?? [])]
      .map(({ name }) => name)
      .filter((name) => !files.includes(name));
    return {
      library: store.path,
      cellCount: library.cells.length,
      replaced,
      files,
      deck: deckJson(deck),
      layers: layersJson(layouts?.map),
      notes,
    };
  } finally {
    store.close();
  }
}
