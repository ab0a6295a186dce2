// `prepare`, `export` and `import --out`: repair, analyse, check and write a library.
import { readCdl } from '../../formats/cdl/read.ts';
import { formatJson } from '../../formats/json.ts';
import { rulesText } from '../../formats/rules/write.ts';
import type { Waivers } from '../../formats/waivers.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { withEditViolations } from '../../runtime/library/edited.ts';
import { cellChooser } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { startLibraryRun } from '../../runtime/library/run.ts';
import type { LibraryRun, WithRun } from '../../runtime/library/run.ts';
import type { Rendered } from '../../runtime/library/sources.ts';
import { readTextSource } from '../../runtime/read-source.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import type { LibraryFile } from '../../store/library-file.ts';
import { exportTemplates } from '../masks/index.ts';
import { repairLibrary } from '../repair/index.ts';
import type { LibraryRepair } from '../repair/index.ts';
import { dontUseFiles, safeSubset } from '../subset/index.ts';
import type { Subset } from '../subset/index.ts';
import { analyse } from './analyse.ts';
import type { AnalysisSettings } from './analyse.ts';
import { ANALYSIS } from './arguments.ts';
import type { EXPORT, PREPARE } from './arguments.ts';
import { renderLibrary, verifyOutputs } from './outputs.ts';
import { prepareReport } from './report/json.ts';
import type { PrepareReport } from './report/json.ts';
import { preparePage } from './report/page.ts';
import { abutmentJson, accessJson } from './report/tables.ts';
import { judgeExport, unexcused } from './verdict.ts';

export type PrepareResult = WithRun<PrepareReport & { dontUse: Subset }>;

export async function prepareLibrary(args: OptionsOf<typeof PREPARE>, context: JobContext): Promise<PrepareResult> {
  await using run = await startLibraryRun(args, { kind: 'library', storesInputs: true }, context);
  return await prepareAndWrite(run, args, context);
}

/** Rules given to `export` apply to that export alone. */
export async function exportStoredLibrary(args: OptionsOf<typeof EXPORT>, context: JobContext): Promise<PrepareResult> {
  await using run = await startLibraryRun(args, { kind: 'library', storesInputs: false }, context);
  return await prepareAndWrite(run, args, context);
}

export async function prepareAndWrite(
  run: LibraryRun,
  args: OptionsOf<typeof ANALYSIS> & { waivers?: string; library?: string },
  context: JobContext,
): Promise<PrepareResult> {
  const { method, engine, promote, recolor } = args;
  const access = { method, engine, timeLimit: engine === 'milp' ? args.timeLimit : undefined };
  const isChosen = cellChooser(run.loaded.library, args.cells);
  const repairing = { kinds: args.repair, isChosen, method, recolor, railPolicy: args.railPolicy };
  const waivers = waiversOf(args, run.inputs, args.cells.length > 0 ? undefined : 'cells');
  const netlist = readCdl(args.cdl.map(readTextSource));

  const { loaded, ...repaired } = await repairLibrary(run.loaded, repairing, run.jobs);
  const store = args.library === undefined ? undefined : run.store;
  const terms = { ...repaired, isChosen, access, promote, recolor, waivers, netlist, store };
  return run.write(await preparedOutputs(loaded, terms, run.jobs, context));
}

interface ExportTerms extends AnalysisSettings {
  /** What has been repaired already. */
  repair?: LibraryRepair;
  waivers: Waivers;
  netlist: ReturnType<typeof readCdl>;
  /** The library whose stored templates are exported. */
  store?: LibraryFile;
}

/** Analyses a library, and makes and checks its files. */
export async function preparedOutputs(
  loaded: LoadedLibrary,
  { repair, waivers, netlist, store, ...settings }: ExportTerms,
  jobs: Jobs,
  context: JobContext,
): Promise<Rendered<PrepareReport & { dontUse: Subset }>> {
  const preparation = await analyse(loaded, settings, jobs);

  await checkpoint(context, 'Checking');
  const libraryFiles = renderLibrary(loaded, preparation);
  const exported = verifyOutputs(libraryFiles, preparation);
  const judgement = judgeExport(preparation, withEditViolations(exported.verdict, loaded), waivers, settings.sadp);
  const dontUse = safeSubset(
    exported.lef.macros,
    unexcused(preparation, judgement, exported.verdict, waivers),
    netlist,
  );
  const reshaped = preparation.cells.filter((cell) => cell.geometryChanged).map(({ imported }) => imported.name);
  const templates = exportTemplates(exported, reshaped, store);

  await checkpoint(context, 'Writing');
  const provenance = { ...loaded, notes: [...loaded.notes, ...templates.notes] };
  const report = { ...prepareReport(preparation, judgement, provenance, repair), dontUse };
  const outputs = {
    ...libraryFiles,
    ...templates.files,
    ...dontUseFiles(dontUse),
    'access.json': formatJson(accessJson(preparation)),
    'abutment.json': formatJson(abutmentJson(preparation)),
    'rules.json': rulesText(preparation.deck, false),
  };
  return { report, page: preparePage(preparation, report, dontUse), outputs };
}
