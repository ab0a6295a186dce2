// Makes a library file from the files that a user gives, or adds them to one.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { readDef } from '../../formats/def/read.ts';
import { resource } from '../../formats/rules/presets.ts';
import type { Source } from '../../formats/source.ts';
import type { JobContext } from '../../jobs/jobs.ts';
import { InputError } from '../../model/errors.ts';
import { addDesign } from '../../store/designs.ts';
import { LibraryFile } from '../../store/library-file.ts';
import type { Inputs } from '../../store/library-file.ts';
import { attempt, makeFolder } from '../files.ts';
import { loadLibrary } from '../load.ts';
import { checkpoint } from '../run.ts';
import { modelToStore } from '../stored-model.ts';
import type { Folder } from './folder.ts';
import { kindOf } from './given-files.ts';
import type { FileKind } from './given-files.ts';

export type SortedFiles = Partial<Record<FileKind, Source[]>>;

export function sortFiles(sources: readonly Source[]): SortedFiles {
  const sorted: SortedFiles = {};
  for (const source of sources) (sorted[kindOf(source)] ??= []).push(source);
  return sorted;
}

export const demoFiles = (): SortedFiles =>
  sortFiles(['tech.lef', 'cells.lef', 'cells.gds', 'layers.map', 'design.def'].map((name) => resource(`demo/${name}`)));

/** Nothing is stored unless every file reads. In a library that exists, a file replaces its namesake. */
export async function importFiles(
  path: string,
  files: SortedFiles,
  rules: string | undefined,
  context: JobContext,
): Promise<void> {
  const store = new LibraryFile(path);
  try {
    await checkpoint(context, 'Reading');
    const inputs = inputsWith(store.inputs(), files, rules);
    const loaded = loadLibrary(inputs);
    for (const source of files.def ?? []) readDef(source, loaded.library);
    await checkpoint(context, 'Storing');
    makeFolder(dirname(path));
    store.save(inputs, modelToStore(store, inputs, loaded));
    for (const source of files.def ?? []) addDesign(store, source);
  } finally {
    store.close();
  }
}

function inputsWith(stored: Inputs | undefined, files: SortedFiles, rules: string | undefined): Inputs {
  const merged = (old: Source[] = [], given: Source[] = []): Source[] => [
    ...old.filter(({ name }) => !given.some((source) => source.name === name)),
    ...given,
  ];
  const only = (sources: Source[] = []): Source | undefined => {
    if (sources.length < 2) return sources.at(0);
    throw new InputError(sources[1].name, `a library has one file of this kind, and ${sources[0].name} is given too.`);
  };
  if (files.library) throw new InputError(files.library[0].name, 'a library is opened, not imported.');
  if (!stored && !files.lef)
    throw new InputError(undefined, 'There is no LEF among the files.', 'Add the technology LEF and the cell LEF.');
  return {
    lef: merged(stored?.lef, files.lef),
    gds: merged(stored?.gds, files.gds),
    rules: only(files.rules) ?? rules ?? stored?.rules ?? 'auto',
    layerMap: only(files.layerMap) ?? stored?.layerMap,
    edits: stored?.edits,
  };
}

/** The first of NAME.swlib, NAME-2.swlib and so on that `suits`: by default, that is free. */
export function libraryPath(folder: Folder, stem: string, suits = (path: string) => !existsSync(path)): string {
  for (let number = 1; ; number++) {
    const path = folder.resolve(`${stem}${number > 1 ? `-${number}` : ''}.swlib`);
    if (suits(path)) return path;
  }
}

/** Where a library of this name goes. Nothing may be there yet. */
export function newLibraryPath(folder: Folder, name: string): string {
  const path = folder.resolve(/\.swlib$/i.test(name) ? name : `${name}.swlib`);
  if (existsSync(path)) throw new InputError(path, 'this file exists already.', 'Give the new library another name.');
  return path;
}

export const stemOf = (name: string): string => basename(name).replace(/(\.[a-z]\w*)+$/i, '') || 'library';

/** A library that is dropped into a browser has no path, so it is copied into the folder. Returns where. */
export function keepDropped(folder: Folder, { name, bytes }: Source): string {
  const path = libraryPath(folder, stemOf(name), (other) => !existsSync(other) || readFileSync(other).equals(bytes));
  if (existsSync(path)) return path;
  attempt(path, 'write it', 'Serve a folder that is writable.', () => writeFileSync(path, bytes, { flag: 'wx' }));
  try {
    if (bytes.length === 0) throw new InputError(name, 'the file is empty (0 bytes).');
    new LibraryFile(path).close();
    return path;
  } catch (error) {
    rmSync(path);
    throw error instanceof InputError ? new InputError(undefined, error.message.replace(path, name)) : error;
  }
}
