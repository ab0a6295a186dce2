// The results that a library keeps, each under a hash of all that it depends on. Any of them can be computed again.
import type Sqlite from 'better-sqlite3';
import { MAX_ROW_BYTES } from './rows.ts';

export interface StoredResult {
  key: string;
  task: string;
  json: string;
}

/** Beyond this, the oldest results make room. */
const MAX_KEPT_BYTES = 128 * 2 ** 20;

export function addResults(database: Sqlite.Database, results: readonly StoredResult[], room = MAX_KEPT_BYTES): void {
  const fitting = results.filter(({ json }) => Buffer.byteLength(json) <= MAX_ROW_BYTES);
  if (fitting.length === 0) return;
  makeRoom(database, room);
  const insert = database.prepare('INSERT OR REPLACE INTO results VALUES (@key, @task, @json, checksum(@key, @json))');
  // In key order, so that the file does not depend on which worker finished first.
  for (const result of fitting.sort((a, b) => (a.key < b.key ? -1 : 1))) insert.run(result);
}

function makeRoom(database: Sqlite.Database, room: number): void {
  const fileSize = 'SELECT page_count * page_size FROM pragma_page_count, pragma_page_size';
  if (database.prepare<[], number>(fileSize).pluck().get()! <= room) return;
  const fromNewest = 'SELECT rowid AS id, sum(octet_length(json)) OVER (ORDER BY rowid DESC) AS size FROM results';
  database.prepare(`DELETE FROM results WHERE rowid IN (SELECT id FROM (${fromNewest}) WHERE size > ?)`).run(room);
}
