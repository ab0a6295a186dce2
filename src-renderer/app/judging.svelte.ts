import type { LibraryState } from './library.svelte.ts';

/** Has the library checked after each change, once `pause` ms have gone by, while the calling component is there. */
export function keepJudged(wanted: () => LibraryState | false, pause = 0): void {
  $effect(() => {
    const library = wanted();
    if (!library || !library.isAnalysed || library.judged) return;
    const stop = new AbortController();
    const judge = (): void => void library.judge(stop.signal);
    const timer = pause > 0 ? window.setTimeout(judge, pause) : void judge();
    return () => (clearTimeout(timer), stop.abort());
  });
}
