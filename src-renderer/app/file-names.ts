import type { GivenFile } from './operations.ts';

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1)!;

/** With its closing slash. */
export const folderOf = (path: string): string => path.slice(0, path.length - baseName(path).length);

export const nameOf = (file: GivenFile): string => ('path' in file ? baseName(file.path) : file.name);
