// Which GDSII layer is which of the LEF's: by the user's map, then by the shapes, then by what is built in.
import { minBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { lefShapes, onLayer } from '../../db/cell.ts';
import { boundsAround, widthOf } from '../../geometry/rect.ts';
import { numbersOf } from '../layer-map.ts';
import type { LayerMap, MappedLayer } from '../layer-map.ts';
import type { Lef } from '../lef/read.ts';
import { layerCode, layerKey } from './figure.ts';
import { holdsLayer, matchLayers } from './match-layers.ts';
import type { CellViews } from './match-layers.ts';
import { withResultLayers } from './result-layers.ts';

/** A coloured layer that is found nowhere gets the first unused number from this one on. */
export const FIRST_SPARE_LAYER = 240;
export const WRONG_GDS = 'Give the GDSII of this library, or leave --gds out.';

export interface LayerHints {
  /** The layers that are coloured, the pin layer first. */
  colored: string[];
  /** Of the pin layer. */
  maskCount?: number;
  given?: { name: string; map: LayerMap };
  builtIn?: LayerMap;
}

export function findLayers(
  lef: Lef,
  views: readonly CellViews[],
  { colored, maskCount = 2, given, builtIn = [] }: LayerHints,
  files: string,
): LayerMap {
  const stack = lef.technology.layers
    .filter(({ name, type }) => type !== 'other' || colored.includes(name))
    .map(({ name }) => name);
  // A map may spell a name in another case than the LEF.
  const map = (given?.map ?? []).map((entry) => ({
    ...entry,
    name:
      stack.find((name) => name === entry.name) ??
      stack.find((name) => name.toLowerCase() === entry.name.toLowerCase()) ??
      entry.name,
  }));
  const add = (entries: LayerMap): void => {
    for (const entry of entries) {
      if (!map.some(({ name, drawn }) => name === entry.name || layerKey(drawn) === layerKey(entry.drawn)))
        map.push(entry);
    }
  };
  const unmapped = (names: string[]): string[] => names.filter((name) => !map.some((entry) => entry.name === name));
  add(matchLayers(views, unmapped(stack)));

  const [pinLayer] = colored;
  const counted = (): LayerMap =>
    map.map((entry) => (entry.name === pinLayer && maskCount > 2 ? { ...entry, maskCount } : entry));
  const pins = withResultLayers(counted(), [pinLayer]).find(({ name }) => name === pinLayer);
  requirePinLayer(views, pinLayer, pins, files, given?.name);

  // A built-in map speaks only for GDSII that is numbered its way.
  if (builtIn.some(({ name, drawn }) => name === pinLayer && pins && layerKey(drawn) === layerKey(pins.drawn)))
    add(builtIn);
  const used = new Set(
    [...views.flatMap(({ figures }) => figures), ...map.map(({ drawn }) => drawn)].map(({ layer }) => layer),
  );
  for (const name of unmapped(colored)) map.push(spareLayer(name, used));
  return withResultLayers(counted(), colored, views).sort((a, b) => layerCode(a.drawn) - layerCode(b.drawn));
}

/** Its number joins those that are `used`. */
export function spareLayer(name: string, used: Set<number>): MappedLayer {
  let layer = FIRST_SPARE_LAYER;
  while (used.has(layer)) layer++;
  used.add(layer);
  return { name, drawn: { layer, datatype: 0 }, masks: [], origin: 'unused number' };
}

/** Refuses a GDSII in which no layer, or not the one that the user's map names, holds the LEF's pin layer. */
function requirePinLayer(
  views: readonly CellViews[],
  name: string,
  pins: MappedLayer | undefined,
  files: string,
  mapFile?: string,
): void {
  if (!views.some(({ cell }) => onLayer(lefShapes(cell), name).length > 0)) return;
  if (pins && (pins.origin !== 'map file' || holdsLayer(views, name, numbersOf(pins)))) return;
  const ratio = sizeRatio(views);
  if (ratio > 1.5 || ratio < 0.5) {
    const factor = Math.max(2, Math.round(Math.max(ratio, 1 / ratio)));
    const cause = `the LEF is scaled against this GDSII: its cells are about ${factor}x ${ratio > 1 ? 'larger' : 'smaller'}.`;
    throw new InputError(files, cause, 'Give the LEF that is drawn at the same scale, or leave --gds out.');
  }
  if (!pins) throw new InputError(files, `no layer in it matches the LEF's shapes on ${name}.`, WRONG_GDS);
  const cause = `it puts ${name} on ${layerKey(pins.drawn)}, but that layer of ${files} does not hold the LEF's ${name} shapes.`;
  throw new InputError(mapFile, cause, 'Correct the map, or leave --layer-map out to have the layers matched.');
}

/** The width of the widest LEF cell over that of its GDSII, in which wells that overhang count least. */
function sizeRatio(views: readonly CellViews[]): number {
  const { cell, figures } = minBy(views, (view) => -view.cell.width)!;
  return figures.length === 0 ? 1 : cell.width / widthOf(boundsAround(figures.flatMap(({ points }) => points)));
}
