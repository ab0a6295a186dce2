// What the commands that compute have in common: a library with its stored results, workers, and one commit at the end.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { refusalOf } from '../../store/failures.ts';
import { fingerprint, LibraryFile, originsOf } from '../../store/library-file.ts';
import type { Inputs } from '../../store/library-file.ts';
import { readOrigins } from '../../store/origins.ts';
import type { StoredResult } from '../../store/results.ts';
import type { InputOptions } from '../arguments.ts';
import { makeFolder } from '../files.ts';
import { checkpoint } from '../jobs/checkpoint.ts';
import type { JobContext } from '../jobs/context.ts';
import { Jobs } from '../jobs/jobs.ts';
import { OutputFolder } from '../outputs/folder.ts';
import type { Written } from '../outputs/folder.ts';
import type { OutputKind } from '../outputs/manifest.ts';
import { DEFAULT_LIBRARY } from '../outputs/plan.ts';
import { forStorage, gatherInputs, inputPaths } from './inputs.ts';
import { loadLibrary } from './load.ts';
import type { LoadedLibrary } from './loaded.ts';
import { reportFiles, sourcesOf } from './sources.ts';
import type { Rendered, WithSources } from './sources.ts';
import { modelToStore } from './stored-model.ts';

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

/** `readOnly` leaves the library's inputs as they are, whatever the other arguments say. */
export type RunArguments = InputOptions & {
  out: string;
  replace: boolean;
  jobs?: number;
  readOnly?: boolean;
  def?: string;
  design?: string;
};

const KEPT_NOTE = `The ${DEFAULT_LIBRARY} in the output folder has edits or designs, so it keeps its own files, and its edits were not applied. Give it as --library to use them.`;

export async function withLibrary<Report extends object>(
  kind: OutputKind,
  args: RunArguments,
  context: JobContext,
  work: (loaded: LoadedLibrary, jobs: Jobs, store: LibraryFile) => Promise<Rendered<Report>>,
): Promise<WithRun<Report>> {
  await checkpoint(context, 'Reading');
  const isDefault = args.library === undefined;
  const store = new LibraryFile(args.library ?? join(args.out, DEFAULT_LIBRARY));
  const jobs = new Jobs({ ...context, workers: args.jobs, stored: (key) => store.result(key) });
  try {
    const inputs = gatherInputs(args, isDefault ? undefined : store);
    // Once it has been worked in, the default library is more than a cache.
    const isKept = isDefault && store.hasWork();
    const stored = args.readOnly || isKept ? undefined : forStorage(inputs);
    const folder = new OutputFolder({
      out: args.out,
      kind,
      replace: args.replace,
      inputs: inputPaths(args),
      origins: [...(isDefault && !isKept ? [] : readOrigins(store)), ...originsOf(inputs)],
      hasGds: inputs.gds.length > 0,
      // A migration's rules.json is the new cells' deck.
      deck: kind === 'migration' || typeof inputs.rules === 'string' ? undefined : inputs.rules,
      stores: isDefault && stored ? fingerprint(stored) : undefined,
    });
    // With stored results, they may not be needed at all.
    if (!existsSync(store.path)) jobs.start();
    const loaded = loadLibrary(inputs);
    const runNotes = isKept ? [KEPT_NOTE] : [];
    const { report, page, outputs } = await work(
      { ...loaded, runNotes, notes: [...runNotes, ...loaded.notes] },
      jobs,
      store,
    );

    const sources = sourcesOf(args, kind === 'design' ? { def: args.def ?? args.design ?? 'design.def' } : {}, inputs);
    const results = [...jobs.fresh, ...(stored ? modelToStore(store, stored, loaded) : [])];
    let notStored: string | undefined;
    const written = await folder.write({ ...outputs, ...reportFiles(report, page, sources) }, context, () => {
      if (!isDefault) notStored = storeRun(store, stored, () => store.save(stored, results));
    });
    if (isDefault) notStored = storeRun(store, undefined, () => storeBeside(folder, store, stored, results));
    const { access = 0, coloring = 0, migrate = 0 } = jobs.computed;
    const computed = { access, coloring, ...(migrate > 0 && { migrate }) };
    const run = { out: args.out, ...written, library: store.path, computed };
    return { ...report, sources, run: { ...run, ...(notStored && { notStored }) } };
  } finally {
    await jobs.close();
    store.close();
  }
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
