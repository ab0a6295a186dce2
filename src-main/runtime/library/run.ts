// The frame of a command that computes: a library with its stored results, workers, and one commit at the end.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { refusalOf } from '../../store/failures.ts';
import { fingerprint, LibraryFile, originsOf } from '../../store/library-file.ts';
import type { Inputs } from '../../store/library-file.ts';
import { readOrigins } from '../../store/origins.ts';
import type { StoredResult } from '../../store/results.ts';
import { makeFolder } from '../files.ts';
import { checkpoint } from '../jobs/checkpoint.ts';
import type { JobContext } from '../jobs/context.ts';
import { Jobs } from '../jobs/jobs.ts';
import { OutputFolder } from '../outputs/folder.ts';
import type { Written } from '../outputs/folder.ts';
import type { OutputKind } from '../outputs/manifest.ts';
import { DEFAULT_LIBRARY } from '../outputs/plan.ts';
import { waiversFile } from '../waivers.ts';
import { forStorage, gatherInputs, inputPaths } from './inputs.ts';
import type { LibraryArguments } from './inputs.ts';
import { loadLibrary } from './load.ts';
import type { LoadedLibrary } from './loaded.ts';
import { reportFiles, sourcesOf } from './sources.ts';
import type { GivenSources, Rendered, WithSources } from './sources.ts';
import { modelToStore } from './stored-model.ts';

/** A library file, if there is one, and workers that reuse its stored results. `await using` closes both. */
export interface Run<Store = LibraryFile | undefined> extends AsyncDisposable {
  store: Store;
  jobs: Jobs;
}

export function startRun(library: string, workers: number | undefined, context: JobContext): Run<LibraryFile>;
export function startRun(library: string | undefined, workers: number | undefined, context: JobContext): Run;
export function startRun(library: string | undefined, workers: number | undefined, context: JobContext): Run {
  const store = library === undefined ? undefined : new LibraryFile(library);
  const jobs = new Jobs({ ...context, workers, stored: (key) => store?.result(key) });
  return { store, jobs, [Symbol.asyncDispose]: () => jobs.close().finally(() => store?.close()) };
}

/** What differs from run to run, and so stays out of the report. */
export interface RunInfo extends Written {
  out: string;
  library: string;
  /** Why the library could not take this run's results, if it could not. The outputs are complete all the same. */
  notStored?: string;
  /** How many cells had no stored result. */
  computed: { access: number; coloring: number; migrate?: number };
}

export type WithRun<Report> = WithSources<Report> & { run: RunInfo };

/** The run of a command that reads one library, and writes a folder. */
export interface LibraryRun extends Run<LibraryFile> {
  inputs: Inputs;
  loaded: LoadedLibrary;
  /** Writes the outputs and both reports, and stores the results. The reports also name the `more` sources. */
  write<Report extends object>(rendered: Rendered<Report>, more?: GivenSources): Promise<WithRun<Report>>;
}

export type RunArguments = LibraryArguments & { out: string; replace: boolean; jobs?: number };

export interface RunPurpose {
  kind: OutputKind;
  /** Whether the library takes the files and rules that the arguments give. Otherwise they hold for this run alone. */
  storesInputs: boolean;
}

const KEPT_NOTE = `The ${DEFAULT_LIBRARY} in the output folder has edits or designs, so it keeps its own files, and its edits were not applied. Give it as --library to use them.`;

/** Without `--library`, the results are kept in a default library in the output folder. */
export async function startLibraryRun(
  args: RunArguments,
  purpose: RunPurpose,
  context: JobContext,
): Promise<LibraryRun> {
  await checkpoint(context, 'Reading');
  const run = startRun(args.library ?? join(args.out, DEFAULT_LIBRARY), args.jobs, context);
  try {
    return withLibraryRead(run, args, purpose, context);
  } catch (error) {
    await run[Symbol.asyncDispose]();
    throw error;
  }
}

function withLibraryRead(
  run: Run<LibraryFile>,
  args: RunArguments,
  { kind, storesInputs }: RunPurpose,
  context: JobContext,
): LibraryRun {
  const { store, jobs } = run;
  const isDefault = args.library === undefined;
  const inputs = gatherInputs(args, isDefault ? undefined : store);
  if (context.basis?.path === store.path && (context.basis.state !== store.state || !store.isCurrent()))
    throw new InputError(undefined, 'The library changed as the export began.', 'Nothing was written. Export again.');
  // Once it has been worked in, the default library is more than a cache.
  const isKept = isDefault && store.hasWork();
  const toStore = storesInputs && !isKept ? forStorage(inputs) : undefined;
  const folder = new OutputFolder({
    out: args.out,
    kind,
    replace: args.replace,
    inputs: inputPaths(args),
    origins: [...(isDefault && !isKept ? [] : readOrigins(store)), ...originsOf(inputs)],
    hasGds: inputs.gds.length > 0,
    // A migration's rules.json is the new cells' deck, and one with other masks is no longer the given deck.
    deck: kind === 'migration' || inputs.masks || typeof inputs.rules === 'string' ? undefined : inputs.rules,
    stores: isDefault && toStore ? fingerprint(toStore) : undefined,
  });
  // The workers load while the files are read, unless stored results may leave them nothing to do.
  if (!existsSync(store.path)) jobs.start();
  const read = loadLibrary(inputs);
  const runNotes = isKept ? [KEPT_NOTE] : [];

  const write: LibraryRun['write'] = async ({ report, page, outputs }, more) => {
    const sources = sourcesOf(args, more, inputs);
    const results = [...jobs.fresh, ...(toStore ? modelToStore(store, toStore, read) : [])];
    let notStored: string | undefined;
    const files = { ...outputs, ...(kind !== 'sweep' && waiversFile(inputs)), ...reportFiles(report, page, sources) };
    const written = await folder.write(files, context, () => {
      if (!isDefault) notStored = storeRun(store, toStore, () => store.save(toStore, results));
    });
    if (isDefault) notStored = storeRun(store, undefined, () => storeBeside(folder, store, toStore, results));
    const { access = 0, coloring = 0, migrate = 0 } = jobs.computed;
    const computed = { access, coloring, ...(migrate > 0 && { migrate }) };
    const info = { out: args.out, ...written, library: store.path, computed, ...(notStored && { notStored }) };
    return { ...report, sources, run: info };
  };
  return { ...run, inputs, loaded: { ...read, runNotes, notes: [...runNotes, ...read.notes] }, write };
}

/** Of several runs into one folder, the one whose outputs are there has the last word on the folder's library. */
function storeBeside(
  folder: OutputFolder,
  store: LibraryFile,
  inputs: Inputs | undefined,
  results: StoredResult[],
): void {
  store.write(() => {
    store.catchUp();
    const isEmpty = store.state === '';
    store.save(isEmpty || (folder.isCurrent && !store.hasWork()) ? inputs : undefined, results, { isCache: true });
  });
}

/**
 * Runs `save`. Only files that the user has `given` the library to keep are worth failing for. For anything else, it
 * returns why the library could not take it.
 */
export function storeRun(store: LibraryFile, given: Inputs | undefined, save: () => void): string | undefined {
  makeFolder(dirname(store.path));
  if (given && !store.holds(given)) return void save();
  return refusalOf(save)?.message.split('\n')[0];
}
