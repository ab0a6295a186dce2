// The library's designs, of which one is open at a time.
import type { Move } from '../../../src-main/db/moves.ts';
import { isCancelled, messageOf } from '../../app/backend.ts';
import type { LibraryState } from '../../app/library.svelte.ts';
import { Bench } from './editor.svelte.ts';
import { Placement } from './placement.svelte.ts';

export class Designs {
  bench = $state.raw<Bench>();
  opening = $state<string>();
  /** Why the last one did not open. */
  failure = $state<string>();
  private readonly library: LibraryState;

  constructor(library: LibraryState) {
    this.library = library;
  }

  get placement(): Placement | undefined {
    return this.bench?.placement;
  }

  async open(name: string): Promise<void> {
    if (name === (this.opening ?? this.placement?.name)) return;
    this.close();
    this.opening = name;
    try {
      const view = await this.library.job(`Opening ${name}`, 'design', { design: name });
      if (this.opening === name) this.bench = new Bench(this.library, new Placement(this.library, view));
    } catch (error) {
      if (this.opening === name) this.failure = isCancelled(error) ? 'Opening was cancelled.' : messageOf(error);
    }
    if (this.opening === name) this.opening = undefined;
  }

  follow(name: string, moves: readonly Move[]): void {
    if (this.placement?.name === name) this.placement.follow(moves);
  }

  async remove(design: string): Promise<void> {
    const { designs, history } = await this.library.ask('removeDesign', { design });
    [this.library.designs, this.library.history] = [designs, history];
    this.close();
  }

  private close(): void {
    this.placement?.close();
    this.bench = this.failure = undefined;
  }
}
