// The main job, and its two ends: `import` stores a library's files, and `export` does the rest.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { formatJson } from '../formats/json.ts';
import { accessJson } from '../formats/report/access-json.ts';
import { abutmentJson } from '../formats/report/abutment-json.ts';
import { prepareHtml } from '../formats/report/prepare-html.ts';
import { deckJson, layersJson, prepareReport } from '../formats/report/prepare-json.ts';
import type { PrepareReport } from '../formats/report/prepare-json.ts';
import { rulesText } from '../formats/rules/write.ts';
import { Jobs } from '../jobs/jobs.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { rowSite } from '../model/library.ts';
import { withoutMasks } from '../model/paint.ts';
import type { Preparation } from '../model/preparation.ts';
import { ruleLayers } from '../model/rules.ts';
import { LibraryFile } from '../store/library-file.ts';
import { analyseAccess, analyseColoring } from './analyse.ts';
import type { ExportArguments, ImportArguments, PrepareArguments } from './arguments.ts';
import { isSameFile, makeFolder, writeOutputs } from './files.ts';
import type { Outputs } from './files.ts';
import { finishCell } from './finish.ts';
import { forStorage, gatherInputs, inputPaths } from './inputs.ts';
import { cellChooser, loadLibrary } from './load.ts';
import type { Loaded } from './load.ts';
import { renderLibrary, verifyOutputs } from './render.ts';

/** The report, and what differs from run to run and so stays out of it. */
export interface PrepareResult extends PrepareReport {
  run: {
    out: string;
    outputs: string[];
    /** Files of an earlier run that this one had no new version of. */
    stale: string[];
    library: string;
    /** How many cells had no stored result. */
    computed: { access: number; coloring: number };
  };
}

export interface ImportResult extends Pick<PrepareReport, 'files' | 'deck' | 'layers' | 'notes'> {
  library: string;
  cellCount: number;
  /** Files that the library held before, and no longer does. */
  replaced: string[];
}

/** Where `prepare` keeps its results for the next run, unless it is given a library. */
const DEFAULT_LIBRARY = 'library.swlib';
const GDS_OUTPUTS = ['cells.gds', 'layers.map', 'layers.lyp'];

export const prepare = (args: PrepareArguments, context: JobContext): Promise<PrepareResult> =>
  run(args, context, true);

/** Rules given to `export` apply to that export alone. */
export const exportLibrary = (args: ExportArguments, context: JobContext): Promise<PrepareResult> =>
  run({ ...args, lef: [], gds: [], demo: false }, context, false);

export async function importLibrary(args: ImportArguments, context: JobContext): Promise<ImportResult | PrepareResult> {
  if (args.out !== undefined) return run({ ...args, out: args.out }, context, true);
  const store = new LibraryFile(args.library);
  try {
    const before = store.inputs();
    const inputs = gatherInputs(args, store);
    const { library, deck, layouts, files, notes } = loadLibrary(inputs);
    await checkpoint(context, 'Storing');
    makeFolder(dirname(store.path));
    store.save(forStorage(inputs), []);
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

async function run(args: PrepareArguments, context: JobContext, storeInputs: boolean): Promise<PrepareResult> {
  await checkpoint(context, 'Reading');
  const store = new LibraryFile(args.library ?? join(args.out, DEFAULT_LIBRARY));
  const jobs = new Jobs({ ...context, workers: args.jobs, stored: (key) => store.result(key) });
  try {
    const inputs = gatherInputs(args, args.library === undefined ? undefined : store);
    const loaded = loadLibrary(inputs);
    const preparation = await analyse(loaded, args, jobs);

    await checkpoint(context, 'Checking');
    const outputs = renderLibrary(loaded, preparation);
    const verdict = verifyOutputs(outputs, preparation);

    await checkpoint(context, 'Writing');
    const report = prepareReport(preparation, verdict, loaded);
    Object.assign(outputs, resultFiles(preparation, report));
    if (args.rules !== undefined && isSameFile(args.rules, join(args.out, 'rules.json'))) delete outputs['rules.json'];

    await checkpoint(context, 'Writing');
    const written = writeOutputs(args.out, outputs, inputPaths(args), () => {
      makeFolder(dirname(store.path));
      store.save(storeInputs ? forStorage(inputs) : undefined, jobs.fresh);
    });
    const stale = GDS_OUTPUTS.filter((name) => !(name in outputs))
      .map((name) => join(args.out, name))
      .filter(existsSync);
    const computed = { access: jobs.computed.access, coloring: jobs.computed.candidates };
    return { ...report, run: { out: args.out, outputs: written, stale, library: store.path, computed } };
  } finally {
    await jobs.close();
    store.close();
  }
}

async function analyse({ library, deck }: Loaded, args: PrepareArguments, jobs: Jobs): Promise<Preparation> {
  const { rules } = deck;
  const isChosen = cellChooser(library, args.cells);
  const options = {
    method: args.method,
    engine: args.engine,
    timeLimit: args.engine === 'milp' ? args.timeLimit : undefined,
  };
  const site = rowSite(library);
  const cells = args.recolor ? library.cells.map((cell) => withoutMasks(cell, ruleLayers(rules))) : library.cells;
  const coloring = await analyseColoring(cells, rules.pins, site, args.railPolicy, jobs);
  const access = await analyseAccess(
    cells.filter(({ name }) => isChosen(name)),
    rules,
    options,
    jobs,
  );
  return {
    deck,
    options,
    site,
    rails: coloring.rails,
    abutment: coloring.table,
    edgeSpacing: coloring.edgeSpacing,
    cells: library.cells.map((imported) =>
      finishCell(
        { imported, coloring: coloring.cells.get(imported.name)!, access: access.get(imported.name) },
        rules,
        args,
      ),
    ),
  };
}

function resultFiles(preparation: Preparation, report: PrepareReport): Outputs {
  return {
    'access.json': formatJson(accessJson(preparation)),
    'abutment.json': formatJson(abutmentJson(preparation)),
    'rules.json': rulesText(preparation.deck, false),
    'report.json': formatJson(report),
    'report.html': prepareHtml(preparation, report),
  };
}

/** Names the next stage, and gives a request to stop its chance to arrive. */
async function checkpoint({ signal, onProgress }: JobContext, stage: string): Promise<void> {
  onProgress?.({ stage, done: 0, total: 0 });
  await setImmediate();
  await setImmediate();
  signal?.throwIfAborted();
}
