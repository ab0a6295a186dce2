// The open library as the renderer knows it. It changes only when the store has confirmed a command.
import type { z } from 'zod';
import { groupBy, remember } from '../../src-main/base/collections.ts';
import type { Outcome } from '../../src-main/base/errors.ts';
import { viewerOf } from '../../src-main/base/viewer.ts';
import type { Cell } from '../../src-main/db/cell.ts';
import { applyEdit, editableLayers, editBoxes, editKey, importedBoxes, NO_EDIT } from '../../src-main/db/edit.ts';
import type { Box, CellEdit } from '../../src-main/db/edit.ts';
import { paintCandidate } from '../../src-main/db/paint.ts';
import { ruleLayers } from '../../src-main/db/rules.ts';
import type { Rules } from '../../src-main/db/rules.ts';
import { isLimit } from '../../src-main/db/violation.ts';
import type { LibraryView, Update } from '../../src-main/runtime/workbench/views.ts';
import type { Analysis, CellResults } from '../../src-main/tools/prepare/workbench/results.ts';
import { call, cancellation, isCancelled, isOutdated, messageOf, NoAnswer } from './backend.ts';
import type { ArgumentsOf, OperationName, ResultOf } from './backend.ts';
import { jobs } from './jobs.svelte.ts';
import { Kept } from './kept.svelte.ts';
import { notices } from './notices.svelte.ts';
import { baseName } from './text.ts';

type Arguments<Name extends OperationName> = Omit<ArgumentsOf<Name>, 'library' | 'viewer'>;

type Judgement = ResultOf<'judge'>;

/** A cell with all that is known of it. */
export interface Entry extends Partial<CellResults> {
  index: number;
  name: string;
  imported: Cell;
  edit?: CellEdit;
  cell: Cell;
  /** Its results are of the cell as it is now. */
  fresh: boolean;
}

/** The library is analysed again once the user has paused for this long. */
const PAUSE_MS = 500;

const WINDOW = crypto.randomUUID();

export class LibraryState {
  view: LibraryView;
  history: LibraryView['history'];
  designs: string[];
  waivers: LibraryView['waivers'];
  analysis = $state.raw<Analysis>();
  /** Why there is no analysis of the cells as they are, and none under way. */
  halted = $state<string>();
  /** What became of the last command. The library shows it only if it is saved. */
  lastCommand = $state<'saved' | 'refused' | 'unanswered'>('saved');
  /** The store has refused a call, since it holds more than is shown here. Each refusal is another object. */
  behind = $state.raw<{ wasCutOff: boolean }>();
  onUpdate: (update: Update) => void = () => {};
  /** The state in which the library was read. Undefined once an answer is lost, so that every call is refused. */
  private since: string | undefined;
  private readonly closing = new AbortController();
  private edits: ReadonlyMap<string, CellEdit>;
  private cells: readonly Cell[];
  private analysed = $state.raw<readonly Cell[]>([]);
  private lastJudged = $state.raw<{ of: readonly Cell[]; outcome: Outcome<Judgement> }>();
  private readonly known = new WeakMap<Cell, Entry>();
  private readonly keptValues = new Map<string, unknown>();
  private unsaved = $state(0);
  private commands: Promise<unknown> = Promise.resolve();
  private analysing: AbortController | undefined;
  private timer: number | undefined;

  /** An entry stays the same object until something in it changes, so that an edit redraws one row. */
  readonly entries: Entry[] = $derived.by(() =>
    this.cells.map((cell, index) => {
      const known = this.known.get(cell);
      const results = this.analysis?.cells[index];
      const fresh = this.analysed[index] === cell;
      if (known && known.fresh === fresh && known.access === results?.access) return known;
      const { name } = cell;
      const [imported, edit] = [this.view.cells[index], this.edits.get(name)];
      const entry = { ...results, index, name, imported, edit, cell, fresh };
      this.known.set(cell, entry);
      return entry;
    }),
  );

  /** The cells on the masks that they would be exported with, as of the last analysis. */
  readonly painted: Cell[] = $derived.by(() =>
    this.analysed.map((cell, i) => {
      const coloring = this.analysis!.cells[i].coloring.value;
      return coloring ? paintCandidate(cell, coloring, this.rules) : cell;
    }),
  );

  /** The verdict on the cells as they are now, or why there is none. Undefined until they have been checked. */
  readonly judged: Outcome<Judgement> | undefined = $derived.by(() =>
    this.lastJudged?.of === this.cells ? this.lastJudged.outcome : undefined,
  );

