// Which layers the editor shows. The choice holds from cell to cell.
import { SvelteSet } from 'svelte/reactivity';
import type { EditorPicture, Overlay } from '../../../src-main/draw/editor.ts';

type Key = Parameters<EditorPicture['shows']>[0];

/** What each emphasis hides. */
export const EMPHASES: Record<'All' | 'Access' | 'Colouring', Overlay[]> = {
  All: [],
  Access: ['colors', 'conflicts'],
  Colouring: ['tracks', 'hitPoints', 'pattern'],
};

export type Emphasis = keyof typeof EMPHASES;

const OVERLAYS = Object.values(EMPHASES).flat();

class Layers {
  private readonly hidden = new SvelteSet<Key>();
  isPanelOpen = $state<boolean>();

  shows = (key: Key): boolean => !this.hidden.has(key);

  show(key: Key, on: boolean): void {
    this.hidden[on ? 'delete' : 'add'](key);
  }

  has(emphasis: Emphasis): boolean {
    return OVERLAYS.every((key) => this.shows(key) !== EMPHASES[emphasis].includes(key));
  }

  emphasise(emphasis: Emphasis): void {
    for (const key of OVERLAYS) this.show(key, !EMPHASES[emphasis].includes(key));
  }
}

export const layers = new Layers();
