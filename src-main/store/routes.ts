// The routes of a library's designs. Each is an edit that names a run of the router, whose result is kept by its hash.
import type Sqlite from 'better-sqlite3';
import { InputError } from '../base/errors.ts';
import { fileRow, sha256 } from './rows.ts';
import type { TrackedConnection } from './tracked-connection.ts';

/** Each keeps a whole routed design in the library. */
const UNDOABLE_RUNS = 20;

/** Returns its hash. Unless an edit of the same transaction names it, it is soon forgotten. */
export function addRun(database: Sqlite.Database, design: string, bytes: Uint8Array): string {
  const { sha256: hash } = fileRow({ name: design, bytes });
  database.prepare('INSERT OR REPLACE INTO runs VALUES (?, ?)').run(hash, bytes);
  return hash;
}

export function readRun(file: TrackedConnection, design: string, hash: string): Uint8Array {
  const row = file.rows<{ bytes: Uint8Array }>('SELECT bytes FROM runs WHERE sha256 = ?', hash).at(0);
  if (row && sha256(row.bytes) === hash) return row.bytes;
  throw new InputError(file.path, `its routes of ${design} are damaged.`, 'Discard them, and route again.');
}

/** Forgets the way back past a design's oldest runs, and the runs that no history leads to. */
export function pruneRuns(database: Sqlite.Database, subject: string): void {
  const oldest = `SELECT position FROM history WHERE subject = @subject AND json_valid(changes)
                  AND changes ->> '$[0][1].run' IS NOT changes ->> '$[0][2].run'
                  ORDER BY position DESC LIMIT 1 OFFSET ${UNDOABLE_RUNS}`;
  if (subject.startsWith('routes:'))
    database.prepare(`DELETE FROM history WHERE subject = @subject AND position <= (${oldest})`).run({ subject });
  database.exec(`
    DELETE FROM runs WHERE NOT EXISTS (SELECT 1 FROM edits WHERE subject GLOB 'routes:*' AND instr(json, sha256))
      AND NOT EXISTS (SELECT 1 FROM history WHERE subject GLOB 'routes:*' AND instr(changes, sha256))`);
}
