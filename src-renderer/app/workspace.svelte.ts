// An open library with its views. The frame knows a view only by its declaration and its state.
import type { Component } from 'svelte';
import { z } from 'zod';
import type { GivenFile } from '../../src-main/runtime/workbench/given-files.ts';
import type { LibraryView, Update } from '../../src-main/runtime/workbench/views.ts';
import type { CommandGroups } from './commands.svelte.ts';
import type { Kept } from './kept.svelte.ts';
import type { Layout } from './layout.ts';
import { LibraryState } from './library.svelte.ts';
import { notices } from './notices.svelte.ts';

export interface ViewDeclaration {
  /** On its tab. */
  name: string;
  component: Component<{ workspace: Workspace }>;
  State?: typeof ViewState;
  /** The view of a GDSII that is open without a library. */
  alone?: Component<{ layout: Layout }>;
  /** Which of the workspace's two cells it shows, if any. */
  cell?: 'opened' | 'current';
  /** It shows the open design. */
  hasDesign?: boolean;
  /** The cell list stays beside it even in a narrow window. */
  needsCellList?: boolean;
  /** The rows of each table that it shows, by a name such as "moved cells". */
  tables?: (workspace: Workspace) => Record<string, () => readonly object[] | Promise<readonly object[]>>;
  /** What the cell list says of a cell, in place of the library's violations. */
  cellTags?: Component<{ workspace: Workspace; name: string }>;
}

/** Something that a view has found by its name. */
export interface Match {
  name: string;
  kind: string;
  /** Selects it, and brings it into view. */
  run: () => unknown;
}

/** What the user has typed, and the library does not have yet. */
export interface Unapplied {
  summary: string;
  details: string;
  apply: () => Promise<void>;
}

/**
 * What a view keeps while another is shown. It has those of the optional methods that it has a use for.
 *
 * It is made afresh after a reload, a change of files and each opening. What the user has typed or chosen outlasts
 * those in a field such as `gap = this.library.kept('abutment.gap', z.int(), 0)`, read and assigned as `gap.value`.
 * A kept value may name a cell or a design that the library no longer has.
 */
export class ViewState {
  readonly library: LibraryState;
  /** Its view is the one for a change of routes. */
  readonly showsRoutes: boolean = false;

  constructor(library: LibraryState) {
    this.library = library;
  }

  /** The command of the Export button. */
  get exportCommand(): string {
    return 'export';
  }

  get unapplied(): Unapplied | undefined {
    return undefined;
  }

  /** Those that are offered in every view. */
  commands?(): CommandGroups;
  /** What the palette offers for the text that is typed, the best first. */
  matches?(typed: string): Match[];
  /** The store has confirmed a change. */
  onUpdate?(update: Update): void;
  /** The user has asked for the current cell by name. */
  showCell?(): void;
  showDesign?(name: string): void;
  /** Takes a dropped GDSII, which is otherwise imported. */
  showLayout?(layout: Layout): void;
  showRules?(file: GivenFile): Promise<void>;
  close?(): void;
}

export class Workspace {
  readonly library: LibraryState;
  readonly views: ViewDeclaration[];
  /** In the order of `views`. */
  readonly states: ViewState[];
  private readonly shown: Record<'view' | 'current' | 'opened', Kept<string | undefined>>;

  /** `reopen` makes another workspace, for a library whose files have changed. */
  constructor(views: ViewDeclaration[], library: LibraryView, reopen: (library: LibraryView) => void) {
    this.library = new LibraryState(library);
    this.views = views;
    this.states = views.map(({ State = ViewState }) => new State(this.library));
    const cells = library.cells.map(({ name }) => name);
    const oneOf = (name: string, choices: string[]) => this.library.kept(name, z.enum(choices).optional(), undefined);
    const names = views.map(({ name }) => name);
    this.shown = { view: oneOf('view', names), current: oneOf('current', cells), opened: oneOf('opened', cells) };
    this.show(this.view.cell === 'opened' && this.opened === undefined ? views[0] : this.view, this.opened);
    this.library.onUpdate = (update) => {
      if (update.reopened) reopen(update.reopened);
      for (const state of this.states) state.onUpdate?.(update);
    };
  }

  get view(): ViewDeclaration {
    return this.views.find(({ name }) => name === this.shown.view.value) ?? this.views[0];
  }

  /** The cell that the lists point at. */
  get current(): string | undefined {
    return this.shown.current.value;
  }

  set current(name: string | undefined) {
    this.shown.current.value = name;
  }

  /** The cell in the editor. */
  get opened(): string | undefined {
    return this.shown.opened.value;
  }

  /** Of the view that is shown. */
  get state(): ViewState {
    return this.states[this.views.indexOf(this.view)];
  }

  /** Those that the views offer whichever is shown. */
  get commands(): CommandGroups[] {
    return this.states.map((state) => state.commands?.() ?? {});
  }

  /** Of all views. Each match shows its view, unless the one that is shown has the same design. */
  matches(typed: string): Match[] {
    return this.views.flatMap((view, i) => {
      const show = (): unknown => (view.hasDesign && this.view.hasDesign) || this.show(view);
      return (this.states[i].matches?.(typed) ?? []).map((match) => ({ ...match, run: () => (show(), match.run()) }));
    });
  }

  get unapplied(): Unapplied | undefined {
    return this.states.find((state) => state.unapplied)?.unapplied;
  }

  showUnapplied(): void {
    this.showFirstWith('unapplied');
  }

  stateOf<State extends ViewState>(type: new (library: LibraryState) => State): State {
    return this.states.find((state) => state instanceof type) as State;
  }

  show(view: ViewDeclaration, cell = this.current ?? this.opened): void {
    const first = this.library.entries[0]?.name;
    if (view.cell === 'current') this.current ??= first;
    if (view.cell === 'opened') this.openCell(cell ?? first);
    else this.shown.view.value = view.name;
  }

  openCell(name: string): void {
    this.current = this.shown.opened.value = name;
    this.shown.view.value = this.views.find(({ cell }) => cell === 'opened')!.name;
  }

  /** In the view that is shown if that has a cell, and otherwise in the editor. */
  findCell(name: string): void {
    this.state.showCell?.();
    if (this.view.cell === 'current') this.current = name;
    else this.openCell(name);
  }

  openDesign(name: string): void {
    if (!this.view.hasDesign) this.showFirstWith('showDesign');
    for (const state of this.states) state.showDesign?.(name);
  }

  openLayout(layout: Layout): void {
    this.showFirstWith('showLayout');
    this.state.showLayout!(layout);
  }

  openRules(file: GivenFile): Promise<void> {
    this.showFirstWith('showRules');
    return this.state.showRules!(file);
  }

  /** There is one history for the whole library, so what it changes is brought into view. */
  async step(way: 'undo' | 'redo'): Promise<void> {
    const update = await this.library.change(way, {});
    if (!update?.label) return;
    notices.tell(`${way === 'undo' ? 'Undone' : 'Redone'}: ${update.label}`);
    if (update.cells?.length === 1) this.openCell(update.cells[0][0]);
    if (update.routes) this.showFirstWith('showsRoutes');
    const design = update.design?.name ?? update.routes?.design;
    if (design !== undefined) this.openDesign(design);
  }

  close(): void {
    this.library.close();
    for (const state of this.states) state.close?.();
  }

  private showFirstWith(method: keyof ViewState): void {
    this.show(this.views[this.states.findIndex((state) => state[method])]);
  }
}
