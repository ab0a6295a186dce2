// An open library with the state of its views, which each keeps while another is shown.
import { Pair } from '../views/abutment/pair.svelte.ts';
import { Table } from '../views/library/table.svelte.ts';
import { Masks } from '../views/masks/masks.svelte.ts';
import { Migration } from '../views/migrate/migration.svelte.ts';
import { Designs } from '../views/legalize/designs.svelte.ts';
import { RulesDraft } from '../views/rules/draft.svelte.ts';
import { LibraryState } from './library.svelte.ts';
import { notices } from './notices.svelte.ts';
import type { LibraryView } from './operations.ts';

export const VIEWS = ['Library', 'Cell', 'Abutment', 'Placement', 'Migration', 'Masks', 'Rules'] as const;
export type ViewName = (typeof VIEWS)[number];

export class Workspace {
  readonly library: LibraryState;
  readonly table: Table;
  readonly pair: Pair;
  readonly designs: Designs;
  readonly migration: Migration;
  readonly masks: Masks;
  readonly rules: RulesDraft;
  view = $state<ViewName>('Library');
  /** The cell that the lists point at. */
  current = $state<string>();
  /** The cell in the editor. */
  opened = $state<string>();

  /** `reopen` makes another workspace, for a library whose files have changed. */
  constructor(view: LibraryView, reopen: (view: LibraryView) => void) {
    this.library = new LibraryState(view);
    this.table = new Table(this.library);
    this.pair = new Pair(this.library);
    this.designs = new Designs(this.library);
    this.migration = new Migration(this.library);
    this.masks = new Masks(this.library);
    this.rules = new RulesDraft(this.library);
    this.library.onUpdate = ({ design, library, cells, reopened }) => {
      if (reopened) reopen(reopened);
      if (design) this.designs.follow(design.name, design.moves);
      if (library) this.rules.reset();
      if (cells) this.rules.retry();
      if (library || cells) this.migration.reset();
      if (library || cells) this.masks.reset();
    };
  }

  openCell(name: string): void {
    this.current = this.opened = name;
    this.view = 'Cell';
  }

  /** The Migration and Masks views show the cell itself; from any other, it goes to the editor. */
  findCell(name: string): void {
    if (this.view === 'Masks' && !this.masks.origin.kind.startsWith('cell')) this.masks.take({ kind: 'cell' });
    if (this.view === 'Migration' || this.view === 'Masks') this.current = name;
    else this.openCell(name);
  }

  show(view: ViewName): void {
    if (view === 'Migration' || view === 'Masks') this.current ??= this.library.entries[0].name;
    if (view === 'Cell') this.openCell(this.current ?? this.opened ?? this.library.entries[0].name);
    else this.view = view;
  }

  /** There is one history for the whole library, so what it changes is brought into view. */
  async step(way: 'undo' | 'redo'): Promise<void> {
    const update = await this.library.command(() => this.library.ask(way, {}));
    if (!update?.label) return;
    notices.tell(`${way === 'undo' ? 'Undone' : 'Redone'}: ${update.label}`);
    if (update.cells?.length === 1) this.openCell(update.cells[0][0]);
    if (update.design) this.openDesign(update.design.name);
  }

  openDesign(name: string): void {
    this.view = 'Placement';
    void this.designs.open(name);
  }

  close(): void {
    this.library.close();
    this.migration.cancel();
    this.masks.attempt.cancel();
    this.rules.reset();
  }
}
