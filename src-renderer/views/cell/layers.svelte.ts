// Which layers the editor shows. The choice holds for every cell and library in the window.
import { z } from 'zod';
import type { DeviceLayer } from '../../../src-main/db/cell.ts';
import { Kept } from '../../app/kept.svelte.ts';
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
  private readonly choices = new Kept('cell.layers', z.record(z.string(), z.boolean()), { templates: false });
  /** Undefined until the user says. */
  readonly isPanelOpen = new Kept('cell.layerPanel', z.boolean().optional(), undefined);

  shows = (key: LayerKey): boolean => this.choices.value[key] !== false;

  show(key: LayerKey, on: boolean): void {
    if (this.choices.value[key] !== on) this.choices.value = { ...this.choices.value, [key]: on };
  }

  /** Wells, implants and fins would only crowd the canvas, so they start hidden. */
  addDevices(devices: readonly DeviceLayer[]): void {
    for (const layer of devices)
      if (!(`layer:${layer.name}` in this.choices.value))
        this.show(`layer:${layer.name}`, deviceStyle(layer) !== 'well');
  }

  has(emphasis: Emphasis): boolean {
    return OVERLAYS.every((key) => this.shows(key) !== EMPHASES[emphasis].includes(key));
  }

  emphasise(emphasis: Emphasis): void {
    for (const key of OVERLAYS) this.show(key, !EMPHASES[emphasis].includes(key));
  }
}

export const layers = new Layers();
