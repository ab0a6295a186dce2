// The library's designs, of which one is open at a time.
import { z } from 'zod';
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import { app } from '../../app/app.svelte.ts';
import type { CommandGroups } from '../../app/commands.svelte.ts';
import ExportDialog from '../../app/frame/ExportDialog.svelte';
import { Job } from '../../app/jobs.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import type { Match } from '../../app/workspace.svelte.ts';
import { PlacementEditor } from './editor.svelte.ts';
import { matchesIn } from './finding.ts';
import { Placement } from './placement.svelte.ts';

/** The palette opens a design to search it once the user has paused for this long. */
const PAUSE_MS = 300;

export class Designs extends ViewState {
  editor = $state.raw<PlacementEditor>();
  /** Opens the design `opening`. */
  readonly job = new Job('Opening was cancelled.');
  opening = $state<string>();
  private opened = Promise.resolve();
  private timer: number | undefined;
  private readonly chosen = this.library.kept('design', z.string(), '');

  /** The one that was last opened in this window, or else the newest. */
  get inUse(): string | undefined {
    const { designs } = this.library;
    return designs.find((name) => name === this.chosen.value) ?? designs.at(-1);
  }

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
    this.opening = this.chosen.value = name;
    this.opened = this.job.run(async (signal) => {
      const view = await this.library.job(`Opening ${name}`, 'design', { design: name }, signal);
      if (!signal.aborted) this.editor = new PlacementEditor(this.library, new Placement(this.library, view));
    });
  }

  /** One that has failed to open is left until the user asks for it. */
  showInUse(): void {
    if (this.inUse !== undefined && !this.job.error && !this.editor && !this.job.isRunning) this.showDesign(this.inUse);
  }

  override matches(typed: string): Match[] {
    const { editor, inUse } = this;
    if (editor) return matchesIn(editor, typed);
    if (inUse === undefined || typed.trim() === '') return [];
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => app.dialog && this.showInUse(), PAUSE_MS);
    return [{ kind: 'Design', name: `Look for this instance or net in ${inUse}`, run: () => this.findOnceOpen(typed) }];
  }

  override close(): void {
    clearTimeout(this.timer);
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

  private async findOnceOpen(typed: string): Promise<void> {
    this.showInUse();
    await this.opened;
    const best = this.editor && matchesIn(this.editor, typed).at(0);
    if (best) best.run();
    else if (this.editor) notices.tell(`No instance or net of ${this.inUse} has “${typed.trim()}” in its name.`);
  }

  private closeDesign(): void {
    this.placement?.checking.cancel();
    this.editor = undefined;
  }
}
