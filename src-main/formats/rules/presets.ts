import { readFileSync } from 'node:fs';
import { inPackage } from '../../base/root.ts';
import { fromNm } from '../../base/units.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Technology } from '../../db/technology.ts';
import type { LayerMap } from '../layer-map.ts';
import { readLayerMap } from '../read-layer-map.ts';
import type { Source } from '../source.ts';
import { parseRules } from './read.ts';

export const PRESETS = ['asap7', 'nangate45', 'mol'];

/** What `--rules` names, if it is "auto" or a preset, and so no file. */
export const deckNamed = (name?: string): string | undefined =>
  ['auto', ...PRESETS].find((other) => other === name?.toLowerCase());

/** A file that ships with Sidewall. */
export function resource(path: string): Source {
  return { name: path.split('/').at(-1)!, bytes: readFileSync(inPackage(`resources/${path}`)) };
}

export const presetSource = (name: string): Source => ({ ...resource(`rules/${name}.json`), name: `preset ${name}` });

export const presetLayers = (name: string): LayerMap => readLayerMap(resource(`layers/${name}.map`), 'built in');

/** The preset whose layers, wires and vias are the technology's, and whose tracks repeat with its rows. */
export function fittingPreset(technology: Technology, rowHeight: number): string | undefined {
  return PRESETS.find((name) => {
    const { pins, via, access } = parseRules(presetSource(name)).json;
    const layer = layerNamed(technology, access.layer);
    const pitch = layer?.rowTracks?.pitch ?? layer?.pitch?.[access.direction === 'horizontal' ? 1 : 0];
    return (
      layerNamed(technology, pins.layer)?.type === 'routing' &&
      layerNamed(technology, via.layer)?.width === fromNm([via.size].flat()[0]) &&
      layer?.direction === access.direction &&
      layer.width === fromNm(access.width) &&
      pitch === fromNm(access.pitch) &&
      (access.direction === 'vertical' || rowHeight % fromNm(access.tracks.period) === 0)
    );
  });
}
