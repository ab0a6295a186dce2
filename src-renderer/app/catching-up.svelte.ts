// Keeps a window up to date with what other windows and programs do to its library.
import type { LibraryView } from '../../src-main/runtime/workbench/views.ts';
import { app } from './app.svelte.ts';
import { call, NoAnswer } from './backend.ts';
import type { LibraryState } from './library.svelte.ts';
import { notices } from './notices.svelte.ts';

const INTERVAL_MS = 2000;

/** Catching up makes every view afresh, so it waits while a dialog is open. */
const isFree = (): boolean => !app.dialog && !app.picker;

/** It has effects, so it must be made in a component's script. */
export class CatchingUp {
  private isLooking = false;
  private reading: LibraryState | undefined;
  /** One that could not be read again. That is tried at each refusal, and said once. */
  private unreadable: LibraryState | undefined;
  private lastNotice = '';

  constructor() {
    $effect(() => {
      const [look, stop] = [(): void => void this.look(), new AbortController()];
      const timer = setInterval(look, INTERVAL_MS);
      for (const type of ['focus', 'visibilitychange']) addEventListener(type, look, { signal: stop.signal });
      return () => {
        clearInterval(timer);
        stop.abort();
      };
    });
    $effect(() => {
      const library = app.workspace?.library;
      if (library?.behind && isFree() && library !== this.reading) void this.catchUp(library);
    });
  }

  private async look(): Promise<void> {
    if (this.isLooking || document.hidden || !isFree()) return;
    this.isLooking = true;
    await app.workspace?.library.lookForChanges();
    this.isLooking = false;
  }

  /** What was typed or chosen is kept, as after a reload. */
  private async catchUp(library: LibraryState): Promise<void> {
    this.reading = library;
    await library.saved();
    const view = await call('view', { library: library.view.path }).catch((error) => {
      if (this.unreadable !== library) notices.fail(error);
      this.unreadable = library;
    });
    this.reading = undefined;
    if (!view || app.workspace?.library !== library || !isFree()) return;
    app.adopt(view);
    if (library.lastCommand === 'refused') app.workspace.library.lastCommand = 'refused';
    this.announce(library, view);
  }

  private announce({ behind, lastCommand }: LibraryState, { history }: LibraryView): void {
    for (const past of [new NoAnswer().message, this.lastNotice]) notices.withdraw(past);
    const cause = behind?.wasCutOff ? 'The server answers again' : 'The library was changed elsewhere';
    const last = history.undo ? `Its last change: ${history.undo}` : 'It has no change to undo';
    this.lastNotice = `${cause}, and this window has caught up with the library. ${last}.`;
    notices.tell(this.lastNotice, lastCommand === 'unanswered' ? 'warn' : 'plain');
  }
}
