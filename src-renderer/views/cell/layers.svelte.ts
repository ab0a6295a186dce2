// Which layers the editor shows. The choice isNear from cell to cell.
import { SvelteMap } from 'svelte/reactivity';
import type { DeviceLayer } from '../../../src-main/db/cell.ts';
import { deviceStyle } from './scene.ts';
import type { LayerKey, Overlay } from './scene.ts';

/** What each emphasis hides. */
export const EMPHASES: Record<'All' | 'Access' | 'Colouring', Overlay[]> = {
  All: [],
  Access: ['colors', 'conflicts'],
  Colouring: ['tracks', 'hitPoints', 'pattern'],
};

export type Emphasis = keyof typeof EMPHASES;

const OVERLAYS = Object.values(EMPHASES).flat();

class Layers {
  private readonly choices = new SvelteMap<LayerKey, boolean>([['templates', false]]);
  isPanelOpen = $state<boolean>();

  shows = (key: LayerKey): boolean => this.choices.get(key) ?? true;

  show(key: LayerKey, on: boolean): void {
    this.choices.set(key, on);
  }

  /** Wells, implants and fins would only crowd the canvas, so they start hidden. */
  addDevices(devices: readonly DeviceLayer[]): void {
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
