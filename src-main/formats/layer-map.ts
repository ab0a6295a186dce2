// GDSII has numbers where LEF has names, and no standard for masks, so a map goes with it.
import { minBy } from '../model/collections.ts';
import { InputError } from '../model/errors.ts';
import { DATATYPES } from '../model/masks.ts';
import type { ShapeKind } from '../model/masks.ts';
import { escapeMarkup } from '../draw/markup.ts';
import { layerKey } from './gds/figure.ts';
import type { GdsLayer } from './gds/figure.ts';
import { byteText, decode } from './source.ts';
import type { Source } from './source.ts';

export interface MappedLayer {
  name: string;
  drawn: GdsLayer;
  /** From mask 1 on. Empty on a layer that Sidewall does not colour. */
  masks: GdsLayer[];
  conflicts?: GdsLayer;
  /** On the pin layer of a library with trim cuts. */
  cuts?: GdsLayer;
  origin: 'map file' | 'matched' | 'built in' | 'unused number';
}

export type LayerMap = MappedLayer[];

export const MASK_1_DATATYPE = 101;
export const MASK_COUNT = 4;
const CONFLICT_DATATYPE = 120;

/** Purposes that mean the drawn shapes, best first. The second kind is that of LEF/DEF stream-out maps. */
const DRAWN_PURPOSES = ['drawing', 'drw', 'all', 'net', 'via', 'lefobs', 'lefpin', 'pin'];

