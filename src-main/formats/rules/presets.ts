import { readFileSync } from 'node:fs';
import { inPackage } from '../../base/root.ts';
import { fromNm } from '../../base/units.ts';
import type { Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Technology } from '../../db/technology.ts';
import type { LayerMap } from '../layer-map.ts';
import { readLayerMap } from '../read-layer-map.ts';
import type { Source } from '../source.ts';
import { pitchOf } from './fit.ts';
import { parseRules, readRules } from './read.ts';
import type { PatternedLayerJson } from './schema.ts';

export const PRESETS = ['asap7', 'nangate45', 'mol'];

/** What `--rules` names, if it is "auto" or a preset, and so no file. */
export const deckNamed = (name?: string): string | undefined =>
  ['auto', ...PRESETS].find((other) => other === name?.toLowerCase());

/** A file that ships with Sidewall. */
export function resource(path: string): Source {
  return { name: path.split('/').at(-1)!, bytes: readFileSync(inPackage(`resources/${path}`)) };
}

export const presetSource = (name: string): Source => ({ ...resource(`rules/${name}.json`), name: `preset ${name}` });

/** A technology may stop at the access layer, or differ above it. The preset then patterns no further layer. */
export const presetRules = (name: string, technology: Technology): Rules =>
  readRules(presetSource(name), technology, (wires) => fitsLayer(wires, technology));

function fitsLayer({ layer: name, direction, width, pitch }: PatternedLayerJson, technology: Technology): boolean {
  const layer = layerNamed(technology, name);
  return layer?.direction === direction && layer.width === fromNm(width) && pitchOf(layer, direction) === fromNm(pitch);
}

export const presetLayers = (name: string): LayerMap => readLayerMap(resource(`layers/${name}.map`), 'built in');

/** The preset whose layers, wires and vias are the technology's, and whose tracks repeat with its rows. */
export function fittingPreset(technology: Technology, rowHeight: number): string | undefined {
  return PRESETS.find((name) => {
    const { pins, via, access } = parseRules(presetSource(name)).json;
    return (
      layerNamed(technology, pins.layer)?.type === 'routing' &&
      layerNamed(technology, via.layer)?.width === fromNm([via.size].flat()[0]) &&
      fitsLayer(access, technology) &&
      (access.direction === 'vertical' || rowHeight % fromNm(access.tracks.period) === 0)
    );
  });
}
