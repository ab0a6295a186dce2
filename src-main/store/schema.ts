// The library's tables in each format version, and the way from one version to the next.
import type Sqlite from 'better-sqlite3';
import { InputError } from '../base/errors.ts';
import { damaged, notALibrary } from './failures.ts';
import { withChecksums } from './rows.ts';
import { loadSqlite } from './sqlite.ts';

/** "SWLB", in the SQLite header. */
const APPLICATION_ID = 0x53574c42;

/** Entry n takes a library from format version n to n + 1. A released entry never changes. */
const MIGRATIONS: readonly string[] = [
  `CREATE TABLE files (
     position INTEGER PRIMARY KEY,
     kind     TEXT NOT NULL,
     name     TEXT NOT NULL,
     sha256   TEXT NOT NULL,
     bytes    BLOB NOT NULL
   ) STRICT;
   CREATE TABLE settings (
     key   TEXT PRIMARY KEY,
     value TEXT NOT NULL
   ) STRICT;
   CREATE TABLE results (
     key  TEXT PRIMARY KEY,
     task TEXT NOT NULL,
     json TEXT NOT NULL
   ) STRICT;`,
  `CREATE TABLE designs (
     name   TEXT PRIMARY KEY,
     sha256 TEXT NOT NULL,
     bytes  BLOB NOT NULL
   ) STRICT;
   CREATE TABLE edits (
     subject TEXT NOT NULL,
     item    TEXT NOT NULL,
     json    TEXT NOT NULL,
     PRIMARY KEY (subject, item)
   ) STRICT, WITHOUT ROWID;
   CREATE TABLE history (
     position INTEGER PRIMARY KEY,
     label    TEXT NOT NULL,
     undone   INTEGER NOT NULL,
     subject  TEXT NOT NULL,
     changes  TEXT NOT NULL
   ) STRICT;`,
  `CREATE TABLE templates (
     cell  TEXT NOT NULL,
     layer TEXT NOT NULL,
     json  TEXT NOT NULL,
     PRIMARY KEY (cell, layer)
   ) STRICT;`,
  `ALTER TABLE edits     ADD COLUMN checksum TEXT NOT NULL DEFAULT '';
   ALTER TABLE history   ADD COLUMN checksum TEXT NOT NULL DEFAULT '';
   ALTER TABLE templates ADD COLUMN checksum TEXT NOT NULL DEFAULT '';
   ALTER TABLE results   ADD COLUMN checksum TEXT NOT NULL DEFAULT '';
   UPDATE edits     SET checksum = checksum(subject, item, json);
   UPDATE history   SET checksum = checksum(label, subject, changes);
   UPDATE templates SET checksum = checksum(cell, layer, json);
   CREATE TABLE former_files (
     sha256 TEXT PRIMARY KEY,
     bytes  BLOB NOT NULL
   ) STRICT;
   CREATE TABLE origins (
     sha256 TEXT NOT NULL,
     path   TEXT NOT NULL,
     PRIMARY KEY (sha256, path)
   ) STRICT, WITHOUT ROWID;
   INSERT INTO origins SELECT sha256, '' FROM files UNION SELECT sha256, '' FROM designs;`,
  `CREATE TABLE runs (
     sha256 TEXT PRIMARY KEY,
     bytes  BLOB NOT NULL
   ) STRICT;`,
  '-- The edits may hold waivers, which an older Sidewall would leave out of its exports.',
];

export const FORMAT_VERSION = MIGRATIONS.length;

const pragma = (database: Sqlite.Database, name: string): unknown => database.pragma(name, { simple: true });

/** 0 for an empty database. Refuses another program's, and a newer Sidewall's. */
export function versionOf(database: Sqlite.Database, path: string): number {
  const version = pragma(database, 'user_version') as number;
  if (pragma(database, 'application_id') !== APPLICATION_ID) {
    if (version === 0 && pragma(database, 'schema_version') === 0) return 0;
    throw notALibrary(path);
  }
  if (version < 1) throw damaged(path, `it has format version ${version}`);
  if (version <= FORMAT_VERSION) return version;
  throw new InputError(
    path,
    `this library has format version ${version}, and this Sidewall reads up to ${FORMAT_VERSION}.`,
    'Update Sidewall to open it. The file has not been changed.',
  );
}

/** Returns the format version, if the pages are sound and the tables are those of that version. */
export function verify(database: Sqlite.Database, path: string): number {
  const version = versionOf(database, path);
  if (pragma(database, 'quick_check(1)') !== 'ok') throw damaged(path);
  const model = withChecksums(new (loadSqlite())(':memory:')).exec(MIGRATIONS.slice(0, version).join('\n'));
  const [expected, found] = [columnsOf(model), columnsOf(database)];
  model.close();
  const odd = [...expected.keys()].find((table) => found.get(table) !== expected.get(table));
  if (odd) throw damaged(path, `its table "${odd}" is missing or altered`);
  if (database.prepare("SELECT 1 FROM sqlite_schema WHERE type = 'trigger'").get())
    throw damaged(path, 'another program has added a trigger to it');
  return version;
}

function columnsOf(database: Sqlite.Database): Map<string, string> {
  const query = `SELECT s.name, (SELECT group_concat(name) FROM pragma_table_info(s.name))
                 FROM sqlite_schema s WHERE type = 'table' AND rootpage > 0`;
  return new Map(database.prepare<[], [string, string]>(query).raw().all());
}

/** Within a transaction, so that a library is never between two versions. */
export function migrate(database: Sqlite.Database, path: string): void {
  const version = versionOf(database, path);
  if (version === FORMAT_VERSION) return;
  for (const step of MIGRATIONS.slice(version)) database.exec(step);
  database.pragma(`application_id = ${APPLICATION_ID}`);
  database.pragma(`user_version = ${FORMAT_VERSION}`);
}
