import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { isWithin } from '../../runtime/files.ts';

/** The folder to serve: the one given; else the current one, unless the library lies elsewhere. */
export function chooseRoot(given: string | undefined, library: string | undefined): string {
  const root = realFolder(given ?? '.', 'Give --root a folder that exists.');
  if (library === undefined) return root;
  const file = realFile(library);
  if (isWithin(root, file)) return root;
  if (given === undefined) return dirname(file);
  throw new InputError(library, `lies outside --root ${given}.`, 'Give a folder that holds it, or leave --root out.');
}

/** With links followed. The file need not exist yet. */
export function realFile(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return join(realFolder(dirname(path), 'Name a library in a folder that exists.'), basename(path));
}

function realFolder(path: string, remedy: string): string {
  if (!existsSync(path) || !statSync(path).isDirectory()) throw new InputError(path, 'is not a folder.', remedy);
  return realpathSync(resolve(path));
}
