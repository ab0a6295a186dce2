// GDSII has numbers where LEF has names, and no standard for masks, so a map goes with it.
import { escapeMarkup } from '../base/markup.ts';
import type { Shape } from '../db/cell.ts';
import { DATATYPES } from '../db/masks.ts';
import type { ShapeKind } from '../db/masks.ts';
import { layerKey, rectFigure } from './gds/figure.ts';
import type { GdsFigure, GdsLayer } from './gds/figure.ts';

/** A number that holds shapes of a layer: those of a mask, or with mask 0 the drawn ones. */
export type LayerNumber = GdsLayer & { mask: number };

export const SPACER_DATATYPES = { core: DATATYPES.core, trim: DATATYPES.trim, dummy: 115 } as const;
export type SpacerPart = keyof typeof SPACER_DATATYPES;
export const SPACER_PARTS = Object.keys(SPACER_DATATYPES) as SpacerPart[];

export interface MappedLayer {
  name: string;
  drawn: GdsLayer;
  /** From mask 1 on. Empty on a layer that Sidewall does not colour. */
  masks: GdsLayer[];
  /** How many of them the rules use, if more than two. */
  maskCount?: number;
  /** Further numbers that a map file gives to its wires or masks. They are read, but nothing is added on them. */
  alsoOn?: LayerNumber[];
  /** The lines of a map file that give it some other purpose. */
  unread?: (GdsLayer & { purpose: string; place: string })[];
  conflicts?: GdsLayer;
  /** Where trim cuts go. */
  trim?: GdsLayer;
  /** The same, on the pin layer of a library that has such cuts. */
  cuts?: GdsLayer;
  /** Those of a spacer method's masks, in a routed design. */
  spacer?: Record<SpacerPart, GdsLayer>;
  origin: 'map file' | 'matched' | 'built in' | 'unused number';
}

export type LayerMap = MappedLayer[];

export const MASK_1_DATATYPE = DATATYPES.mask1;
export const MASK_COUNT = 4;

/** All that hold a layer's metal. */
export const numbersOf = ({
  drawn,
  masks,
  alsoOn = [],
}: Pick<MappedLayer, 'drawn' | 'masks' | 'alsoOn'>): LayerNumber[] => [
  ...[drawn, ...masks].map(({ layer, datatype }, mask) => ({ layer, datatype, mask })),
  ...alsoOn,
];

/** The layer and mask of the shapes on each number, by its `layerKey`. */
export const layersByNumber = (map: LayerMap): Map<string, Pick<Shape, 'layer' | 'mask'>> =>
  new Map(
    map.flatMap((entry) =>
      numbersOf(entry).map((on) => [layerKey(on), { layer: entry.name, ...(on.mask > 0 && { mask: on.mask }) }]),
    ),
  );

/** Those of a layer's masks, markers and cuts, which an export replaces. */
export const resultNumbers = (entry: MappedLayer): GdsLayer[] =>
  [numbersOf(entry).filter(({ mask }) => mask), entry.conflicts ?? [], entry.cuts ?? []].flat();

export const coloredLayers = (map: LayerMap): LayerMap => map.filter(({ masks }) => masks.length > 0);

/** A shape on the number of its layer or its mask: as the figure that it was `read` from, or else as rectangles. */
export function shapeFigures(map: LayerMap, { layer, mask, rects }: Shape, read?: GdsFigure): GdsFigure[] {
  const { drawn, masks } = map.find(({ name }) => name === layer)!;
  const on = mask ? masks[mask - 1] : drawn;
  return read ? [{ ...read, ...on }] : rects.map((rect) => rectFigure(on, rect));
}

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

/** How many masks a map must name: those in use, and any further one that is not where it would be anyway. */
const masksToName = (masks: readonly GdsLayer[], inUse = 2): number =>
  Math.max(inUse, 1 + masks.findLastIndex(({ datatype }, i) => datatype % 100 !== i + 1 || datatype < MASK_1_DATATYPE));

function rowsOf(map: LayerMap, more: readonly Row[]): Row[] {
  const own = map.flatMap(({ name, drawn, masks, maskCount, alsoOn = [], conflicts, cuts, spacer }) => [
    { name, purpose: 'drawing', gds: drawn },
    ...masks.slice(0, masksToName(masks, maskCount)).map((gds, i) => ({ name, purpose: `mask${i + 1}`, gds })),
    ...alsoOn.map(({ mask, ...gds }) => ({ name, purpose: mask ? `mask${mask}` : 'drawing', gds })),
    ...(cuts ? [{ name, purpose: 'trim', gds: cuts }] : []),
    ...(spacer ? SPACER_PARTS.map((purpose) => ({ name, purpose, gds: spacer[purpose] })) : []),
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
const STYLES: Record<string, [color: string, stipple: string]> = {
  drawing: ['#8a94a3', 'I1'],
  mask1: ['#2f7fe0', 'I5'],
  mask2: ['#f09a2a', 'I9'],
  mask3: ['#2fa85a', 'I13'],
  mask4: ['#a457d6', 'I3'],
  target: ['#6f86a8', 'I2'],
  ebeam: ['#d6409f', 'I12'],
  core: ['#22a060', 'I6'],
  trim: ['#8a70e0', 'I3'],
  dummy: ['#a9b0ba', 'I7'],
  holes: ['#08707a', 'I0'],
  templates: ['#19b6c0', 'I4'],
  outline: ['#b8bec8', 'I1'],
  conflict: ['#e5202e', 'I0'],
};

/** The map as KLayout layer properties. The last entry shows every layer that the others leave out. */
export function writeLayerProperties(map: LayerMap, more: readonly Row[] = []): string {
  const entries = rowsOf(map, more).map(({ name, purpose, gds }) => {
    const [color, stipple] = STYLES[purpose];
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
    <dither-pattern>I1</dither-pattern>
  </properties>
</layer-properties>
`;
}
