// What the user has stepped to or picked in one cell.
import { z } from 'zod';
import type { Kept } from '../../app/kept.svelte.ts';
import type { Editor } from './editor.svelte.ts';

const index = z.int().min(0);

const choicesSchema = z.object({
  patternIndex: index,
  candidate: index.optional(),
  conflict: index.optional(),
  picks: z.array(z.object({ pin: z.string(), hitPoint: index, direction: z.enum(['low', 'high']) })),
});

type Chosen = z.output<typeof choicesSchema>;

const NONE: Chosen = { patternIndex: 0, picks: [] };

/** They are indices into its results, so they hold only for the shapes and rules under which they were made. */
export class Choices {
  private readonly editor: Editor;
  private readonly kept: Kept<{ basis: string; chosen: Chosen } | undefined>;
  private readonly imported = $derived.by(() => JSON.stringify([this.editor.library.rules, this.editor.importedMetal]));
  private readonly basis = $derived.by(() => `${this.imported} ${this.editor.key}`);

  readonly now: Chosen = $derived.by(() => (this.kept.value?.basis === this.basis ? this.kept.value.chosen : NONE));

  /** How many picks are of other shapes or rules. They come back with those. */
  readonly setAside: number = $derived.by(() => (this.now === NONE ? (this.kept.value?.chosen.picks.length ?? 0) : 0));

  constructor(editor: Editor) {
    const schema = z.object({ basis: z.string(), chosen: choicesSchema }).optional();
    this.editor = editor;
    this.kept = editor.library.kept(`cell.choices.${editor.name}`, schema, undefined);
  }

  set(changes: Partial<Chosen>): void {
    this.kept.value = { basis: this.basis, chosen: { ...this.now, ...changes } };
  }
}
