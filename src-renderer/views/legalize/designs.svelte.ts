// The library's designs, of which one is open at a time.
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import { app } from '../../app/app.svelte.ts';
import type { CommandGroups } from '../../app/commands.svelte.ts';
import ExportDialog from '../../app/frame/ExportDialog.svelte';
import { Job } from '../../app/jobs.svelte.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import { PlacementEditor } from './editor.svelte.ts';
import { Placement } from './placement.svelte.ts';

export class Designs extends ViewState {
  editor = $state.raw<PlacementEditor>();
  /** Opens the design `opening`. */
  readonly job = new Job('Opening was cancelled.');
  opening = $state<string>();

  get placement(): Placement | undefined {
    return this.editor?.placement;
  }

  override get exportCommand(): string {
    return this.placement ? 'exportDesign' : 'export';
  }

  override commands(): CommandGroups {
    const design = this.placement?.name;
    const run = (): void => app.openDialog(ExportDialog, { design });
    return {
      'File/export': [
        { id: 'exportDesign', label: 'Export the design…', keys: 'Ctrl+Shift+E', disabled: !design, run },
      ],
    };
  }

  override showDesign(name: string): void {
    if (name === (this.job.isRunning ? this.opening : this.placement?.name)) return;
    this.closeDesign();
    this.opening = name;
    void this.job.run(async (signal) => {
      const view = await this.library.job(`Opening ${name}`, 'design', { design: name }, signal);
      if (!signal.aborted) this.editor = new PlacementEditor(this.library, new Placement(this.library, view));
    });
  }

  override onUpdate({ design, routes }: Update): void {
    if (routes && this.placement?.name === routes.design) this.placement.routes = routes.now;
    if (design && this.placement?.name === design.name) this.placement.follow(design.moves);
  }

  async remove(design: string): Promise<void> {
    const { designs, history } = await this.library.ask('removeDesign', { design });
    [this.library.designs, this.library.history] = [designs, history];
    this.closeDesign();
  }

  private closeDesign(): void {
    this.placement?.checking.cancel();
    this.editor = undefined;
  }
}
