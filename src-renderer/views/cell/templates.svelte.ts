// The DSA holes and templates of the cell in the editor, kept up with every change while they are shown.
import { listOf, plural } from '../../../src-main/base/text.ts';
import type { Item, View } from '../../../src-main/report/scene.ts';
import { MaskPicture } from '../../../src-main/tools/masks/draw/sheet.ts';
import type { ResultOf } from '../../app/backend.ts';
import { LatestResult } from '../../app/latest.svelte.ts';
import type { Editor } from './editor.svelte.ts';
import { layers } from './layers.svelte.ts';

const SHOWN = ['holes', 'templates', 'violations'];

export class Templates {
  private readonly editor: Editor;
  private readonly live = new LatestResult<ResultOf<'cellTemplates'>>();
  private readonly key = $derived.by(() => `${this.editor.isStored} ${this.editor.key}`);
  private readonly outcome = $derived(layers.shows('templates') ? this.live.outcome : undefined);
  private readonly pictures = $derived(this.outcome?.value?.map(({ layout }) => new MaskPicture(layout)) ?? []);

  /** It has effects, so it must be made in a component's script. */
  constructor(editor: Editor) {
    this.editor = editor;
    $effect(() => {
      const args = { cell: editor.name, edit: editor.edit };
      if (layers.shows('templates'))
        this.live.want(this.key, async () => ({ value: await editor.library.ask('cellTemplates', args) }));
    });
  }

  get isBusy(): boolean {
    return layers.shows('templates') && !this.live.answers(this.key);
  }

  /** Their counts, or why there are none. */
  get text(): string | undefined {
    if (!layers.shows('templates')) return undefined;
    const texts = this.outcome?.value?.map(
      ({ layer, isStored, layout: { shapes, violations } }) =>
        `${layer}: ${listOf([plural(shapes.holes?.length ?? 0, 'hole'), plural(violations.length, 'violation')])}, ${isStored ? 'as stored' : 'under the default rules'}`,
    );
    return this.live.failure?.split('\n')[0] ?? texts?.join('; ');
  }

  items = (view: View): Item[] =>
    this.pictures.flatMap((picture) => picture.shapeItems(view, (part) => SHOWN.includes(part)));
}
