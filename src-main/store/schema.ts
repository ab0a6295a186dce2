/** "SWLB", in the SQLite header. */
export const APPLICATION_ID = 0x53574c42;

/** Entry n takes a library from format version n to n + 1. A released entry never changes. */
export const MIGRATIONS: readonly string[] = [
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
];

export const FORMAT_VERSION = MIGRATIONS.length;
