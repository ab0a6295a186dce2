// The GDSII layers beyond the rules' three: the devices under a cell's metal. They are shown, but not edited.
import { groupBy, minBy } from '../../base/collections.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { DeviceLayer, Shape } from '../../db/cell.ts';
import type { Rect } from '../../geometry/rect.ts';
import { areaOf, subtract } from '../../geometry/region.ts';
import { numbersOf } from '../layer-map.ts';
import { areaOfFigure, layerKey, transformFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { flattener } from './flatten.ts';
import type { Layouts } from './layouts.ts';

const SAMPLE_CELLS = 24;
/** The share of a layer's shapes that must lie under the pin layer's metal for it to be the contacts. */
const COVERED = 0.9;

const contactKeys = new WeakMap<Layouts, string | undefined>();

export function deviceLayers(layouts: Layouts | undefined, pinLayer: string, name: string): DeviceLayer[] {
  if (!layouts?.cells.has(name)) return [];
  if (!contactKeys.has(layouts)) contactKeys.set(layouts, contactLayer(layouts, pinLayer));
  return [...groupBy(deviceFigures(layouts, name), layerKey)]
    .sort(([, [a]], [, [b]]) => a.layer - b.layer || a.datatype - b.datatype)
    .map(([key, figures]) => ({
      name: layouts.map.find(({ drawn }) => layerKey(drawn) === key)?.name ?? key,
      rects: figures.flatMap((figure) => areaOfFigure(figure).rects),
      isContact: key === contactKeys.get(layouts),
    }));
}

/** What a cell's GDSII has on those of these layers that the map names. */
export function shapesOnLayers(layouts: Layouts, layers: readonly string[], name: string): Shape[] {
  const names = new Map(
    layouts.map.flatMap((entry) =>
      layers.includes(entry.name)
        ? numbersOf(entry).map(
            (number) => [layerKey(number), { layer: entry.name, mask: number.mask || undefined }] as const,
          )
        : [],
    ),
  );
  if (names.size === 0) return [];
  const { structure, toCell } = layouts.cells.get(name)!;
  return flattener(layouts.gds)(structure).flatMap((figure) => {
    const meaning = names.get(layerKey(figure));
    return meaning === undefined ? [] : { ...meaning, ...areaOfFigure(transformFigure(figure, toCell)) };
  });
}

/** Undefined where they are not known: without the cell's GDSII, or if no layer of that looks like contacts. */
export function contactsOf(layouts: Layouts | undefined, pinLayer: string, name: string): Rect[] | undefined {
  const layers = deviceLayers(layouts, pinLayer, name);
  if (!layouts?.cells.has(name) || contactKeys.get(layouts) === undefined) return undefined;
  return layers.find(({ isContact }) => isContact)?.rects ?? [];
}

function deviceFigures({ gds, map, cells }: Layouts, name: string): GdsFigure[] {
  const { structure, toCell } = cells.get(name)!;
  const metal = map
    .filter(({ masks }) => masks.length > 0)
    .flatMap((entry) => [...numbersOf(entry), entry.conflicts!, ...(entry.cuts ? [entry.cuts] : [])]);
  const taken = new Set(metal.map(layerKey));
  return flattener(gds)(structure)
    .filter((figure) => !taken.has(layerKey(figure)))
    .map((figure) => transformFigure(figure, toCell));
}

/** No file says which layer holds the contacts. It is the one with the most shapes, of those that lie under the metal. */
function contactLayer(layouts: Layouts, pinLayer: string): string | undefined {
  const pinNumber = layouts.map.find(({ name }) => name === pinLayer)?.drawn.layer;
  const shapes = [...layouts.cells].slice(0, SAMPLE_CELLS).flatMap(([name, layout]) => {
    const metal = rectsOf(onLayer(layout.shapes, pinLayer));
    return deviceFigures(layouts, name)
      .filter(({ layer }) => layer !== pinNumber)
      .map((figure) => {
        const { rects } = areaOfFigure(figure);
        return { key: layerKey(figure), isUnder: areaOf(subtract(rects, metal)) < areaOf(rects) / 4 };
      });
  });
  const covered = [...groupBy(shapes, ({ key }) => key)].filter(
    ([, own]) => own.filter(({ isUnder }) => isUnder).length >= COVERED * own.length,
  );
  return minBy(covered, ([, own]) => -own.length)?.[0];
}
