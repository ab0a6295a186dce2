// What a folder holds, read with as little of Sidewall as will do.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OutputFolder } from '../../../src-main/runtime/outputs/folder.ts';
import { LibraryFile } from '../../../src-main/store/library-file.ts';
import { loadSqlite } from '../../../src-main/store/sqlite.ts';

export const PENDING = 'UNFINISHED-OUTPUTS';

export function withSql(library, work) {
  const database = new (loadSqlite())(library);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** Every row of every table, by table. */
export const rowsOf = (library) =>
  withSql(library, (database) => {
    const tables = database.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
    return Object.fromEntries(tables.map((table) => [table, database.prepare(`SELECT * FROM ${table}`).all()]));
  });

/** All that cannot be computed again, once Sidewall has opened the library. Throws unless it is whole. */
export function workIn(library) {
  if (!existsSync(library)) return undefined;
  const file = new LibraryFile(library);
  try {
    assert(file.inputs(), 'the library is empty');
  } finally {
    file.close();
  }
  assert.equal(
    withSql(library, (database) => database.pragma('integrity_check', { simple: true })),
    'ok',
  );
  const { results, ...work } = rowsOf(library);
  for (const { json } of results) JSON.parse(json);
  return work;
}

export const filesIn = (folder) =>
  Object.fromEntries(
    (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [])
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, readFileSync(join(folder, name), 'latin1')]),
  );

const namesUnder = (folder) => readdirSync(folder, { recursive: true });

/** Drafts and unfinished sets of outputs. */
export const litterIn = (folder) => namesUnder(folder).filter((name) => /\.sidewall-|UNFINISHED/.test(name));

export const hasJournal = (folder) => namesUnder(folder).some((name) => name.endsWith('-journal'));

export const writeSet = (out, files, inputs = []) =>
  new OutputFolder({ out, kind: 'library', replace: false, inputs, origins: [] }).write(files, {});
