// A library that is open: its file, its cells as they are now, and the commands that change them.
import { existsSync } from 'node:fs';
import { once, remember } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import type { Cell } from '../../db/cell.ts';
import {
  applyEdit,
  editableLayers,
  editAfter,
  editBoxes,
  editFits,
  importedBoxes,
  isEmptyEdit,
  NO_EDIT,
} from '../../db/edit.ts';
import type { Box, CellEdit } from '../../db/edit.ts';
import { rowSite } from '../../db/library.ts';
import type { Place } from '../../db/moves.ts';
import { NO_ROUTES } from '../../db/routes.ts';
import type { Routes } from '../../db/routes.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import type { Waiver } from '../../db/verdict.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import { rulesToJson } from '../../formats/rules/schema.ts';
import type { Source } from '../../formats/source.ts';
import { designNames } from '../../store/designs.ts';
import { EditLog } from '../../store/edit-log.ts';
import type { Command, History } from '../../store/edit-log.ts';
import type { Change, RulesEdit } from '../../store/edits.ts';
import { refusalOf } from '../../store/failures.ts';
import { LibraryFile, withRulesEdit } from '../../store/library-file.ts';
import { addOrigins, originOf, readOrigins } from '../../store/origins.ts';
import type { Origin } from '../../store/origins.ts';
import type { StoredResult } from '../../store/results.ts';
import { readWaiverEdits } from '../../store/waivers.ts';
import type { JobContext } from '../jobs/context.ts';
import { Jobs } from '../jobs/jobs.ts';
import type { Pool } from '../jobs/pool.ts';
import { editedCells } from '../library/edited.ts';
import { loadImported, loadLibrary } from '../library/load.ts';
import type { LoadedLibrary } from '../library/loaded.ts';
import { modelToStore, storedModel } from '../library/stored-model.ts';
import type { LibraryModel } from '../library/stored-model.ts';
import type { LibraryView, Update } from './views.ts';

/** The library under one deck, at one moment. It never changes, so a job can keep it while the user goes on. */
export interface Snapshot {
  /** Without the edits. */
  imported: LibraryModel;
  /** The GDSII as imported, which is read when it is first needed. */
  layouts: () => Layouts | undefined;
  edits: ReadonlyMap<string, CellEdit>;
  cells: readonly Cell[];
  rules: Rules;
}

export class OpenLibrary {
  readonly file: LibraryFile;
  readonly log: EditLog;
  now: Snapshot;
  /** The key of what the tools hold in memory for this library. A change of files replaces it, so they start afresh. */
  stateKey = {};
  private readonly loadedAt = new WeakMap<Snapshot, LoadedLibrary>();
  /** The files that the user has given since it was opened. A read-only library cannot store them. */
  private readonly given: Origin[] = [];
  private readonly closing = new AbortController();

  constructor(path: string) {
    if (!existsSync(path)) throw new InputError(path, 'cannot open it: there is no such file.', 'Check the path.');
    this.file = new LibraryFile(path);
    this.log = new EditLog(this.file);
    try {
      this.now = this.load();
    } catch (error) {
      this.file.close();
      throw error;
    }
  }

  view(): LibraryView {
    const { files, notes, deck, library } = this.now.imported;
    return {
      ...library,
      path: this.file.path,
      state: this.file.state,
      files,
      stored: this.file.storedFiles(),
      notes,
      deck,
      rulesJson: rulesToJson(deck.rules),
      site: rowSite(library),
      edits: [...this.now.edits],
      designs: designNames(this.file),
      waivers: this.waivers,
      history: this.log.history(),
    };
  }

  get waivers(): Waiver[] {
    return readWaiverEdits(this.log);
  }

  /** The library as its file has it, or as it would be under other rules. */
  load(rules?: RulesEdit): Snapshot {
    const inputs = this.file.inputs();
    if (!inputs) throw new InputError(this.file.path, 'the file is empty (0 bytes).', 'Import LEF into a new library.');
    const chosen = withRulesEdit(inputs, rules);
    const read = once(() => loadImported(chosen));
    const stored = storedModel(this.file, chosen);
    const imported = stored ?? read();
    if (!rules && !stored) this.keep(modelToStore(this.file, chosen, imported));
    const edits = new Map(inputs.edits);
    const layouts = (): Layouts | undefined => read().layouts;
    const edited = editedCells(imported, edits, { layouts });
    const cells = imported.library.cells.map((cell) => edited.get(cell.name) ?? cell);
    return { imported, layouts, edits, cells, rules: imported.deck.rules };
  }

  /** The files with the edits, as the commands read them. */
  loaded(): LoadedLibrary {
    return remember(this.loadedAt, this.now, () => loadLibrary(this.file.inputs()!));
  }

  /** Records that the user has given this file to work with, so that no output replaces it. */
  note(source: Source): Source {
    this.noteOrigins([originOf(source)]);
    return source;
  }

  noteOrigins(origins: readonly Origin[]): void {
    this.given.push(...origins);
    refusalOf(() => addOrigins(this.file, origins));
  }

  origins(): Origin[] {
    return [...readOrigins(this.file), ...this.given];
  }

