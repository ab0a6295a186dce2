// Makes a library file from the files that a user gives, or adds them to one.
import { rmSync } from 'node:fs';
import { groupBy } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { readDef } from '../../../formats/def/read.ts';
import { resource } from '../../../formats/rules/presets.ts';
import type { Source } from '../../../formats/source.ts';
import { checkpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { addedTo } from '../../../runtime/library/inputs.ts';
import { loadLibrary } from '../../../runtime/library/load.ts';
import { kindOf } from '../../../runtime/workbench/given-files.ts';
import type { FileKind } from '../../../runtime/workbench/given-files.ts';
import { LibraryFile } from '../../../store/library-file.ts';
import type { Inputs } from '../../../store/library-file.ts';
import { addOrigins } from '../../../store/origins.ts';
import type { Origin } from '../../../store/origins.ts';
import { loadWithout, questionStrayGds, storeImport, withoutFiles } from '../change-files.ts';

export type SortedFiles = Partial<Record<FileKind, Source[]>>;

export const sortFiles = (sources: readonly Source[]): SortedFiles => Object.fromEntries(groupBy(sources, kindOf));

export const demoFiles = (): SortedFiles =>
  sortFiles(['tech.lef', 'cells.lef', 'cells.gds', 'layers.map', 'design.def'].map((name) => resource(`demo/${name}`)));

interface ImportOptions {
  /** "auto" or a preset's name. */
  rules?: string;
  /** Whether to ask before a GDSII is taken that has none of the library's cells. */
  asks?: boolean;
  /** Files that the new ones were made from, which no output may replace either. */
  origins?: readonly Origin[];
}

/** Nothing is stored unless every file reads. In a library that exists, a file replaces its namesake. */
export async function importFiles(
  path: string,
  files: SortedFiles,
  { rules, asks, origins = [] }: ImportOptions,
  context: JobContext,
): Promise<void> {
  using store = new LibraryFile(path);
  await checkpoint(context, 'Reading');
  const stored = store.inputs();
  const inputs = inputsWith(stored, files, rules);
  const loaded = loadLibrary(inputs);
  if (asks) questionStrayGds(inputs, loaded, files.gds?.map(({ name }) => name) ?? []);
  for (const source of files.def ?? []) readDef(source, loaded.library);
  await storeImport(store, inputs, loaded, context, files.def);
  addOrigins(store, origins);
  // Nobody has a new library open yet, so even now it can be taken back.
  if (!stored) await checkpoint(context, 'Storing').catch((error) => discard(store, error));
}

function discard(store: LibraryFile, reason: unknown): never {
  const isUntouched = store.isCurrent();
  store.close();
  if (isUntouched) rmSync(store.path);
  throw reason;
}

export async function removeFile(path: string, name: string, context: JobContext): Promise<void> {
  using store = new LibraryFile(path);
  await checkpoint(context, 'Reading');
  const inputs = withoutFiles(store.inputs()!, [name], path);
  await storeImport(store, inputs, loadWithout(inputs, [name]), context);
}

function inputsWith(stored: Inputs | undefined, files: SortedFiles, rules: string | undefined): Inputs {
  const only = (sources: Source[] = []): Source | undefined => {
    if (sources.length < 2) return sources.at(0);
    throw new InputError(sources[1].name, `a library has one file of this kind, and ${sources[0].name} is given too.`);
  };
  if (files.library) throw new InputError(files.library[0].name, 'a library is opened, not imported.');
  if (!stored && !files.lef)
    throw new InputError(
      undefined,
      'There is no LEF among the files.',
      'Add the technology LEF and the cell LEF. For the masks of a GDSII alone, use File > Open a GDSII.',
    );
  return {
    lef: addedTo(stored?.lef, files.lef),
    gds: addedTo(stored?.gds, files.gds),
    rules: only(files.rules) ?? rules ?? stored?.rules ?? 'auto',
    masks: (files.rules ?? rules) ? undefined : stored?.masks,
    layerMap: only(files.layerMap) ?? stored?.layerMap,
    edits: stored?.edits,
  };
}