  /** By cell name, as far as they are known. The limits come last. */
  readonly violations: Map<string, Judgement['violations']> = $derived.by(() => {
    const { cells } = this;
    const { of = [], outcome } = this.lastJudged ?? {};
    const unchanged = new Set(of.flatMap((cell, i) => (cell === cells[i] ? cell.name : [])));
    const { violations = [], limits = [] } = outcome?.value ?? {};
    const holding = [...violations, ...limits].filter(({ cell }) => unchanged.has(cell));
    return groupBy(holding, ({ cell }) => cell);
  });

  constructor(view: LibraryView) {
    this.view = $state.raw(view);
    this.since = view.state;
    this.history = $state.raw(view.history);
    this.designs = $state.raw(view.designs);
    this.waivers = $state.raw(view.waivers);
    this.edits = $state.raw(new Map(view.edits));
    this.cells = $state.raw(editedCells(view));
    void this.analyse();
  }

  get rules(): Rules {
    return this.view.deck.rules;
  }

  get name(): string {
    return baseName(this.view.path);
  }

  get hasGds(): boolean {
    return this.view.cells.some(({ layout }) => layout);
  }

  get isSaving(): boolean {
    return this.unsaved > 0;
  }

  get isAnalysed(): boolean {
    return this.analysed === this.cells;
  }

  /** Whether the cell has a violation that is no mere limit. */
  isUnfit(name: string): boolean {
    return !!this.violations.get(name)?.some((violation) => !isLimit(violation));
  }

  entry(name: string | undefined): Entry | undefined {
    return this.entries.find((entry) => entry.name === name);
  }

  /** The imported cell's boxes, with the contacts that its edit removes. */
  original({ imported, edit }: Pick<Entry, 'imported' | 'edit'>): Box[] {
    return importedBoxes(imported, editableLayers(imported, ruleLayers(this.rules)), edit);
  }

  boxes(entry: Pick<Entry, 'imported' | 'edit'>): Box[] {
    return editBoxes(this.original(entry), entry.edit ?? NO_EDIT);
  }

  /** A value of this library's in this window, by a name such as "masks.settings". One name gives one object. */
  kept<T>(name: string, schema: z.ZodType<T>, initial: NoInfer<T>): Kept<T> {
    return remember(this.keptValues, name, () => new Kept(`${name} ${this.view.path}`, schema, initial)) as Kept<T>;
  }

  ask<Name extends OperationName>(name: Name, args: Arguments<Name>): Promise<ResultOf<Name>> {
    return this.closing.signal.aborted ? Promise.reject(cancellation()) : this.send(name, args);
  }

  job<Name extends OperationName>(
    title: string,
    name: Name,
    args: Arguments<Name>,
    signal?: AbortSignal,
  ): Promise<ResultOf<Name>> {
    return this.heeding(jobs.run(title, name, this.addressed(args), signal, this.closing.signal));
  }

  /** Commands reach the store in the order in which they are given. Undefined if it refuses. */
  command(send: () => Promise<Update>): Promise<Update | undefined> {
    this.unsaved++;
    const done = this.commands
      .then(send)
      .then((update) => this.take(update))
      .catch((error) => this.refused(error))
      .finally(() => this.unsaved--);
    this.commands = done;
    return done;
  }

  /** A command that is one short call. It is sent even if the library is closed while it waits its turn. */
  change<Name extends OperationName>(name: Name, args: Arguments<Name>): Promise<Update | undefined> {
    return this.command(() => this.send(name, args) as Promise<Update>);
  }

  async saved(): Promise<void> {
    await this.commands;
  }

  async analyse(): Promise<void> {
    if (this.analysing) return;
    const { view } = this;
    const { signal } = (this.analysing = new AbortController());
    this.halted = undefined;
    try {
      const analysis = await this.job('Analysing the library', 'analyse', {}, signal);
      // A change of rules that overtook the call shows as another view, once it is confirmed.
      await this.saved();
      if (view === this.view) [this.analysis, this.analysed] = [analysis, this.cellsWith(new Map(analysis.edits))];
    } catch (error) {
      if (!signal.aborted) this.halted = isCancelled(error) ? 'The analysis was cancelled.' : messageOf(error);
    }
    if (signal.aborted) return;
    this.analysing = undefined;
    if (!this.halted && !this.isAnalysed) this.analyseSoon();
  }

