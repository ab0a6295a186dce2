// A library's edits as they stand, and the commands that made them. Each command is one transaction, and can be undone.
import type Sqlite from 'better-sqlite3';
import { isEditOf } from './edits.ts';
import type { Subject } from './edits.ts';
import { changedMeanwhile } from './failures.ts';
import type { LibraryFile } from './library-file.ts';
import { parseRow } from './rows.ts';
import type { CheckedRow } from './rows.ts';

/** A value of null means "as imported". */
export type Change = readonly [item: string, before: unknown, after: unknown];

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
  private readonly file: LibraryFile;

  constructor(file: LibraryFile) {
    this.file = file;
  }

  edits<T>(subject: Subject): Map<string, T> {
    const query = 'SELECT item, json, checksum = checksum(subject, item, json) AS intact FROM edits WHERE subject = ?';
    const isEdit = (edit: T): boolean => isEditOf(subject, edit);
    const rows = this.file.read((database) =>
      database.prepare<[string], CheckedRow & { item: string }>(query).all(subject),
    );
    return new Map(
      rows?.map((row) => [row.item, parseRow<T>(this.file.path, `its edit of ${row.item || subject}`, row, isEdit)]),
    );
  }

  history(): History {
    const label = (way: keyof History): string | undefined =>
      this.file.read((database) => database.prepare<[], string>(`SELECT label ${NEXT[way]}`).pluck().get());
    return { undo: label('undo'), redo: label('redo') };
  }

  commit({ label, subject, changes }: Command): void {
    this.file.change((database) => {
      this.apply(database, subject, changes);
      database.exec('DELETE FROM history WHERE undone');
      database
        .prepare('INSERT INTO history VALUES (NULL, @label, 0, @subject, @json, checksum(@label, @subject, @json))')
        .run({ label, subject, json: JSON.stringify(changes) });
    });
  }

  /** Returns the command as it took effect, so turned round for an undo; undefined if there is none. */
  step(way: keyof History): Command | undefined {
    const query = `SELECT position, label, subject, changes AS json, checksum = checksum(label, subject, changes) AS intact
                   ${NEXT[way]}`;
    const row = this.file.read((database) => database.prepare<[], Row>(query).get());
    if (!row) return undefined;
    return this.file.change((database) => {
      const done = parseRow<Change[]>(this.file.path, `its record of "${row.label}"`, row, (all) =>
        all.every(([, before, after]) => [before, after].every((edit) => edit === null || isEditOf(row.subject, edit))),
      );
      const changes =
        way === 'redo' ? done : done.toReversed().map(([item, before, after]): Change => [item, after, before]);
      this.apply(database, row.subject, changes);
      database.prepare('UPDATE history SET undone = NOT undone WHERE position = ?').run(row.position);
      return { label: row.label, subject: row.subject, changes };
    });
  }

  private apply(database: Sqlite.Database, subject: Subject, changes: readonly Change[]): void {
    const select = database.prepare('SELECT json FROM edits WHERE subject = ? AND item = ?').pluck();
    const remove = database.prepare('DELETE FROM edits WHERE subject = ? AND item = ?');
    const insert = database.prepare(
      'INSERT OR REPLACE INTO edits VALUES (@subject, @item, @json, checksum(@subject, @item, @json))',
    );
    for (const [item, before, after] of changes) {
      if ((select.get(subject, item) ?? 'null') !== JSON.stringify(before)) throw changedMeanwhile(this.file.path);
      if (after === null) remove.run(subject, item);
      else insert.run({ subject, item, json: JSON.stringify(after) });
    }
  }
}
