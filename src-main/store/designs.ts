// The placed designs that a library keeps, each as the bytes of its DEF.
import { InputError } from '../base/errors.ts';
import { listOf } from '../base/text.ts';
import type { Place } from '../db/moves.ts';
import { NO_ROUTES } from '../db/routes.ts';
import type { Routes } from '../db/routes.ts';
import type { Source } from '../formats/source.ts';
import { EditLog } from './edit-log.ts';
import { refusalOf } from './failures.ts';
import { addOrigins, originOf } from './origins.ts';
import { pruneRuns } from './routes.ts';
import { fileRow, sha256 } from './rows.ts';
import type { FileRow } from './rows.ts';
import type { TrackedConnection } from './tracked-connection.ts';

export interface StoredDesign {
  source: Source;
  /** By instance index: where it stands now, if not as in the file. */
  places: Map<number, Place>;
}

export const designNames = (file: TrackedConnection): string[] =>
  file.rows<{ name: string }>('SELECT name FROM designs ORDER BY rowid').map(({ name }) => name);

export const designHash = (file: TrackedConnection, name: string): string | undefined =>
  file.rows<{ sha256: string }>('SELECT sha256 FROM designs WHERE name = ?', name).at(0)?.sha256;

export function readDesign(file: TrackedConnection, name: string): StoredDesign {
  const row = file.rows<FileRow>('SELECT name, sha256, bytes FROM designs WHERE name = ?', name).at(0);
  if (!row) {
    const names = designNames(file);
    const remedy = names.length > 0 ? `It has ${listOf(names)}.` : 'Open a DEF in the workbench first.';
    throw new InputError(file.path, `the library has no design "${name}".`, remedy);
  }
  if (sha256(row.bytes) !== row.sha256)
    throw new InputError(file.path, `its copy of ${name} is damaged.`, 'Remove the design, and open its DEF again.');
  return { source: { name, bytes: row.bytes }, places: readPlaces(file, name) };
}

export function readPlaces(file: TrackedConnection, name: string): StoredDesign['places'] {
  const edits = new EditLog(file).edits<Place>(`design:${name}`);
  return new Map([...edits].map(([item, place]) => [Number(item), place]));
}

export const readRoutes = (file: TrackedConnection, name: string): Routes =>
  new EditLog(file).edits<Routes>(`routes:${name}`).get('') ?? NO_ROUTES;

/** Returns its name in the library. A file that is there already keeps its edits; another of that name gets a number. */
export function addDesign(file: TrackedConnection, source: Source): string {
  const { name, bytes, sha256: hash } = fileRow(source);
  const known = file.rows<{ name: string }>('SELECT name FROM designs WHERE sha256 = ?', hash).at(0);
  if (known) {
    refusalOf(() => addOrigins(file, [originOf(source)]));
    return known.name;
  }
  return file.change((database) => {
    const taken = designNames(file);
    let free = name;
    for (let number = 2; taken.includes(free); number++) free = `${name} (${number})`;
    database.prepare('INSERT INTO designs VALUES (?, ?, ?)').run(free, hash, bytes);
    addOrigins(file, [originOf(source)]);
    return free;
  });
}

export function removeDesign(file: TrackedConnection, name: string): void {
  file.change((database) => {
    database.prepare('DELETE FROM designs WHERE name = ?').run(name);
    for (const table of ['edits', 'history'])
      database.prepare(`DELETE FROM ${table} WHERE subject IN (?, ?)`).run(`design:${name}`, `routes:${name}`);
    pruneRuns(database, `routes:${name}`);
  });
}
