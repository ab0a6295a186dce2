// A library: the imported files' bytes, the choice of rules, edits, and cached results.
import type Sqlite from 'better-sqlite3';
import type { CellEdit } from '../db/edit.ts';
import type { Waiver } from '../db/verdict.ts';
import type { Source } from '../formats/source.ts';
import { addDesign, designNames } from './designs.ts';
import { EditLog } from './edit-log.ts';
import { rulesOfEdit } from './edits.ts';
import type { Change, RulesEdit } from './edits.ts';
import { damaged } from './failures.ts';
import { filesState, importLabel, setFiles } from './imports.ts';
import { addOrigins, newOrigins, originOf } from './origins.ts';
import type { Origin } from './origins.ts';
import { addResults } from './results.ts';
import type { StoredResult } from './results.ts';
import { fileRow, putSetting, setting, sha256 } from './rows.ts';
import type { FileRow } from './rows.ts';
import { TrackedConnection } from './tracked-connection.ts';
import { readWaiverEdits } from './waivers.ts';

/** What a library is made from. */
export interface Inputs {
  lef: Source[];
  gds: Source[];
  /** "auto", a preset's name, or a file. */
  rules: string | Source;
  /** The pin layer's number of masks, in place of that of the `rules`. */
  masks?: number;
  layerMap?: Source;
  /** By cell name. They are stored by `EditLog`, and outlast new files. */
  edits?: ReadonlyMap<string, CellEdit>;
  /** These too. */
  storedWaivers?: readonly Waiver[];
}

export interface StoredFile {
  kind: 'lef' | 'gds' | 'rules' | 'layer-map';
  name: string;
  size: number;
}

type InputRow = FileRow & { kind: string };

const INTACT_RESULT = 'FROM results WHERE key = ? AND checksum = checksum(key, json)';

export class LibraryFile extends TrackedConnection {
  /** Undefined until something has been imported. */
  inputs(): Inputs | undefined {
    return this.read((database) => {
      const rows = database.prepare<[], InputRow>('SELECT * FROM files ORDER BY position').all();
      if (rows.length === 0) return undefined;
      const changed = rows.find((row) => sha256(row.bytes) !== row.sha256);
      if (changed) throw damaged(this.path, `its copy of ${changed.name} has changed`);
      const of = (kind: string): Source[] =>
        rows.filter((row) => row.kind === kind).map(({ name, bytes }) => ({ name, bytes }));
      const log = new EditLog(this);
      const edited = log.edits<RulesEdit>('rules').get('');
      const { masks } = filesState(database);
      const storedWaivers = readWaiverEdits(log);
      return {
        lef: of('lef'),
        gds: of('gds'),
        rules: edited ? rulesOfEdit(edited) : (of('rules').at(0) ?? setting(database, 'rules') ?? 'auto'),
        ...(masks && !edited && { masks }),
        layerMap: of('layer-map').at(0),
        edits: log.edits<CellEdit>('cells'),
        ...(storedWaivers.length > 0 && { storedWaivers }),
      };
    });
  }

  /** Without a rules file that other rules have taken the place of. */
  storedFiles(): StoredFile[] {
    const query = `SELECT kind, name, length(bytes) AS size FROM files
                   WHERE kind <> 'rules' OR NOT EXISTS (SELECT 1 FROM edits WHERE subject = 'rules') ORDER BY position`;
    return this.rows<StoredFile>(query);
  }

  /** Whether these are its files and rules. */
  holds(inputs: Inputs): boolean {
    const stored = this.inputs();
    return stored !== undefined && fingerprint(stored) === fingerprint(inputs);
  }

  /** Whether it holds anything that its files could not give again: edits, their history, or designs. */
  hasWork(): boolean {
    const query = 'SELECT 1 FROM edits UNION ALL SELECT 1 FROM history UNION ALL SELECT 1 FROM designs LIMIT 1';
    return this.rows(query).length > 0;
  }

  /** Whether a run has made it beside its outputs, and nobody has given it files of their own since. */
  isCache(): boolean {
    return this.read((database) => setting(database, 'cache')) !== undefined;
  }

