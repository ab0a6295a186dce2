import { SvelteSet } from 'svelte/reactivity';

/** Which layers of a canvas are shown. At first, all. */
export class Visibility<Layer> {
  private readonly hidden = new SvelteSet<Layer>();

  shows = (layer: Layer): boolean => !this.hidden.has(layer);

  toggle(layer: Layer): void {
    if (!this.hidden.delete(layer)) this.hidden.add(layer);
  }
}
