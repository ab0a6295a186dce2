// What the mouse does on the screen as it is, and the keys that are no commands. "?" lists them.
import { onMount } from 'svelte';
import { SvelteSet } from 'svelte/reactivity';
import { uniqueBy } from '../../src-main/base/collections.ts';

export type Hint = readonly [action: string, input: string];

class Hints {
  /** No list that is assigned anew: each teardown would read it as it was before the others, and bring theirs back. */
  private readonly groups = new SvelteSet<{ title: string; hints: readonly Hint[] }>();

  /** Each once, though two canvases give it. */
  readonly all = $derived(
    uniqueBy(
      [...this.groups].flatMap(({ title, hints }) => hints.map(([action, input]) => ({ title, action, input }))),
      (hint) => JSON.stringify(hint),
    ),
  );

  /** For as long as the calling component is there. */
  provide(title: string, hints: readonly Hint[]): void {
    const group = { title, hints };
    onMount(() => {
      this.groups.add(group);
      return () => this.groups.delete(group);
    });
  }
}

export const hints = new Hints();
