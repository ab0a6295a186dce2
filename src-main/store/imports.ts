// A library's files as a state that its history can go back to. Files that have left wait in `former_files`.
import type Sqlite from 'better-sqlite3';
import { listOf } from '../base/text.ts';
import type { Change, FilesState, RulesEdit } from './edits.ts';
import { putEdit, putSetting, setting } from './rows.ts';

/** Each may keep whole files in the library. */
const UNDOABLE_IMPORTS = 3;

export function filesState(database: Sqlite.Database): FilesState {
  const query = 'SELECT kind, name, sha256 FROM files ORDER BY position';
  const edit = database.prepare<[], string>("SELECT json FROM edits WHERE subject = 'rules'").pluck().get();
  return {
    files: database.prepare<[], FilesState['files'][number]>(query).all(),
    rules: setting(database, 'rules'),
    masks: Number(setting(database, 'masks')) || undefined,
    rulesEdit: edit === undefined ? undefined : (JSON.parse(edit) as RulesEdit),
  };
}

/** `given` has, by hash, the bytes that the library does not hold. A cache keeps no files that leave. */
export function setFiles(
  database: Sqlite.Database,
  { files, rules, masks, rulesEdit }: FilesState,
  given: ReadonlyMap<string, Uint8Array> = new Map(),
  isCache = false,
): void {
  const query =
    'SELECT bytes FROM files WHERE sha256 = @sha256 UNION ALL SELECT bytes FROM former_files WHERE sha256 = @sha256';
  const stored = database.prepare<[{ sha256: string }], Uint8Array>(query).pluck();
  const rows = files.map((file, position) => ({
    ...file,
    position,
    bytes: given.get(file.sha256) ?? stored.get(file),
  }));
  const leaving = 'SELECT sha256, bytes FROM files WHERE sha256 NOT IN (SELECT value FROM json_each(?))';
  const staying = JSON.stringify(files.map(({ sha256 }) => sha256));
  if (isCache) database.exec('DELETE FROM origins');
  else database.prepare(`INSERT OR IGNORE INTO former_files ${leaving}`).run(staying);
  database.exec("DELETE FROM files; DELETE FROM settings WHERE key IN ('rules', 'masks')");
  const insert = database.prepare('INSERT INTO files VALUES (@position, @kind, @name, @sha256, @bytes)');
  for (const row of rows) insert.run(row);
  if (rules !== undefined) putSetting(database, 'rules', rules);
  if (masks !== undefined) putSetting(database, 'masks', String(masks));
  putEdit(database, 'rules', '', rulesEdit ?? null);
}

/** Undoes or redoes one change of an import. A design that has been removed since stays so. */
export function applyToFiles(database: Sqlite.Database, [item, before, after]: Change): void {
  if (item === '') return setFiles(database, after as FilesState);
  const design = { name: item, sha256: before ?? after };
  const run = (statement: string): void => void database.prepare(statement).run(design);
  if (after !== null)
    return run('INSERT OR IGNORE INTO designs SELECT @name, sha256, bytes FROM former_files WHERE sha256 = @sha256');
  run('INSERT OR IGNORE INTO former_files SELECT sha256, bytes FROM designs WHERE name = @name AND sha256 = @sha256');
  run('DELETE FROM designs WHERE name = @name AND sha256 = @sha256');
}

/** Forgets the way back past the oldest imports, and the files that no history leads to. */
export function pruneImports(database: Sqlite.Database): void {
  // Earlier states of a cell need not fit the later files, so they go with the import.
  database.exec(`
    DELETE FROM history WHERE subject IN ('files', 'cells', 'rules') AND position <=
      (SELECT position FROM history WHERE subject = 'files' ORDER BY position DESC LIMIT 1 OFFSET ${UNDOABLE_IMPORTS});
    DELETE FROM former_files WHERE sha256 IN (SELECT sha256 FROM files)
      OR NOT EXISTS (SELECT 1 FROM history WHERE subject = 'files' AND instr(changes, sha256))`);
}

export function importLabel(before: FilesState, after: FilesState, designs: readonly string[]): string {
  // Rules that were set in the workbench take the place of the imported ones, though nobody imports or removes a file.
  const [was, is] = [before, after].map(({ files }) =>
    files.filter(({ kind }) => kind !== 'rules' || !before.rulesEdit),
  );
  const added = is.filter((file) => !was.some(({ sha256 }) => sha256 === file.sha256));
  const imported = [...added.map(({ name }) => name), ...designs];
  const removed = was.map(({ name }) => name).filter((name) => !is.some((file) => file.name === name));
  if (imported.length > 0) return `Import ${listOf(imported)}`;
  return removed.length > 0 ? `Remove ${listOf(removed)}` : 'Change the rules';
}
