// What the Routing view keeps while another is shown.
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import { commands } from '../../app/commands.svelte.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import type { PlacementEditor } from '../legalize/editor.svelte.ts';
import { RoutingEditor } from './editor.svelte.ts';
import { RouteForm } from './form.svelte.ts';
import { Routing } from './routing.svelte.ts';

export class Routings extends ViewState {
  override readonly showsRoutes = true;
  editor: RoutingEditor | undefined;

  override get exportCommand(): string {
    return commands.find('exportRoutes') ? 'exportRoutes' : 'export';
  }

  /** For the design that the Placement view has open. */
  editorOf(placing: PlacementEditor): RoutingEditor {
    if (this.editor?.placing === placing) return this.editor;
    const form = new RouteForm(this.library, placing.placement.name);
    // What is derived within a component stops following its sources once that is gone, and this outlasts it.
    $effect.root(() => void (this.editor = new RoutingEditor(placing, new Routing(placing.placement, form))));
    return this.editor!;
  }

  override onUpdate(update: Update): void {
    this.editor?.routing.follow(update);
  }

  override close(): void {
    this.editor?.routing.close();
  }
}
