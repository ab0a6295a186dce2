// The file system, with its failures as messages.
import { mkdirSync, statSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { InputError } from '../base/errors.ts';
import { systemCause } from '../store/failures.ts';

export function attempt<T>(path: string, action: string, remedy: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code) throw error;
    throw new InputError(path, `cannot ${action}: ${systemCause(error as NodeJS.ErrnoException)}.`, remedy);
  }
}

/** With big integers, since a number cannot tell all of Windows' file ids apart. */
export const statsOf = (path: string): BigIntStats | undefined =>
  attempt(path, 'use it', 'Check the path.', () => statSync(path, { throwIfNoEntry: false, bigint: true }));

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map(statsOf);
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** By their paths alone: links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Returns the topmost folder that it had to make, if any. */
export const makeFolder = (folder: string): string | undefined =>
  attempt(folder, 'use it as a folder', 'Choose another path.', () => makeWithParents(folder));

/** Node's recursive `mkdirSync` reports a read-only or full disk as a missing file. */
function makeWithParents(folder: string): string | undefined {
  const isThere = (): boolean => statSync(folder, { throwIfNoEntry: false })?.isDirectory() ?? false;
  if (isThere()) return undefined;
  const above = dirname(folder) === folder ? undefined : makeWithParents(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    // Another process may have been faster.
    if (!isThere()) throw error;
  }
  return above ?? folder;
}
