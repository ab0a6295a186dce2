// The `import` command: stores a library's files, adds to them, or removes some.
import { InputError } from '../../base/errors.ts';
import { deckJson, layersJson } from '../../report/library/json.ts';
import type { InputsJson } from '../../report/library/json.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { gatherInputs } from '../../runtime/library/inputs.ts';
import { startLibraryRun } from '../../runtime/library/run.ts';
import { designNames, removeDesign } from '../../store/designs.ts';
import { LibraryFile } from '../../store/library-file.ts';
import { prepareAndWrite } from '../prepare/index.ts';
import type { PrepareResult } from '../prepare/index.ts';
import type { IMPORT } from './arguments.ts';
import { loadWithout, questionStrayGds, storeImport, withoutFiles } from './change-files.ts';

export interface ImportResult extends Pick<InputsJson, 'files' | 'deck' | 'layers' | 'notes'> {
  library: string;
  cellCount: number;
  /** Files that the library held before, and that new ones have taken the place of. */
  replaced: string[];
  removed: string[];
}

export async function importLibraryFiles(
  args: OptionsOf<typeof IMPORT>,
  context: JobContext,
): Promise<ImportResult | PrepareResult> {
  const { out, remove } = args;
  if (remove.length > 0 && (out !== undefined || args.demo || args.lef.length + args.gds.length > 0))
    throw new InputError('--remove', 'this goes with neither new LEF or GDSII nor --out.', 'Run two commands.');
  const addedGds = args.add && !args.force ? args.gds : [];
  if (out === undefined) return storeFiles(args, addedGds, context);

  await using run = await startLibraryRun({ ...args, out }, { kind: 'library', storesInputs: true }, context);
  questionStrayGds(run.inputs, run.loaded, addedGds);
  return await prepareAndWrite(run, args, context);
}

async function storeFiles(
  args: OptionsOf<typeof IMPORT>,
  addedGds: string[],
  context: JobContext,
): Promise<ImportResult> {
  const { remove } = args;
  using store = new LibraryFile(args.library);
  const before = store.inputs();
  const designs = designNames(store).filter((name) => remove.includes(name));
  const leaving = remove.filter((name) => !designs.includes(name));
  const inputs = withoutFiles(gatherInputs(args, store), leaving, store.path);
  const loaded = loadWithout(inputs, leaving);
  const { library, deck, layouts, files, notes } = loaded;
  questionStrayGds(inputs, loaded, addedGds);
  await storeImport(store, inputs, loaded, context);
  for (const name of designs) removeDesign(store, name);
  const replaced = [...(before?.lef ?? []), ...(before?.gds ?? [])]
    .map(({ name }) => name)
    .filter((name) => !files.includes(name) && !remove.includes(name));
  return {
    library: store.path,
    cellCount: library.cells.length,
    replaced,
    removed: remove,
    files,
    deck: deckJson(deck),
    layers: layersJson(layouts?.map),
    notes,
  };
}
