// What goes into a row, and what is trusted to come out of one.
import { createHash } from 'node:crypto';
import type Sqlite from 'better-sqlite3';
import { remember } from '../base/collections.ts';
import { InputError } from '../base/errors.ts';
import type { Source } from '../formats/source.ts';
import { damaged } from './failures.ts';

/** better-sqlite3 takes no row of 2^29 bytes. */
export const MAX_ROW_BYTES = 500 * 2 ** 20;

const hashes = new WeakMap<Uint8Array, string>();

/** A run asks several times about each file, whose bytes never change. */
export const sha256 = (bytes: Uint8Array): string =>
  remember(hashes, bytes, () => createHash('sha256').update(bytes).digest('hex'));

/** Gives a connection's SQL the function `checksum`, of the texts of a row. */
export const withChecksums = (database: Sqlite.Database): Sqlite.Database =>
  database.function('checksum', { varargs: true, deterministic: true }, (...texts: unknown[]) =>
    createHash('sha256').update(texts.join('\0')).digest('hex').slice(0, 16),
  );

export interface FileRow extends Omit<Source, 'path'> {
  sha256: string;
}

export function fileRow({ name, bytes }: Source): FileRow {
  if (bytes.length <= MAX_ROW_BYTES) return { name, bytes, sha256: sha256(bytes) };
  throw new InputError(
    name,
    `a library cannot hold a file of over ${MAX_ROW_BYTES / 2 ** 20} MiB.`,
    'Compress it with gzip, or split it.',
  );
}

/** A row's JSON, and 1 if its checksum holds. */
export interface CheckedRow {
  json: string;
  intact: number;
}

/** For what cannot be computed again. `what` names it to the user. */
export function parseRow<T>(path: string, what: string, row: CheckedRow, isSound: (value: T) => boolean): T {
  let value: T | undefined;
  try {
    const parsed = JSON.parse(row.json) as T;
    if (isSound(parsed)) value = parsed;
  } catch {
    // No JSON, or not even of a shape that can be asked about.
  }
  if (value === undefined) throw damaged(path, `${what} cannot be read`);
  if (!row.intact) throw damaged(path, `${what} has changed, and no longer matches its checksum`);
  return value;
}

export const setting = (database: Sqlite.Database, key: string): string | undefined =>
  database.prepare<[string], string>('SELECT value FROM settings WHERE key = ?').pluck().get(key);

export const putSetting = (database: Sqlite.Database, key: string, value: string): unknown =>
  database.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(key, value);

/** An edit of null is none. */
export function putEdit(database: Sqlite.Database, subject: string, item: string, edit: unknown): void {
  if (edit === null) database.prepare('DELETE FROM edits WHERE subject = ? AND item = ?').run(subject, item);
  else
    database
      .prepare('INSERT OR REPLACE INTO edits VALUES (@subject, @item, @json, checksum(@subject, @item, @json))')
      .run({ subject, item, json: JSON.stringify(edit) });
}
