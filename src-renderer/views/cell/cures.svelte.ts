// The cures of the chosen conflict, and the one that the pointer is on.
import { untrack } from 'svelte';
import type { Outcome } from '../../../src-main/base/errors.ts';
import { exportedConflicts } from '../../../src-main/db/coloring.ts';
import { editBoxes } from '../../../src-main/db/edit.ts';
import type { OfferedCure } from '../../../src-main/tools/repair/model.ts';
import { LatestResult } from '../../app/latest.svelte.ts';
import type { Editor } from './editor.svelte.ts';
import type { Results } from './results.svelte.ts';

const VERBS = { spread: 'Spread a wire in', cut: 'Merge and cut in', stitch: 'Stitch in' };

export class Cures {
  private readonly editor: Editor;
  private readonly results: Results;
  private readonly found = new LatestResult<OfferedCure[]>();
  pointed = $state.raw<OfferedCure>();

  /** A rectangle of each feature on the chosen conflict's odd cycle. */
  private readonly around = $derived.by(() => {
    const { coloring, conflict, isColoringFresh } = this.results;
    const chosen = coloring && isColoringFresh && conflict !== undefined && exportedConflicts(coloring).at(conflict);
    if (!chosen || !chosen.native) return undefined;
    return (chosen.cycle ?? [chosen.a, chosen.b]).map((index) => coloring.features[index].rects[0]);
  });
  private readonly key = $derived.by(() => JSON.stringify([this.editor.library.rules, this.editor.key, this.around]));
  /** Undefined until they are found. */
  readonly offered: Outcome<OfferedCure[]> | undefined = $derived(
    this.found.answers(this.key) ? (this.found.outcome ?? { error: this.found.failure! }) : undefined,
  );
  readonly previewed = $derived(this.offered?.value?.find((cure) => cure === this.pointed));

  /** It has effects, so it must be made in a component's script. */
  constructor(editor: Editor, results: Results) {
    this.editor = editor;
    this.results = results;
    $effect(() => {
      const [{ key, around }, edit] = [this, untrack(() => editor.edit)];
      if (around) this.found.want(key, () => editor.library.ask('cures', { cell: editor.name, edit, around }));
    });
  }

  apply({ kind, edit }: OfferedCure): Promise<void> {
    return this.editor.commit(VERBS[kind], editBoxes(this.editor.boxes, edit), []);
  }
}
