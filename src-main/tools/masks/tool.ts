// The commands that make masks. They differ only in their processes.
import { setFlagsFromString } from 'node:v8';
import { InputError } from '../../base/errors.ts';
import { readLef } from '../../formats/lef/read.ts';
import type { Source } from '../../formats/source.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { Jobs } from '../../runtime/jobs/jobs.ts';
import { forStorage, gatherInputs, inputPaths, layerMapAt } from '../../runtime/library/inputs.ts';
import { loadLibrary } from '../../runtime/library/load.ts';
import { storeRun } from '../../runtime/library/run.ts';
import { sourcesOf } from '../../runtime/library/sources.ts';
import type { WithSources } from '../../runtime/library/sources.ts';
import { OutputFolder } from '../../runtime/outputs/folder.ts';
import type { Written } from '../../runtime/outputs/folder.ts';
import { masksSubject } from '../../runtime/outputs/manifest.ts';
import { readSource, readTextSource } from '../../runtime/read-source.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { LibraryFile } from '../../store/library-file.ts';
import type { Inputs } from '../../store/library-file.ts';
import { readOrigins } from '../../store/origins.ts';
import { MASKS } from './arguments.ts';
import type { MasksOptions } from './arguments.ts';
import { PROCESSES, processesOf } from './process-list.ts';
import { processNamed } from './processes.ts';
import { renderMasks } from './render.ts';
import type { MasksReport } from './report/json.ts';
import { parseSettings, solveUnchecked } from './solve.ts';
import { targetOf } from './target/target.ts';
import type { Cells, LayerSource } from './target/target.ts';
import { storeTemplates } from './templates.ts';

/** The process's `figures` are also fields of their own. These are the common ones. */
type Figures = Partial<
  Record<'conflicts' | 'stitches' | 'shots' | 'cuts' | 'extension' | 'cost' | 'lowerBound', number>
>;

export type MasksResult = WithSources<MasksReport> &
  Figures & {
    run: Written & {
      out: string;
      /** The library that now holds the cells' templates. */
      storedIn?: string;
      /** Why the library was left as it was. */
      notStored?: string;
      /** The settings as they were given. */
      settings: Record<string, unknown>;
      waivers?: string;
    };
  };

const LARGE_LAYER = 400_000;

export async function makeMasks(command: string, args: MasksOptions, context: JobContext): Promise<MasksResult> {
  const key = processKey(command, args.process);
  const given = settingsIn(args, { ...MASKS, process: key });
  const { settings, paths } = withFiles(key, given);
  parseSettings(key, processNamed(key), settings);
  const waivers = waiversOf(args);
  await checkpoint(context, 'Reading');
  const store = args.library === undefined ? undefined : new LibraryFile(args.library);
  const jobs = new Jobs({ ...context, workers: args.jobs, stored: (hash) => store?.result(hash) });
  try {
    const inputs = store || args.demo || args.lef.length > 0 ? gatherInputs(args, store) : undefined;
    const source = sourceOf(args, inputs);
    const folder = new OutputFolder({
      out: args.out,
      kind: 'masks',
      replace: args.replace,
      inputs: [...inputPaths(args), ...paths],
      origins: store ? readOrigins(store) : [],
      subject: masksSubject(key, args, 'gds' in source ? source.gds : source.def ? [source.def] : inputs!.lef),
    });
    const target = targetOf(source, args);
    // Left to itself, a heap may grow to four times what it holds, and a large layer's is a gigabyte.
    if (target.sheets[0].rects.length > LARGE_LAYER) setFlagsFromString('--heap-growing-percent=45');
    const solution = await solveUnchecked(key, target, settings, jobs, context);
    await checkpoint(context, 'Checking');
    const sources = sourcesOf(args, { settings: paths }, inputs);
    const { report, files } = renderMasks(solution, sources, waivers);
    const run: Omit<MasksResult['run'], keyof Written> = { out: args.out, settings: given, waivers: args.waivers };
    const written = await folder.write(files, context, () => {
      if (!store) return;
      const newInputs = args.demo || args.lef.length + args.gds.length > 0 ? forStorage(inputs!) : undefined;
      // A design's results are large, and of no use to the library.
      const results = target.source === 'cells' ? jobs.fresh : [];
      run.notStored = storeRun(store, newInputs, () => {
        const hasTemplates = store.write(() => (store.save(newInputs, results), storeTemplates(store, solution)));
        if (hasTemplates) run.storedIn = store.path;
      });
    });
    return { ...report, sources, run: { ...run, ...written } };
  } finally {
    await jobs.close();
    store?.close();
  }
}

function processKey(command: string, name: string | undefined): string {
  const own = processesOf(command);
  const found = own.find(([, { process, isDefault }]) => process === name || (name === undefined && isDefault));
  if (found) return found[0];
  const names = own.flatMap(([, { process }]) => process ?? []);
  const cause = name === undefined ? 'this is required.' : `${command} has no process "${name}".`;
  throw new InputError('--process', cause, names.length > 0 ? `Give ${names.join(' or ')}.` : 'Leave it out.');
}

/** The arguments that are not the command's own. */
export const settingsIn = (args: object, own: object): Record<string, unknown> =>
  Object.fromEntries(Object.entries(args).filter(([name]) => !Object.hasOwn(own, name)));

/** The settings, with each file in place of its path. */
export function withFiles(key: string, given: Record<string, unknown>): { settings: typeof given; paths: string[] } {
  const files = PROCESSES[key].settings.flatMap(({ name, type }): [string, Source][] =>
    type === 'file' && typeof given[name] === 'string' ? [[name, readTextSource(given[name])]] : [],
  );
  return { settings: { ...given, ...Object.fromEntries(files) }, paths: files.map(([, { name }]) => name) };
}

function sourceOf(args: MasksOptions, inputs: Inputs | undefined): LayerSource {
  const def = args.def === undefined ? undefined : readSource(args.def);
  if (inputs) return { loaded: cellsOf(inputs), def, layerMap: inputs.layerMap };
  if (def) throw new InputError(def.name, 'a design needs its library.', 'Add --lef TECH.lef CELLS.lef, or --library.');
  if (args.gds.length === 0)
    throw new InputError(
      undefined,
      'No input is given.',
      'Give --lef TECH.lef CELLS.lef, with or without --def; or --gds LAYOUT.gds, or --library FILE, or try --demo.',
    );
  return { gds: args.gds.map(readSource), layerMap: layerMapAt(args.layerMap) };
}

/** Only GDSII and edits need a deck of pin rules, which not every technology can give. */
export function cellsOf(inputs: Inputs): Cells {
  if (inputs.gds.length > 0 || inputs.edits?.size || inputs.rules !== 'auto') return loadLibrary(inputs);
  const lef = readLef(inputs.lef);
  return { lef, library: { technology: lef.technology, cells: lef.macros.map(({ cell }) => cell) } };
}
