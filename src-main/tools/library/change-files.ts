// Changing the files of a library: the steps that the command and the workbench share.
import { dirname } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { Question } from '../../base/question.ts';
import { listOf } from '../../base/text.ts';
import { readGds } from '../../formats/gds/read.ts';
import type { Structure } from '../../formats/gds/read.ts';
import type { Source } from '../../formats/source.ts';
import { makeFolder } from '../../runtime/files.ts';
import { checkpoint, lastCheckpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { forStorage } from '../../runtime/library/inputs.ts';
import { loadLibrary } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { modelToStore } from '../../runtime/library/stored-model.ts';
import { sourcesByKind } from '../../store/library-file.ts';
import type { Inputs, LibraryFile } from '../../store/library-file.ts';

/** All that takes time comes before the last chance to stop, and the rest is one transaction. */
export async function storeImport(
  store: LibraryFile,
  given: Inputs,
  loaded: LoadedLibrary,
  context: JobContext,
  designs: readonly Source[] = [],
): Promise<void> {
  await checkpoint(context, 'Storing');
  const inputs = forStorage(given);
  const model = modelToStore(store, inputs, loaded);
  await lastCheckpoint(context, 'Storing');
  makeFolder(dirname(store.path));
  store.save(inputs, model, { designs });
}

/** A GDSII with no cell of the library, and nothing that one of them places, is most likely another library's. */
export function questionStrayGds({ gds }: Inputs, { lef }: LoadedLibrary, given: readonly string[]): void {
  if (given.length === 0) return;
  // The loaded GDSII will not do: writing edits merges its files into one.
  const { structures } = readGds(gds);
  const named = (name: string | undefined): Structure[] =>
    name && structures.has(name) ? [structures.get(name)!] : [];
  const used = new Set(
    lef.macros.flatMap(({ cell, foreigns }) => [...foreigns, cell].flatMap(({ name }) => named(name))),
  );
  for (const { elements } of used)
    for (const placed of elements.flatMap(({ target }) => named(target))) used.add(placed);
  const own = (name: string): Structure[] => [...structures.values()].filter(({ file }) => file.name === name);
  const stray = given.find((name) => own(name).length > 0 && !own(name).some((structure) => used.has(structure)));
  if (stray === undefined) return;
  const has = listOf(own(stray).map(({ name }) => name));
  const cause = `it holds none of the library's cells; it has ${has}.`;
  throw new Question(stray, cause, 'Give its LEF too, or add --force to import it all the same.', {
    text: `${stray}: ${cause}\nIt would go into every export of the library.`,
    action: 'Import anyway',
  });
}

/** A file that is removed takes nothing with it: rules and layers are then found as if none had been given. */
export function withoutFiles(inputs: Inputs, names: readonly string[], library: string): Inputs {
  const held = sourcesByKind(inputs).map(([, { name }]) => name);
  const unknown = names.find((name) => !held.includes(name));
  if (unknown !== undefined)
    throw new InputError(library, `the library has no file "${unknown}".`, `It has ${listOf(held, 20)}.`);
  const stays = ({ name }: Source): boolean => !names.includes(name);
  const { lef, gds, rules, layerMap } = inputs;
  if (!lef.some(stays)) throw new InputError(library, 'a library needs its LEF.', 'Import the new files instead.');
  return {
    ...inputs,
    lef: lef.filter(stays),
    gds: gds.filter(stays),
    rules: typeof rules === 'string' || stays(rules) ? rules : 'auto',
    layerMap: layerMap && stays(layerMap) ? layerMap : undefined,
  };
}

/** What is left must still be a library, in which every edit fits. */
export function loadWithout(inputs: Inputs, removed: readonly string[]): LoadedLibrary {
  try {
    return loadLibrary(inputs);
  } catch (error) {
    if (removed.length === 0 || !(error instanceof InputError)) throw error;
    throw new InputError(listOf(removed), 'the library cannot do without it.', error.message.split('\n')[0]);
  }
}
