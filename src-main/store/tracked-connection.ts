// A connection that notices when another process has changed the library, so that neither overwrites the other's work.
import type Sqlite from 'better-sqlite3';
import { Connection } from './connection.ts';
import { changedMeanwhile } from './failures.ts';
import { putSetting, setting } from './rows.ts';

export class TrackedConnection extends Connection {
  /** The state that this process knows: the one that it opened, or last made. */
  private known: string;

  constructor(path: string) {
    super(path);
    this.known = this.read(stateOf) ?? EMPTY;
  }

  /** Differs after each change to its files, rules, edits or designs. */
  get state(): string {
    return this.known;
  }

  /** Takes the library as it is now for the one that this process knows. */
  catchUp(): void {
    this.known = this.read(stateOf) ?? EMPTY;
  }

  /** False once another process has changed its files, rules, edits or designs, or has replaced it. */
  isCurrent(): boolean {
    return !this.isMoved() && (this.read(stateOf) ?? EMPTY) === this.known;
  }

  requireCurrent(): void {
    if (!this.isCurrent()) throw changedMeanwhile(this.path);
  }

  /** A write that rests on what this process has read, and so is refused if that no longer holds. */
  change<T>(work: (database: Sqlite.Database) => T): T {
    return this.write((database) => {
      this.requireCurrent();
      const result = work(database);
      putSetting(database, 'revision', String(Number(setting(database, 'revision') ?? 0) + 1));
      this.known = stateOf(database);
      return result;
    });
  }

  /** What a transaction had come to know goes with it, if it is rolled back or run again. */
  override write<T>(work: (database: Sqlite.Database) => T): T {
    const { known } = this;
    try {
      return super.write((database) => {
        this.known = known;
        return work(database);
      });
    } catch (error) {
      this.known = known;
      throw error;
    }
  }
}

const EMPTY = '';

/** The count of changes alone would miss another library that is copied over this one. */
const stateOf = (database: Sqlite.Database): string =>
  database
    .prepare<[], string>("SELECT value FROM settings WHERE key = 'revision' UNION ALL SELECT sha256 FROM files")
    .pluck()
    .all()
    .join();
