// A library: one SQLite file with the imported files' bytes, the choice of rules, edits, and cached results.
import { createHash } from 'node:crypto';
import { existsSync, rmSync, statSync } from 'node:fs';
import type Sqlite from 'better-sqlite3';
import type { Source } from '../formats/source.ts';
import type { CellEdit } from '../model/edit.ts';
import { InputError } from '../model/errors.ts';
import { readEdits } from './edit-log.ts';
import { APPLICATION_ID, FORMAT_VERSION, MIGRATIONS } from './schema.ts';
import { loadSqlite } from './sqlite.ts';

/** What a library is made from. */
export interface Inputs {
  lef: Source[];
  gds: Source[];
  /** "auto", a preset's name, or a file. */
  rules: string | Source;
  layerMap?: Source;
  /** By cell name. They are stored by `EditLog`, and outlast new files. */
  edits?: ReadonlyMap<string, CellEdit>;
}

/** The one item of the subject "rules": "auto", a preset's name, or the text of a rules file. */
export type RulesEdit = string | { name: string; text: string };

export const rulesOfEdit = (edit: RulesEdit): Inputs['rules'] =>
  typeof edit === 'string' ? edit : { name: edit.name, bytes: Buffer.from(edit.text) };

export interface StoredResult {
  key: string;
  task: string;
  json: string;
}

type FileRow = { kind: string; name: string; sha256: string; bytes: Uint8Array };

export const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

const REIMPORT = 'Restore it from a copy, or delete it and import the LEF and GDSII again.';

/** Nothing is written before `save`, not even a new file. */
export class LibraryFile {
  readonly path: string;
  private database: Sqlite.Database | undefined;

  constructor(path: string) {
    this.path = path;
    const stats = this.guarded(() => statSync(path, { throwIfNoEntry: false }));
    if (stats?.isDirectory())
      throw new InputError(path, 'this is a folder, but a library is one file.', 'Give a name such as cells.swlib.');
    if (!stats?.size) return;
    try {
      this.guarded(() => this.verify((this.database = this.connect())));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Undefined until something has been imported. */
  inputs(): Inputs | undefined {
    const { database } = this;
    if (!database) return undefined;
    return this.guarded(() => {
      const rows = database.prepare<[], FileRow>('SELECT kind, name, sha256, bytes FROM files ORDER BY position').all();
      const damaged = rows.find((row) => sha256(row.bytes) !== row.sha256);
      if (damaged)
        throw new InputError(this.path, `the library is damaged: its copy of ${damaged.name} has changed.`, REIMPORT);
      const of = (kind: string): Source[] =>
        rows.filter((row) => row.kind === kind).map(({ name, bytes }) => ({ name, bytes }));
      const rules = database.prepare<[], string>("SELECT value FROM settings WHERE key = 'rules'").pluck().get();
      const edited = readEdits<RulesEdit>(database, 'rules').get('');
      return {
        lef: of('lef'),
        gds: of('gds'),
        rules: edited ? rulesOfEdit(edited) : (of('rules').at(0) ?? rules ?? 'auto'),
        layerMap: of('layer-map').at(0),
        edits: readEdits<CellEdit>(database, 'cells'),
      };
    });
  }

  /** Whether it holds anything that its files could not give again: edits, their history, or designs. */
  hasWork(): boolean {
    const query = 'SELECT 1 FROM edits UNION ALL SELECT 1 FROM history UNION ALL SELECT 1 FROM designs LIMIT 1';
    return this.read((database) => database.prepare(query).get()) !== undefined;
  }

  result(key: string): string | undefined {
    return this.read((database) =>
      database.prepare<[string], string>('SELECT json FROM results WHERE key = ?').pluck().get(key),
    );
  }

  /** Stores new inputs, if given, and adds the results: all of it or none. */
  save(inputs: Inputs | undefined, results: readonly StoredResult[]): void {
    const stored = inputs && this.inputs();
    const changed = inputs && (!stored || fingerprint(stored) !== fingerprint(inputs));
    if (!changed && results.length === 0) return;
    this.write((database) => {
      if (changed) replaceInputs(database, fileRows(inputs), inputs.rules);
      const insert = database.prepare('INSERT OR REPLACE INTO results VALUES (@key, @task, @json)');
      // In key order, so that the file does not depend on which worker finished first.
      for (const result of results.toSorted((a, b) => (a.key < b.key ? -1 : 1))) insert.run(result);
    });
  }

  /** Undefined until something has been imported. */
  read<T>(work: (database: Sqlite.Database) => T): T | undefined {
    return this.guarded(() => this.database && work(this.database));
  }

  /** One transaction. The first makes the file. */
  write<T>(work: (database: Sqlite.Database) => T): T {
    const [isNew, wasOpen] = [!existsSync(this.path), this.database !== undefined];
    try {
      return this.guarded(() => {
        const database = (this.database ??= this.connect());
        return database.transaction(() => (migrate(database), work(database))).immediate();
      });
    } catch (error) {
      if (!wasOpen) this.close();
      if (isNew && statSync(this.path, { throwIfNoEntry: false })?.size === 0) rmSync(this.path);
      throw error;
    }
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  private connect(): Sqlite.Database {
    return new (loadSqlite())(this.path, { timeout: 10_000 });
  }

  private verify(database: Sqlite.Database): void {
    if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID) throw this.notALibrary();
    const version = database.pragma('user_version', { simple: true }) as number;
    if (version > FORMAT_VERSION) {
      throw new InputError(
        this.path,
        `this library has format version ${version}, and this Sidewall reads up to ${FORMAT_VERSION}.`,
        'Update Sidewall to open it.',
      );
    }
    if (database.pragma('quick_check(1)', { simple: true }) !== 'ok')
      throw new InputError(this.path, 'the library is damaged or cut off.', REIMPORT);
    if (version < FORMAT_VERSION) database.transaction(() => migrate(database)).immediate();
  }

  private notALibrary(): InputError {
    return new InputError(
      `${this.path}: byte 0`,
      'this is not a Sidewall library.',
      'Give a .swlib file that "sidewall import" made, or a new name.',
    );
  }

  /** Turns what SQLite and the file system report into messages. */
  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const { code = '', message } = error as { code?: string; message: string };
      if (code === 'SQLITE_NOTADB') throw this.notALibrary();
      if (code.startsWith('SQLITE_CORRUPT'))
        throw new InputError(this.path, 'the library is damaged or cut off.', REIMPORT);
      if (code.startsWith('SQLITE_BUSY'))
        throw new InputError(this.path, 'another program is writing to the library.', 'Try again when it is done.');
      if (!/^(SQLITE_|E[A-Z]+$)/.test(code)) throw error;
      throw new InputError(
        this.path,
        `cannot use the library: ${message}.`,
        'Check the free space, and that it and its folder are writable.',
      );
    }
  }
}

