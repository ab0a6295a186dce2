// Where a new library goes.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import type { Source } from '../../../formats/source.ts';
import { attempt } from '../../../runtime/files.ts';
import type { Folder } from '../../../runtime/workbench/folder.ts';
import { claim, withDraft } from '../../../store/drafts.ts';
import { refusalOf } from '../../../store/failures.ts';
import { LibraryFile } from '../../../store/library-file.ts';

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

/** At four bytes each, these and a suffix fit any file system's 255. */
const MAX_STEM_CHARACTERS = 56;

/** A file's name without its extensions, as a name that every system takes for one plain, visible file. */
export function stemOf(name: string): string {
  const plain = basename(name)
    .replace(/(\.[a-z]\w*)+$/i, '')
    .replace(/[\p{Cc}\\<>:"|?*]/gu, '_')
    .replace(/^[\s.]+/, '')
    .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$1_');
  return [...plain].slice(0, MAX_STEM_CHARACTERS).join('') || 'library';
}

/** A library that is dropped into a browser has no path, so it is copied into the folder. Returns where. */
export function keepDropped(folder: Folder, source: Source): string {
  const { name, bytes } = source;
  if (bytes.length === 0) throw new InputError(name, 'the file is empty (0 bytes).');
  return attempt(name, 'copy it to the served folder', 'Serve a folder that is writable and has room.', () => {
    const path = libraryPath(folder, stemOf(name), (other) => !existsSync(other) || readFileSync(other).equals(bytes));
    if (existsSync(path)) return path;
    const isKept = withDraft(dirname(path), (draft) => {
      const copy = join(draft, 'library');
      writeFileSync(copy, bytes, { flush: true });
      const refusal = refusalOf(() => new LibraryFile(copy).close())?.message.replace(copy, () => name);
      if (refusal) throw new InputError(undefined, refusal);
      return claim(copy, path);
    });
    if (!isKept) throw new InputError(path, 'this name has just been taken.', 'Drop the library again.');
    return path;
  });
}
