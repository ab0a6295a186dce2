// A library's edits as they stand, and the commands that made them. Each command is one transaction, and can be undone.
import type Sqlite from 'better-sqlite3';
import { isEditOf } from './edits.ts';
import type { Change, Subject } from './edits.ts';
import { changedMeanwhile } from './failures.ts';
import { applyToFiles, pruneImports } from './imports.ts';
import { pruneRuns } from './routes.ts';
import { parseRow, putEdit } from './rows.ts';
import type { CheckedRow } from './rows.ts';
import type { TrackedConnection } from './tracked-connection.ts';

export interface Command {
  label: string;
  subject: Subject;
  changes: Change[];
}

/** The labels of the commands that would be undone and redone next. */
export interface History {
  undo?: string;
  redo?: string;
}

type Row = CheckedRow & { position: number; label: string; subject: Subject };

const NEXT = {
  undo: 'FROM history WHERE NOT undone ORDER BY position DESC LIMIT 1',
  redo: 'FROM history WHERE undone ORDER BY position LIMIT 1',
};

export class EditLog {
  private readonly file: TrackedConnection;

  constructor(file: TrackedConnection) {
    this.file = file;
  }

  edits<T>(subject: Subject): Map<string, T> {
    const query = 'SELECT item, json, checksum = checksum(subject, item, json) AS intact FROM edits WHERE subject = ?';
    const isEdit = (edit: T): boolean => isEditOf(subject, edit);
    const rows = this.file.rows<CheckedRow & { item: string }>(query, subject);
    return new Map(
      rows.map((row) => [row.item, parseRow<T>(this.file.path, `its edit of ${row.item || subject}`, row, isEdit)]),
    );
  }

  history(): History {
    const label = (way: keyof History): string | undefined =>
      this.file.rows<{ label: string }>(`SELECT label ${NEXT[way]}`).at(0)?.label;
    return { undo: label('undo'), redo: label('redo') };
  }

  commit(command: Command): void {
    this.file.change((database) => {
      this.apply(database, command.subject, command.changes);
      this.record(database, command);
    });
  }

  /** Of a command that has taken effect, within its transaction. */
  record(database: Sqlite.Database, { label, subject, changes }: Command): void {
    const dropped = database.prepare('DELETE FROM history WHERE undone').run().changes;
    database
      .prepare('INSERT INTO history VALUES (NULL, @label, 0, @subject, @json, checksum(@label, @subject, @json))')
      .run({ label, subject, json: JSON.stringify(changes) });
    if (subject === 'files' || dropped > 0) pruneImports(database);
    if (subject.startsWith('routes:') || dropped > 0) pruneRuns(database, subject);
  }

  /** Returns the command as it took effect, so turned round for an undo; undefined if there is none. `verify` may refuse it. */
  step(way: keyof History, verify?: (command: Command) => void): Command | undefined {
    const query = `SELECT position, label, subject, changes AS json, checksum = checksum(label, subject, changes) AS intact
                   ${NEXT[way]}`;
    const row = this.file.rows<Row>(query).at(0);
    if (!row) return undefined;
    return this.file.change((database) => {
      const done = parseRow<Change[]>(this.file.path, `its record of "${row.label}"`, row, (all) =>
        all.every(([, before, after]) => [before, after].every((edit) => edit === null || isEditOf(row.subject, edit))),
      );
      const changes =
        way === 'redo' ? done : done.toReversed().map(([item, before, after]): Change => [item, after, before]);
      this.apply(database, row.subject, changes);
      database.prepare('UPDATE history SET undone = NOT undone WHERE position = ?').run(row.position);
      const command = { label: row.label, subject: row.subject, changes };
      verify?.(command);
      return command;
    });
  }

  private apply(database: Sqlite.Database, subject: Subject, changes: readonly Change[]): void {
    if (subject === 'files') return changes.forEach((change) => applyToFiles(database, change));
    const select = database.prepare('SELECT json FROM edits WHERE subject = ? AND item = ?').pluck();
    for (const [item, before, after] of changes) {
      if ((select.get(subject, item) ?? 'null') !== JSON.stringify(before)) throw changedMeanwhile(this.file.path);
      putEdit(database, subject, item, after);
    }
  }
}
