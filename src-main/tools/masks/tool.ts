// The commands that make masks. They differ only in their processes.
import { setFlagsFromString } from 'node:v8';
import type { Solution } from '../../db/masks.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { forStorage, gatherInputs, inputPaths } from '../../runtime/library/inputs.ts';
import { startRun, storeRun } from '../../runtime/library/run.ts';
import { sourcesOf } from '../../runtime/library/sources.ts';
import type { WithSources } from '../../runtime/library/sources.ts';
import { OutputFolder } from '../../runtime/outputs/folder.ts';
import type { Written } from '../../runtime/outputs/folder.ts';
import { masksSubject } from '../../runtime/outputs/manifest.ts';
import { waiversFile, waiversOf } from '../../runtime/waivers.ts';
import type { Inputs, LibraryFile } from '../../store/library-file.ts';
import { readOrigins } from '../../store/origins.ts';
import { MASKS } from './arguments.ts';
import type { MasksOptions } from './arguments.ts';
import { checkedFiles } from './files.ts';
import { layerSourceOf, processKey, readSettings } from './inputs.ts';
import type { MasksReport } from './report/json.ts';
import { maskJob, solveUnchecked } from './solve.ts';
import { targetOf } from './target/target.ts';
import { storeTemplates } from './templates.ts';

/** The process's `figures` are also fields of their own. These are the common ones. */
type Figures = Partial<
  Record<'conflicts' | 'stitches' | 'shots' | 'cuts' | 'extension' | 'cost' | 'lowerBound', number>
>;

interface Stored {
  /** The library that now holds the cells' templates. */
  storedIn?: string;
  /** Why the library was left as it was. */
  notStored?: string;
}

interface MasksRun extends Written, Stored {
  out: string;
  /** As they were given. */
  settings: Record<string, unknown>;
  waivers?: string;
}

export type MasksResult = WithSources<MasksReport> & Figures & { run: MasksRun };

const LARGE_LAYER = 400_000;

export async function makeMasks(command: string, args: MasksOptions, context: JobContext): Promise<MasksResult> {
  const process = processKey(command, args.process);
  const { given, settings, paths } = readSettings(process, args, MASKS);
  await checkpoint(context, 'Reading');
  await using run = startRun(args.library, args.jobs, context);
  const { store, jobs } = run;
  // Here --masks is a setting of the process, and not of the library.
  const inputs =
    store || args.demo || args.lef.length > 0 ? gatherInputs({ ...args, masks: undefined }, store) : undefined;
  const waivers = waiversOf(args, inputs);
  const source = layerSourceOf(args, inputs);
  const folder = new OutputFolder({
    out: args.out,
    kind: 'masks',
    replace: args.replace,
    inputs: [...inputPaths(args), ...paths],
    origins: store ? readOrigins(store) : [],
    subject: masksSubject(process, args, 'gds' in source ? source.gds : source.def ? [source.def] : inputs!.lef),
  });

  const target = targetOf(source, args);
  // Left to itself, a heap may grow to four times what it holds, and a large layer's is a gigabyte.
  if (target.sheets[0].rects.length > LARGE_LAYER) setFlagsFromString('--heap-growing-percent=45');
  const solution = await solveUnchecked(maskJob(process, settings, target), jobs, context);
  const sources = sourcesOf(args, { settings: paths }, inputs);
  const { report, files } = checkedFiles(solution, source, sources, waivers);

  let stored: Stored = {};
  const written = await folder.write({ ...files, ...waiversFile(inputs) }, context, () => {
    const newInputs = args.demo || args.lef.length + args.gds.length > 0 ? inputs : undefined;
    if (store) stored = storeSolution(store, newInputs && forStorage(newInputs), jobs, solution);
  });
  return { ...report, sources, run: { out: args.out, settings: given, waivers: args.waivers, ...stored, ...written } };
}

function storeSolution(store: LibraryFile, inputs: Inputs | undefined, jobs: Jobs, solution: Solution): Stored {
  const stored: Stored = {};
  stored.notStored = storeRun(store, inputs, () => {
    const hasTemplates = store.write(() => {
      // A design's results are large, and of no use to the library.
      store.save(inputs, solution.target.source === 'cells' ? jobs.fresh : []);
      return storeTemplates(store, solution);
    });
    if (hasTemplates) stored.storedIn = store.path;
  });
  return stored;
}