  indexOf(name: string): number {
    const index = this.now.cells.findIndex((cell) => cell.name === name);
    if (index < 0) throw new InputError(this.file.path, `the library has no cell "${name}".`);
    return index;
  }

  /** A cell with an edit in place of its own: one that the user is still making. */
  draft(name: string, edit: CellEdit | undefined): Cell {
    const index = this.indexOf(name);
    return edit ? applyEdit(this.now.imported.library.cells[index], edit) : this.now.cells[index];
  }

  /** `change` is given the boxes that each cell has now. */
  editCells(label: string, names: readonly string[], change: (boxes: Box[], name: string) => CellEdit): Update {
    const changes = names.flatMap((name): Change[] => {
      const imported = this.now.imported.library.cells[this.indexOf(name)];
      const layers = editableLayers(imported, ruleLayers(this.now.rules));
      const before = this.now.edits.get(name);
      const boxes = editBoxes(importedBoxes(imported, layers, before), before ?? NO_EDIT);
      const step = change(boxes, name);
      if (!editFits(imported, boxes, step))
        throw new InputError(name, 'the cell has been changed in another window.', 'Open the library again.');
      const after = editAfter(imported, layers, before, step);
      return isEmptyEdit(step) ? [] : [[name, before ?? null, isEmptyEdit(after) ? null : after]];
    });
    return this.commit({ label, subject: 'cells', changes });
  }

  setRules(label: string, rules: RulesEdit): Update {
    return this.commit({ label, subject: 'rules', changes: [['', this.log.edits('rules').get('') ?? null, rules]] });
  }

  commit(command: Command): Update {
    if (command.changes.length === 0) return { history: this.log.history() };
    const next = this.snapshotAfter(command);
    this.log.commit(command);
    return this.follow(command, next);
  }

  step(way: keyof History): Update {
    // Files that this Sidewall no longer reads must not come back, nor an edit that no longer fits.
    let next = this.now;
    const command = this.log.step(way, (stepped) => (next = this.snapshotAfter(stepped)));
    return command ? this.follow(command, next) : { history: this.log.history() };
  }

  /** Runs tasks with the stored results. With `keep`, what is computed is stored, even if the job is then cancelled. */
  async withJobs<T>(pool: Pool, context: JobContext, keep: boolean, work: (jobs: Jobs) => Promise<T>): Promise<T> {
    const jobs = new Jobs({ ...this.whileOpen(context), pool, stored: (key) => this.file.result(key) });
    try {
      return await work(jobs);
    } finally {
      if (keep && !this.closing.signal.aborted) this.keep(jobs.fresh);
    }
  }

  /** For a job that stops when the library is closed. */
  whileOpen(context: JobContext): JobContext {
    const closing = this.closing.signal;
    return { ...context, signal: context.signal ? AbortSignal.any([context.signal, closing]) : closing };
  }

  /** Its jobs fail with `reason`, or else are cancelled. */
  close(reason?: Error): void {
    this.closing.abort(reason);
    this.file.close();
  }

  /** A library that cannot be written can still be looked at. */
  private keep(results: readonly StoredResult[]): void {
    refusalOf(() => this.file.save(undefined, results));
  }

  /** It throws if the command leaves no library. A change of files must be in the file already. */
  private snapshotAfter({ subject, changes }: Command): Snapshot {
    if (subject === 'files') return this.load();
    if (subject === 'rules') return this.load((changes[0][2] as RulesEdit | null) ?? undefined);
    if (subject !== 'cells') return this.now;
    const { imported, layouts } = this.now;
    const changed = new Map(changes.map(([name, , after]) => [name, (after as CellEdit | null) ?? NO_EDIT]));
    const edited = editedCells(imported, changed, { layouts });
    const edits = new Map([...new Map([...this.now.edits, ...changed])].filter(([, edit]) => edit !== NO_EDIT));
    const cells = this.now.cells.map((cell, i) =>
      changed.has(cell.name) ? (edited.get(cell.name) ?? imported.library.cells[i]) : cell,
    );
    return { ...this.now, edits, cells };
  }

  /** Follows a command that the file has taken, and says what it changed. */
  private follow({ label, subject, changes }: Command, next: Snapshot): Update {
    this.now = next;
    const update = { label, history: this.log.history() };
    if (subject === 'cells')
      return { ...update, cells: changes.map(([name, , after]) => [name, after as CellEdit | null]) };
    if (subject === 'rules') {
      this.keep(modelToStore(this.file, this.file.inputs()!, next.imported));
      return { ...update, library: this.view() };
    }
    if (subject === 'waivers') return { ...update, waivers: this.waivers };
    if (subject === 'files') {
      this.stateKey = {};
      return { ...update, reopened: this.view() };
    }
    if (subject.startsWith('routes:')) {
      const now = (changes[0][2] as Routes | null) ?? NO_ROUTES;
      return { ...update, routes: { design: subject.replace(/^routes:/, ''), now } };
    }
    const moves = changes.map(([item, , after]) => [Number(item), after as Place | null] as const);
    return { ...update, design: { name: subject.replace(/^design:/, ''), moves } };
  }
}
