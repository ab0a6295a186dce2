// The access and colouring of the cell in the editor, computed again at every change.
import { untrack } from 'svelte';
import { z } from 'zod';
import type { Outcome } from '../../../src-main/base/errors.ts';
import type { AccessPattern, AccessPick, Blocker, CellAccess, PickResult } from '../../../src-main/db/access.ts';
import type { ChosenColoring } from '../../../src-main/db/coloring.ts';
import { NO_EDIT } from '../../../src-main/db/edit.ts';
import type { CellEdit } from '../../../src-main/db/edit.ts';
import type { Kept } from '../../app/kept.svelte.ts';
import { LatestResult } from '../../app/latest.svelte.ts';
import { Choices } from './choices.svelte.ts';
import type { Editor } from './editor.svelte.ts';

export class Results {
  private readonly editor: Editor;
  private readonly liveAccess = new LatestResult<CellAccess>();
  private readonly liveColoring = new LatestResult<ChosenColoring>();
  private readonly solved = new LatestResult<PickResult>();
  /** Of the imported cell, while it is compared. */
  readonly importedAccess = new LatestResult<CellAccess>();
  readonly importedColoring = new LatestResult<ChosenColoring>();
  readonly choices: Choices;
  private readonly comparing: Kept<boolean>;
  previewedCure = $state.raw<CellEdit>();

  /** Changes whenever the results would. */
  private readonly key = $derived.by(() => `${JSON.stringify(this.editor.library.rules)} ${this.editor.key}`);
  readonly patternIndex: number = $derived.by(() => this.choices.now.patternIndex);
  readonly candidate: number | undefined = $derived.by(() => this.choices.now.candidate);
  readonly conflict: number | undefined = $derived.by(() => this.choices.now.conflict);
  readonly picks: AccessPick[] = $derived.by(() => this.choices.now.picks);
  private readonly pickKey = $derived(`${this.key} ${JSON.stringify(this.picks)}`);

  /** The library's own colouring, once it has caught up, since only that knows which candidate abuts best. */
  private readonly settled = $derived.by(() => {
    const { entry, isStored } = this.editor;
    return isStored && entry.fresh ? entry.coloring : undefined;
  });
  readonly colored: Outcome<ChosenColoring> | undefined = $derived(this.settled ?? this.liveColoring.outcome);
  readonly coloring: ChosenColoring | undefined = $derived.by(() => {
    const value = this.colored?.value;
    return value && this.candidate !== undefined && this.candidate < value.candidates.length
      ? { ...value, chosen: this.candidate }
      : value;
  });
  readonly counted = $derived(this.liveAccess.outcome);
  readonly access = $derived(this.counted?.value);
  readonly isAccessFresh = $derived(this.liveAccess.answers(this.key));
  readonly isColoringFresh = $derived(this.settled !== undefined || this.liveColoring.answers(this.key));

  readonly failure = $derived(this.liveAccess.failure ?? this.liveColoring.failure ?? this.solved.failure);

  readonly solution = $derived(
    this.picks.length > 0 && this.solved.answers(this.pickKey) ? this.solved.outcome : undefined,
  );
  readonly pattern: AccessPattern | undefined = $derived(
    this.picks.length > 0 ? this.solution?.value?.pattern : this.access?.patterns[this.patternIndex],
  );
  readonly blockers: Blocker[] = $derived(
    (this.picks.length > 0 ? this.solution?.value?.blockedBy : this.access?.blockedBy) ?? [],
  );

  /** It has effects, so it must be made in a component's script. */
  constructor(editor: Editor) {
    this.editor = editor;
    const { library, name: cell } = editor;
    this.choices = new Choices(editor);
    this.comparing = library.kept(`cell.comparing.${cell}`, z.boolean(), false);
    // The engines start before the edit is checked and drawn.
    $effect.pre(() => {
      const [key, edit] = [this.key, untrack(() => editor.edit)];
      this.liveAccess.want(key, () => library.ask('access', { cell, edit }));
      if (!this.settled) this.liveColoring.want(key, () => library.ask('coloring', { cell, edit }));
      else this.liveColoring.know(key, this.settled);
    });
    $effect(() => {
      const [{ picks }, edit] = [this, untrack(() => editor.edit)];
      if (picks.length > 0) this.solved.want(this.pickKey, () => library.ask('solve', { cell, edit, picks }));
    });
    $effect(() => {
      const [key, imported] = [JSON.stringify(library.rules), { cell, edit: NO_EDIT }];
      if (!this.isComparing) return;
      this.importedAccess.want(key, () => library.ask('access', imported));
      this.importedColoring.want(key, () => library.ask('coloring', imported));
    });
  }

  get isComparing(): boolean {
    return this.comparing.value;
  }

  set isComparing(is: boolean) {
    this.comparing.value = is;
  }

  /** Without a choice, the pin is left to the solver. */
  pick(pin: string, choice: Omit<AccessPick, 'pin'> | undefined): void {
    const others = this.picks.filter((pick) => pick.pin !== pin);
    if (this.isAccessFresh) this.choices.set({ picks: [...others, ...(choice ? [{ pin, ...choice }] : [])] });
  }

  stepPattern(by: number): void {
    const { length } = this.access!.patterns;
    const patternIndex = this.picks.length > 0 ? this.patternIndex : (this.patternIndex + by + length) % length;
    this.choices.set({ patternIndex, picks: [] });
  }

  stepColoring(by: number): void {
    const { chosen, candidates } = this.coloring!;
    this.choices.set({ candidate: (chosen + by + candidates.length) % candidates.length, conflict: undefined });
  }
}