  async judge(signal?: AbortSignal): Promise<void> {
    const { cells } = this;
    const outcome = await this.job('Checking the library', 'judge', {}, signal).then(
      (value) => ({ value }),
      (error) => ({ error: isCancelled(error) ? 'The check was cancelled.' : messageOf(error) }),
    );
    // An edit that overtook the call shows as other cells, once it is confirmed.
    await this.saved();
    if (!signal?.aborted) this.lastJudged = { of: cells, outcome };
  }

  /** Finds out whether the library is `behind`. */
  async lookForChanges(): Promise<void> {
    await call('keepUp', this.addressed<'keepUp'>({})).catch((error) => isOutdated(error) && this.heed(error));
  }

  /** Cancels its jobs. */
  close(): void {
    this.closing.abort();
    this.stopAnalysis();
  }

  /** Tells the store that this window no longer needs the library. */
  async leave(): Promise<void> {
    await this.saved();
    await call('close', this.addressed<'close'>({})).catch(notices.fail);
  }

  private send<Name extends OperationName>(name: Name, args: Arguments<Name>): Promise<ResultOf<Name>> {
    return this.heeding(call(name, this.addressed(args)));
  }

  private heeding<T>(answer: Promise<T>): Promise<T> {
    answer.catch((error) => this.heed(error));
    return answer;
  }

  private heed(error: unknown): void {
    if (error instanceof NoAnswer) this.since = undefined;
    if (isOutdated(error)) this.behind = { wasCutOff: this.since === undefined };
  }

  private refused(error: unknown): undefined {
    if (!isCancelled(error)) this.lastCommand = error instanceof NoAnswer ? 'unanswered' : 'refused';
    if (!isOutdated(error)) return notices.fail(error);
    notices.tell('Your last change was not made: this window was behind the library. Make it again.', 'bad');
  }

  private stopAnalysis(): void {
    clearTimeout(this.timer);
    this.analysing?.abort();
    this.analysing = undefined;
  }

  private addressed<Name extends OperationName>(args: Arguments<Name>): ArgumentsOf<Name> {
    return { ...args, library: this.view.path, viewer: viewerOf(WINDOW, this.since ?? 'unknown') } as ArgumentsOf<Name>;
  }

  /** The cells with these edits. An unchanged cell stays the same object, and so does the list if all are unchanged. */
  private cellsWith(edits: ReadonlyMap<string, CellEdit>): readonly Cell[] {
    const cells = this.cells.map((cell, i) => {
      const edit = edits.get(cell.name) ?? NO_EDIT;
      return editKey(edit) === editKey(this.edits.get(cell.name)) ? cell : applyEdit(this.view.cells[i], edit);
    });
    return cells.every((cell, i) => cell === this.cells[i]) ? this.cells : cells;
  }

  private analyseSoon(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.analyse(), PAUSE_MS);
  }

  private take(update: Update): Update {
    if (this.closing.signal.aborted) return update;
    [this.history, this.lastCommand] = [update.history, 'saved'];
    if (update.library) this.reload(update.library);
    if (update.waivers) {
      // Another list of the same cells outdates every verdict.
      [this.waivers, this.cells] = [update.waivers, [...this.cells]];
      void this.analyse();
    }
    if (update.cells) {
      const changed = new Map(update.cells);
      this.edits = new Map(
        [...new Map([...this.edits, ...changed])].flatMap(([name, edit]) => (edit ? [[name, edit]] : [])),
      );
      this.cells = this.cells.map((cell, i) =>
        changed.has(cell.name) ? applyEdit(this.view.cells[i], changed.get(cell.name) ?? NO_EDIT) : cell,
      );
      this.analyseSoon();
    }
    if (update.warnings?.length) notices.tell(update.warnings.join('\n'), 'warn');
    this.onUpdate(update);
    return update;
  }

  private reload(view: LibraryView): void {
    this.stopAnalysis();
    [this.view, this.edits, this.cells] = [view, new Map(view.edits), editedCells(view)];
    [this.analysis, this.analysed, this.waivers] = [undefined, [], view.waivers];
    void this.analyse();
  }
}

function editedCells({ cells, edits }: LibraryView): Cell[] {
  const byName = new Map(edits);
  return cells.map((cell) => applyEdit(cell, byName.get(cell.name) ?? NO_EDIT));
}
