// A library's SQLite file: opening it, making it, and transactions on it.
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { InputError } from '../base/errors.ts';
import { claim, clearAbandoned, isTaken, withDraft } from './drafts.ts';
import { explained, isRefusedWrite } from './failures.ts';
import { withChecksums } from './rows.ts';
import { FORMAT_VERSION, migrate, verify, versionOf } from './schema.ts';
import { loadSqlite } from './sqlite.ts';

const LOCK_WAIT_MS = 10_000;

type Work<T> = (database: Sqlite.Database) => T;

/** No file is made before the first write. */
export class Connection {
  readonly path: string;
  private database: Sqlite.Database | undefined;
  private inode: number | undefined;
  /** Why the file could not be recovered or upgraded. `database` is then a copy in memory that has been. */
  private refusal: InputError | undefined;

  constructor(path: string) {
    this.path = path;
    // better-sqlite3 would trim the name, and so use another file.
    if (path !== path.trimEnd())
      throw new InputError(`"${path}"`, "a library's name cannot end in a space.", 'Give a name such as cells.swlib.');
    this.guarded(() => this.open());
  }

  /** Sees the library at one moment. Undefined until something has been imported. */
  read<T>(work: Work<T>): T | undefined {
    const { database, path } = this;
    const transaction = database?.transaction(() => {
      // A newer Sidewall may have upgraded the file since it was opened.
      versionOf(database, path);
      return work(database);
    });
    return transaction && this.guarded(transaction);
  }

  /** The rows of one query. None until something has been imported. */
  rows<Row>(query: string, ...values: unknown[]): Row[] {
    return this.read((database) => database.prepare<unknown[], Row>(query).all(...values)) ?? [];
  }

  /** One transaction, which is on the disk when this returns. `work` runs again if another process makes the file first. */
  write<T>(work: Work<T>): T {
    if (this.refusal) throw this.refusal;
    return this.guarded(() => {
      if (this.database) return this.transact(this.database, work);
      const made = isTaken(this.path) ? undefined : this.create(work);
      try {
        const database = this.attach();
        return made ? made.result : this.transact(database, work);
      } catch (error) {
        this.close();
        throw error;
      }
    });
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** Whether the path has come to name another file, or none. */
  protected isMoved(): boolean {
    if (this.inode === undefined) return false;
    return this.guarded(() => statSync(this.path, { throwIfNoEntry: false }))?.ino !== this.inode;
  }

  private open(): void {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw new InputError(
        this.path,
        `this is ${kind}, but a library is one file.`,
        'Give a name such as cells.swlib.',
      );
    }
    if (!stats?.size) return;
    clearAbandoned(dirname(this.path));
    try {
      this.upgrade(() => this.attach());
    } catch (error) {
      if (!isRefusedWrite(error)) throw error;
      this.refusal = explained(this.path, error) as InputError;
      this.upgrade(() => (this.database = connect(recoveredBytes(this.path))));
    }
  }

  /** Leaves the database open only if it holds a library. */
  private upgrade(opening: () => Sqlite.Database): void {
    try {
      const database = opening();
      const version = database.transaction(() => verify(database, this.path))();
      if (version === 0) this.close();
      else if (version < FORMAT_VERSION) this.transact(database, () => undefined);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  private attach(): Sqlite.Database {
    this.database = connect(this.path);
    this.inode = statSync(this.path).ino;
    return this.database;
  }

  /** A new library appears whole, or not at all. Undefined if another process was first. */
  private create<T>(work: Work<T>): { result: T } | undefined {
    return withDraft(dirname(this.path), (draft) => {
      const file = join(draft, 'library');
      let result: T;
      try {
        result = this.transact((this.database = connect(file)), work);
      } finally {
        this.close();
      }
      // SQLite would play the journal of a deleted file of this name into the new file.
      if (existsSync(journalOf(this.path)) && !isTaken(this.path)) rmSync(journalOf(this.path), { force: true });
      return claim(file, this.path) ? { result } : undefined;
    });
  }

  /** It takes the lock at once: SQLite does not wait for a lock that a reader asks for later. */
  private transact<T>(database: Sqlite.Database, work: Work<T>): T {
    const transaction = database.transaction(() => {
      migrate(database, this.path);
      return work(database);
    });
    return transaction.immediate();
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw explained(this.path, error);
    }
  }
}

const journalOf = (path: string): string => `${path}-journal`;

function connect(file: string | Buffer): Sqlite.Database {
  // As a path, ":memory:" and a name that begins with "file:" or a space are files like any other.
  const source = typeof file === 'string' && !isAbsolute(file) ? `./${file}` : file;
  const database = new (loadSqlite())(source, { timeout: LOCK_WAIT_MS });
  try {
    // A commit is the journal's deletion, which only EXTRA takes to the disk. On macOS that also needs fullfsync.
    return withChecksums(database).exec(
      'PRAGMA trusted_schema = OFF; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON',
    );
  } catch (error) {
    database.close();
    throw error;
  }
}

/** The file as of its last commit. Only a writer can roll back an unfinished one, so that is done on a copy. */
function recoveredBytes(path: string): Buffer {
  const [bytes, journal] = [readFileSync(path), journalOf(realpathSync(path))];
  if (!existsSync(journal)) return bytes;
  const folder = mkdtempSync(join(tmpdir(), 'sidewall-'));
  try {
    const copy = join(folder, 'library');
    writeFileSync(copy, bytes);
    writeFileSync(journalOf(copy), readFileSync(journal));
    connect(copy).exec('SELECT 1 FROM sqlite_schema').close();
    return readFileSync(copy);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
