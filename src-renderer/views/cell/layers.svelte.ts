// Which layers the editor shows. The choice holds from cell to cell.
import { SvelteMap } from 'svelte/reactivity';
import type { DeviceLayer } from '../../../src-main/db/cell.ts';
import { deviceStyle } from './scene.ts';
import type { EditorPicture, Overlay } from './scene.ts';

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
  private readonly choices = new SvelteMap<Key, boolean>([['templates', false]]);
  isPanelOpen = $state<boolean>();

  shows = (key: Key): boolean => this.choices.get(key) ?? true;

  show(key: Key, on: boolean): void {
    this.choices.set(key, on);
  }

  /** Wells, implants and fins would only crowd the picture, so they start hidden. */
  meet(devices: readonly DeviceLayer[]): void {
    for (const layer of devices)
      if (!this.choices.has(`layer:${layer.name}`)) this.show(`layer:${layer.name}`, deviceStyle(layer) !== 'well');
  }

  has(emphasis: Emphasis): boolean {
    return OVERLAYS.every((key) => this.shows(key) !== EMPHASES[emphasis].includes(key));
  }

  emphasise(emphasis: Emphasis): void {
    for (const key of OVERLAYS) this.show(key, !EMPHASES[emphasis].includes(key));
  }
}

export const layers = new Layers();
