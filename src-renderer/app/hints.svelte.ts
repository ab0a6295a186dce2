// What the mouse does on the screen as it is, and the keys that are no commands. "?" lists them.
import { onMount } from 'svelte';
import { uniqueBy } from '../../src-main/base/collections.ts';

export type Hint = readonly [action: string, input: string];

class Hints {
  private groups = $state.raw<{ title: string; hints: readonly Hint[] }[]>([]);

  /** Each once, though two canvases give it. */
  readonly all = $derived(
    uniqueBy(
      this.groups.flatMap(({ title, hints }) => hints.map(([action, input]) => ({ title, action, input }))),
      (hint) => JSON.stringify(hint),
    ),
  );

  /** For as long as the calling component is there. */
  provide(title: string, hints: readonly Hint[]): void {
    const group = { title, hints };
    onMount(() => {
      this.groups = [...this.groups, group];
      return () => (this.groups = this.groups.filter((other) => other !== group));
    });
  }
}

export const hints = new Hints();