/** Lines of "name purpose layer datatype", "name layer datatype" or "name layer/datatype". */
export function readLayerMap(source: Source, origin: MappedLayer['origin'] = 'map file'): LayerMap {
  const rows = decode(byteText(source, 'a layer map'))
    .split('\n')
    .flatMap((line, index) => {
      const content = line.replace(/#.*/, '').trim();
      if (!content) return [];
      const match = /^(\S+?)(?:\s+([a-z]\S*))?[\s:]+(\d+)(?:\s*\/\s*|\s+)(\d+)(?:\s.*)?$/i.exec(content);
      if (!match || Math.max(Number(match[3]), Number(match[4])) > 0xffff) {
        throw new InputError(
          `${source.name}:${index + 1}`,
          `cannot read "${content.slice(0, 60)}" as a layer.`,
          'Write the name, the purpose, the layer and the datatype: M1 drawing 19 0',
        );
      }
      const gds = { layer: Number(match[3]), datatype: Number(match[4]) };
      return (match[2] ?? 'drawing')
        .toLowerCase()
        .split(',')
        .map((purpose) => ({ name: match[1], purpose, gds }));
    });
  const map = [...new Set(rows.map((row) => row.name))].flatMap((name) => {
    const own = rows.filter((row) => row.name === name);
    const drawn = minBy(
      own.filter((row) => DRAWN_PURPOSES.includes(row.purpose)),
      (row) => DRAWN_PURPOSES.indexOf(row.purpose),
    );
    const masks: GdsLayer[] = [];
    for (let row; (row = own.find(({ purpose }) => /mask:?(\d)$/.exec(purpose)?.[1] === String(masks.length + 1)));) {
      masks.push(row.gds);
    }
    const conflicts = own.find((row) => row.purpose === 'conflict')?.gds;
    return drawn ? [{ name, drawn: drawn.gds, masks, conflicts, origin }] : [];
  });
  if (map.length === 0)
    throw new InputError(`${source.name}:1`, 'it maps no drawn layer.', 'Add lines such as: M1 drawing 19 0');
  return map;
}

/**
 * Gives each of these layers datatypes for its masks and conflicts, unless the map has them. Where two layers share a
 * number, as a metal and its via may, the later one's are 100 higher.
 */
export function withResultLayers(map: LayerMap, names: readonly string[]): LayerMap {
  const result = map.map((entry) =>
    names.includes(entry.name) ? { ...entry } : { ...entry, masks: [], conflicts: undefined },
  );
  const taken = new Set(result.flatMap((entry) => [entry.drawn, ...entry.masks]).map(layerKey));
  for (const entry of names.flatMap((name) => result.filter((other) => other.name === name))) {
    const on = (datatype: number): GdsLayer => ({ layer: entry.drawn.layer, datatype });
    let step = 0;
    if (entry.masks.length < 2) {
      while ([0, 1].some((i) => taken.has(layerKey(on(MASK_1_DATATYPE + step + i))))) step += 100;
      entry.masks = Array.from({ length: MASK_COUNT }, (_, i) => on(MASK_1_DATATYPE + step + i));
      taken.add(layerKey(entry.masks[0]));
    }
    entry.conflicts ??= on(CONFLICT_DATATYPE + step);
  }
  return result;
}

export const withCutLayer = (map: LayerMap, name: string): LayerMap =>
  map.map((entry) =>
    entry.name === name ? { ...entry, cuts: { layer: entry.drawn.layer, datatype: DATATYPES.trim } } : entry,
  );

interface Row {
  name: string;
  purpose: string;
  gds: GdsLayer;
}

export const resultRows = (name: string, layer: number, kinds: readonly ShapeKind[]): Row[] =>
  kinds.map((kind) => ({
    name,
    purpose: kind === 'markers' ? 'conflict' : kind,
    gds: { layer, datatype: DATATYPES[kind] },
  }));

function rowsOf(map: LayerMap, more: readonly Row[]): Row[] {
  const own = map.flatMap(({ name, drawn, masks, conflicts, cuts }) => [
    { name, purpose: 'drawing', gds: drawn },
    ...masks.slice(0, 2).map((gds, i) => ({ name, purpose: `mask${i + 1}`, gds })),
    ...(cuts ? [{ name, purpose: 'trim', gds: cuts }] : []),
    ...(conflicts ? [{ name, purpose: 'conflict', gds: conflicts }] : []),
  ]);
  return [...own, ...more.filter(({ gds }) => !own.some((row) => layerKey(row.gds) === layerKey(gds)))];
}

export function writeLayerMap(map: LayerMap, more: readonly Row[] = []): string {
  const line = (name: string, purpose: string, layer: string | number, datatype: string | number): string =>
    `${name.padEnd(11)} ${purpose.padEnd(9)} ${String(layer).padStart(5)} ${String(datatype).padStart(8)}\n`;
  const lines = rowsOf(map, more).map(({ name, purpose, gds }) => line(name, purpose, gds.layer, gds.datatype));
  return line('# name', 'purpose', 'layer', 'datatype') + lines.join('');
}

/** Colour and KLayout stipple by purpose. Masks differ by hatch as well as by hue. */
const LOOKS: Record<string, [color: string, stipple: string]> = {
  drawing: ['#8a94a3', 'I1'],
  mask1: ['#2f7fe0', 'I5'],
  mask2: ['#f09a2a', 'I9'],
  mask3: ['#2fa85a', 'I13'],
  mask4: ['#a457d6', 'I3'],
  target: ['#6f86a8', 'I2'],
  ebeam: ['#d6409f', 'I12'],
  core: ['#22a060', 'I6'],
  trim: ['#8a70e0', 'I3'],
  holes: ['#08707a', 'I0'],
  templates: ['#19b6c0', 'I4'],
  outline: ['#b8bec8', 'I1'],
  conflict: ['#e5202e', 'I0'],
};

/** The map as KLayout layer properties. The last entry shows every layer that the others leave out. */
export function writeLayerProperties(map: LayerMap, more: readonly Row[] = []): string {
  const entries = rowsOf(map, more).map(({ name, purpose, gds }) => {
    const [color, stipple] = LOOKS[purpose];
    return `  <properties>
    <name>${escapeMarkup(`${name} ${purpose} ${layerKey(gds)}`)}</name>
    <source>${layerKey(gds)}@1</source>
    <frame-color>${color}</frame-color>
    <fill-color>${color}</fill-color>
    <dither-pattern>${stipple}</dither-pattern>
  </properties>\n`;
  });
  return `<?xml version="1.0" encoding="utf-8"?>
<layer-properties>
${entries.join('')}  <properties>
    <source>*/*@*</source>
  </properties>
</layer-properties>
`;
}