  /** A damaged one counts as missing. */
  result(key: string): unknown {
    const json = this.rows<{ json: string }>(`SELECT json ${INTACT_RESULT}`, key).at(0)?.json;
    return json && JSON.parse(json);
  }

  hasResult(key: string): boolean {
    return this.rows(`SELECT 1 ${INTACT_RESULT}`, key).length > 0;
  }

  /**
   * Stores new inputs, if given, with the `designs` that come along, and adds the results: all of it or none. Unless the
   * library `isCache`, that is a command that can be undone.
   */
  save(
    inputs: Inputs | undefined,
    results: readonly StoredResult[],
    { designs = [], isCache = false }: { designs?: readonly Source[]; isCache?: boolean } = {},
  ): void {
    const isNew = inputs && !this.holds(inputs);
    // A cache lies among the outputs, which may be handed on, so it keeps no paths.
    const origins = (inputs ? originsOf(inputs) : []).map((origin) => (isCache ? { sha256: origin.sha256 } : origin));
    const isCacheChanged = inputs !== undefined && isCache !== this.isCache();
    if (!isNew && !isCacheChanged && results.length + newOrigins(this, origins).length + designs.length === 0) return;
    this.write((database) => {
      // Another process may have stored just these meanwhile, as the jobs of a batch do.
      const isStillNew = isNew && (this.isCurrent() || !this.holds(inputs));
      this.importFiles(database, isStillNew ? inputs : undefined, designs, isCache);
      if (inputs && isCache) putSetting(database, 'cache', 'yes');
      else if (inputs) database.exec("DELETE FROM settings WHERE key = 'cache'");
      addOrigins(this, origins);
      addResults(database, results);
    });
  }

  private importFiles(
    database: Sqlite.Database,
    inputs: Inputs | undefined,
    designs: readonly Source[],
    isCache: boolean,
  ): void {
    const [before, known] = [filesState(database), designNames(this)];
    if (inputs) this.change(() => replaceInputs(database, inputs, isCache));
    const after = filesState(database);
    const changes: Change[] = inputs ? [['', before, after]] : [];
    const added = new Map(designs.map((source) => [addDesign(this, source), sha256(source.bytes)]));
    for (const name of known) added.delete(name);
    for (const [name, hash] of added) changes.push([name, null, hash]);
    if (changes.length === 0 || before.files.length === 0 || isCache) return;
    const label = importLabel(before, after, [...added.keys()]);
    new EditLog(this).record(database, { label, subject: 'files', changes });
  }
}

export const withRulesEdit = (inputs: Inputs, rules: RulesEdit | undefined): Inputs =>
  rules ? { ...inputs, rules: rulesOfEdit(rules), masks: undefined } : inputs;

export function sourcesByKind({ lef, gds, rules, layerMap }: Inputs): [kind: string, source: Source][] {
  const kinds = { lef, gds, rules: typeof rules === 'string' ? [] : [rules], 'layer-map': layerMap ? [layerMap] : [] };
  return Object.entries(kinds).flatMap(([kind, sources]) => sources.map((source): [string, Source] => [kind, source]));
}

export const originsOf = (inputs: Inputs): Origin[] => sourcesByKind(inputs).map(([, source]) => originOf(source));

/** Equal for inputs with the same files and rules. */
export const fingerprint = (inputs: Inputs): string =>
  JSON.stringify([
    typeof inputs.rules === 'string' && inputs.rules,
    sourcesByKind(inputs).map(([kind, { name, bytes }]) => [kind, name, sha256(bytes)]),
    ...(inputs.masks ? [inputs.masks] : []),
  ]);

function replaceInputs(database: Sqlite.Database, inputs: Inputs, isCache: boolean): void {
  const rows = sourcesByKind(inputs).map(([kind, source]) => ({ kind, ...fileRow(source) }));
  const files = rows.map(({ kind, name, sha256 }) => ({ kind, name, sha256 }));
  const rules = typeof inputs.rules === 'string' ? inputs.rules : undefined;
  setFiles(
    database,
    { files, rules, masks: inputs.masks },
    new Map(rows.map(({ sha256, bytes }) => [sha256, bytes])),
    isCache,
  );
}
