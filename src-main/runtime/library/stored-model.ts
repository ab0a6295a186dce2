// A library keeps what its files were read as, so that the workbench opens it without reading them. Exports never use it.
import { unlessThrown } from '../../base/errors.ts';
import { fingerprint } from '../../store/library-file.ts';
import type { Inputs, LibraryFile } from '../../store/library-file.ts';
import type { StoredResult } from '../../store/results.ts';
import { sha256 } from '../../store/rows.ts';
import { buildId } from '../jobs/build.ts';
import type { LoadedLibrary } from './loaded.ts';

export type LibraryModel = Pick<LoadedLibrary, 'library' | 'deck' | 'files' | 'notes'>;

const keyOf = (inputs: Inputs): string => sha256(Buffer.from(`model ${buildId()} ${fingerprint(inputs)}`));

export const storedModel = (file: LibraryFile, inputs: Inputs): LibraryModel | undefined =>
  file.result(keyOf(inputs)) as LibraryModel | undefined;

/** What to store for these inputs. The model is that of the cells as imported, so an edited one will not do. */
export function modelToStore(file: LibraryFile, inputs: Inputs, model: LibraryModel): StoredResult[] {
  const [key, { library, deck, files, notes }] = [keyOf(inputs), model];
  if (library.cells.some(({ edited }) => edited) || file.hasResult(key)) return [];
  // It may be too large for a string.
  const json = unlessThrown([RangeError], () => JSON.stringify({ library, deck, files, notes }));
  return json ? [{ key, task: 'model', json }] : [];
}
