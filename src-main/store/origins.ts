// Every file that a library has ever taken in, by its content and its place, so that no output replaces it.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Source } from '../formats/source.ts';
import type { Connection } from './connection.ts';
import { sha256 } from './rows.ts';

export interface Origin {
  sha256: string;
  /** Not known of a file that came through a browser, or into a library of a format version before 4. */
  path?: string;
}

export const originOf = ({ bytes, path }: Source): Origin => ({ sha256: sha256(bytes), path });

/** Paths are kept from the library's folder, so that they still hold when it is moved along with its files. */
const folderOf = ({ path }: Connection): string =>
  dirname(existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path)));

export function readOrigins(file: Connection): Origin[] {
  const rows = file.rows<Required<Origin>>('SELECT sha256, path FROM origins');
  const folder = rows.length > 0 ? folderOf(file) : '';
  return rows.map((row) => ({ sha256: row.sha256, path: row.path ? resolve(folder, row.path) : undefined }));
}

/** Those that the library does not know yet. */
export function newOrigins(file: Connection, origins: readonly Origin[]): Origin[] {
  const known = origins.length > 0 ? readOrigins(file) : [];
  return origins.filter(
    ({ sha256, path }) => !known.some((other) => other.sha256 === sha256 && (!path || other.path === path)),
  );
}

export function addOrigins(file: Connection, origins: readonly Origin[]): void {
  const added = newOrigins(file, origins);
  if (added.length === 0) return;
  file.write((database) => {
    const insert = database.prepare('INSERT OR IGNORE INTO origins VALUES (?, ?)');
    for (const { sha256, path } of added) insert.run(sha256, path ? relative(folderOf(file), path) : '');
  });
}
