import { SvelteSet } from 'svelte/reactivity';

/** Which parts of a picture its legend shows. At first, all. */
export class Visibility<Part> {
  private readonly hidden = new SvelteSet<Part>();

  shows = (part: Part): boolean => !this.hidden.has(part);

  toggle(part: Part): void {
    if (!this.hidden.delete(part)) this.hidden.add(part);
  }
}
