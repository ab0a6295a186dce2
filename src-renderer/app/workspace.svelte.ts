// An open library with its views. The frame knows a view only by its declaration and its state.
import type { Component } from 'svelte';
import type { GivenFile } from '../../src-main/runtime/workbench/given-files.ts';
import type { LibraryView, Update } from '../../src-main/runtime/workbench/views.ts';
import type { CommandGroups } from './commands.svelte.ts';
import { LibraryState } from './library.svelte.ts';
import { notices } from './notices.svelte.ts';

export interface ViewDeclaration {
  /** On its tab. */
  name: string;
  component: Component<{ workspace: Workspace }>;
  State?: typeof ViewState;
  /** Which of the workspace's two cells it shows, if any. */
  cell?: 'opened' | 'current';
  /** It shows the open design. */
  hasDesign?: boolean;
  /** The cell list stays beside it even in a narrow window. */
  needsCellList?: boolean;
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

/** What a view keeps while another is shown. It has those of the optional methods that it has a use for. */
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
  showLayout?(file: GivenFile): void;
  showRules?(file: GivenFile): Promise<void>;
  close?(): void;
}

export class Workspace {
  readonly library: LibraryState;
  readonly views: ViewDeclaration[];
  /** In the order of `views`. */
  readonly states: ViewState[];
  view: ViewDeclaration;
  /** The cell that the lists point at. */
  current = $state<string>();
  /** The cell in the editor. */
  opened = $state<string>();

  /** `reopen` makes another workspace, for a library whose files have changed. */
  constructor(views: ViewDeclaration[], library: LibraryView, reopen: (library: LibraryView) => void) {
    this.library = new LibraryState(library);
    this.views = views;
    this.states = views.map(({ State = ViewState }) => new State(this.library));
    this.view = $state.raw(views[0]);
    this.library.onUpdate = (update) => {
      if (update.reopened) reopen(update.reopened);
      for (const state of this.states) state.onUpdate?.(update);
    };
  }

  /** Of the view that is shown. */
  get state(): ViewState {
    return this.states[this.views.indexOf(this.view)];
  }

  /** Those that the views offer whichever is shown. */
  get commands(): CommandGroups[] {
    return this.states.map((state) => state.commands?.() ?? {});
  }

  /** Of all views. Each match shows its view. */
  matches(typed: string): Match[] {
    return this.views.flatMap((view, i) =>
      (this.states[i].matches?.(typed) ?? []).map((match) => ({ ...match, run: () => (this.show(view), match.run()) })),
    );
  }

  stateOf<State extends ViewState>(type: new (library: LibraryState) => State): State {
    return this.states.find((state) => state instanceof type) as State;
  }

  show(view: ViewDeclaration): void {
    const first = this.library.entries[0]?.name;
    if (view.cell === 'current') this.current ??= first;
    if (view.cell === 'opened') this.openCell(this.current ?? this.opened ?? first);
    else this.view = view;
  }

  openCell(name: string): void {
    this.current = this.opened = name;
    this.view = this.views.find(({ cell }) => cell === 'opened')!;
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