function migrate(database: Sqlite.Database): void {
  const version = database.pragma('user_version', { simple: true }) as number;
  if (version === FORMAT_VERSION) return;
  for (const step of MIGRATIONS.slice(version)) database.exec(step);
  database.pragma(`application_id = ${APPLICATION_ID}`);
  database.pragma(`user_version = ${FORMAT_VERSION}`);
}

function fileRows({ lef, gds, rules, layerMap }: Inputs): FileRow[] {
  const kinds = { lef, gds, rules: typeof rules === 'string' ? [] : [rules], 'layer-map': layerMap ? [layerMap] : [] };
  return Object.entries(kinds).flatMap(([kind, sources]) =>
    sources.map(({ name, bytes }) => ({ kind, name, sha256: sha256(bytes), bytes })),
  );
}

const fingerprint = (inputs: Inputs): string =>
  JSON.stringify([
    typeof inputs.rules === 'string' && inputs.rules,
    fileRows(inputs).map(({ kind, name, sha256 }) => [kind, name, sha256]),
  ]);

function replaceInputs(database: Sqlite.Database, rows: readonly FileRow[], rules: Inputs['rules']): void {
  database.exec("DELETE FROM files; DELETE FROM settings WHERE key = 'rules'");
  // Earlier states of a cell need not fit the new files, so there is no way back to them.
  database.exec("DELETE FROM edits WHERE subject = 'rules'; DELETE FROM history WHERE subject IN ('rules', 'cells')");
  const insert = database.prepare('INSERT INTO files VALUES (@position, @kind, @name, @sha256, @bytes)');
  rows.forEach((row, position) => insert.run({ position, ...row }));
  if (typeof rules === 'string') database.prepare("INSERT INTO settings VALUES ('rules', ?)").run(rules);
}
