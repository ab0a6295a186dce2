// Which GDSII layer is which of the LEF's: by the user's map, then by the shapes, then by what is built in.
import { minBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { lefShapes, onLayer } from '../../db/cell.ts';
import { boundsOf, rectOf, widthOf } from '../../geometry/rect.ts';
import { numbersOf } from '../layer-map.ts';
import type { LayerMap } from '../layer-map.ts';
import type { Lef } from '../lef/read.ts';
import { layerKey } from './figure.ts';
import { holdsLayer, matchLayers } from './match-layers.ts';
import type { TwoViews } from './match-layers.ts';
import { withResultLayers } from './result-layers.ts';

export interface LayerHints {
  /** The layers that are coloured, the pin layer first. */
  colored: string[];
  given?: { name: string; map: LayerMap };
  builtIn?: LayerMap;
}

export function findLayers(
  lef: Lef,
  views: readonly TwoViews[],
  { colored, given, builtIn = [] }: LayerHints,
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
  add(
    matchLayers(
      views,
      stack.filter((name) => !map.some((entry) => entry.name === name)),
    ),
  );

  const [pinLayer] = colored;
  const pins = withResultLayers(map, [pinLayer]).find(({ name }) => name === pinLayer);
  const isGiven = pins?.origin === 'map file';
  const drawnInLef = views.some(({ cell }) => onLayer(lefShapes(cell), pinLayer).length > 0);
  if (drawnInLef && !(pins && (!isGiven || holdsLayer(views, pinLayer, numbersOf(pins))))) {
    const ratio = sizeRatio(views);
    if (ratio > 1.5 || ratio < 0.5) {
      const factor = Math.max(2, Math.round(Math.max(ratio, 1 / ratio)));
      throw new InputError(
        files,
        `the LEF is scaled against this GDSII: its cells are about ${factor}x ${ratio > 1 ? 'larger' : 'smaller'}.`,
        'Give the LEF that is drawn at the same scale, or leave --gds out.',
      );
    }
    throw isGiven
      ? new InputError(
          given?.name,
          `it puts ${pinLayer} on ${layerKey(pins.drawn)}, but that layer of ${files} does not hold the LEF's ${pinLayer} shapes.`,
          'Correct the map, or leave --layer-map out to have the layers matched.',
        )
      : new InputError(
          files,
          `no layer in it matches the LEF's shapes on ${pinLayer}.`,
          'Give the GDSII of this library, or leave --gds out.',
        );
  }

  // A built-in map speaks only for GDSII that is numbered its way.
  if (builtIn.some(({ name, drawn }) => name === pinLayer && pins && layerKey(drawn) === layerKey(pins.drawn)))
    add(builtIn);
  const used = new Set(
    [...views.flatMap(({ figures }) => figures), ...map.map(({ drawn }) => drawn)].map(({ layer }) => layer),
  );
  for (const name of colored.filter((layer) => !map.some((entry) => entry.name === layer))) {
    let layer = FIRST_SPARE_LAYER;
    while (used.has(layer)) layer++;
    used.add(layer);
    map.push({ name, drawn: { layer, datatype: 0 }, masks: [], origin: 'unused number' });
  }
  return withResultLayers(map, colored, views).sort(
    (a, b) => a.drawn.layer - b.drawn.layer || a.drawn.datatype - b.drawn.datatype,
  );
}

export const FIRST_SPARE_LAYER = 240;

/** The width of the widest LEF cell over that of its GDSII, in which wells that overhang count least. */
function sizeRatio(views: readonly TwoViews[]): number {
  const { cell, figures } = minBy(views, (view) => -view.cell.width)!;
  return figures.length === 0
    ? 1
    : cell.width / widthOf(boundsOf(figures.flatMap(({ points }) => points.map((p) => rectOf(p, p)))));
}
