// Keeps a window up to date with what other windows and programs do to its library.
import { app } from './app.svelte.ts';

const INTERVAL_MS = 2000;

/** For an effect: returns what stops it. A dialog is left in peace, since catching up makes every view afresh. */
export function watchLibrary(): () => void {
  let isLooking = false;
  async function look(): Promise<void> {
    if (isLooking || document.hidden || app.dialog) return;
    isLooking = true;
    await app.workspace?.library.lookForChanges();
    isLooking = false;
  }

  const stop = new AbortController();
  const timer = setInterval(() => void look(), INTERVAL_MS);
  for (const type of ['focus', 'visibilitychange']) addEventListener(type, () => void look(), { signal: stop.signal });
  return () => {
    clearInterval(timer);
    stop.abort();
  };
}
