// The Masks view among the views of a library.
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import type { Layout } from '../../app/layout.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import { libraryHost } from './host.ts';
import { Masks } from './masks.svelte.ts';

export class MasksState extends ViewState {
  readonly masks = new Masks(libraryHost(this.library), 'cell');

  override get exportCommand(): string {
    return 'exportMasks';
  }

  override showCell(): void {
    if (!this.masks.origin.kind.startsWith('cell')) this.masks.take({ kind: 'cell' });
  }

  override showDesign(design: string): void {
    this.masks.take({ kind: 'design', design });
  }

  override showLayout(layout: Layout): void {
    this.masks.takeLayout(layout);
  }

  override close(): void {
    this.masks.job.cancel();
  }

  override onUpdate({ library, cells, waivers }: Update): void {
    if (library || cells || waivers) this.masks.outdate();
  }
}
