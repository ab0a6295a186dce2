// A library keeps what its files were read as, so that the workbench opens it without reading them. Exports never use it.
import type { Source } from '../formats/source.ts';
import { sha256 } from '../store/library-file.ts';
import type { Inputs, LibraryFile, StoredResult } from '../store/library-file.ts';
import type { Loaded } from './load.ts';

/** Raise it when a reader, a preset or the derived deck changes. */
const VERSION = 2;

export type LibraryModel = Pick<Loaded, 'library' | 'deck' | 'files' | 'notes'>;

function keyOf({ lef, gds, rules, layerMap }: Inputs): string {
  const digest = (source: string | Source | undefined): unknown =>
    typeof source === 'object' ? [source.name, sha256(source.bytes)] : source;
  return sha256(
    Buffer.from(JSON.stringify(['model', VERSION, [lef, gds, [rules, layerMap]].map((all) => all.map(digest))])),
  );
}

export function storedModel(file: LibraryFile, inputs: Inputs): LibraryModel | undefined {
  const json = file.result(keyOf(inputs));
  return json === undefined ? undefined : (JSON.parse(json) as LibraryModel);
}

/** What to store for these inputs. The model is that of the cells as imported, so an edited one will not do. */
export function modelToStore(file: LibraryFile, inputs: Inputs, model: LibraryModel): StoredResult[] {
  const [key, { library, deck, files, notes }] = [keyOf(inputs), model];
  if (library.cells.some(({ edited }) => edited) || file.result(key) !== undefined) return [];
  return [{ key, task: 'model', json: JSON.stringify({ library, deck, files, notes }) }];
}
