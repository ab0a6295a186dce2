// The GDSII layers beyond the rules' three: the devices under a cell's metal. Of these, only contacts are edited.
import { groupBy, minBy, remember } from '../../base/collections.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { ContactMoves, DeviceLayer } from '../../db/cell.ts';
import { movedRects } from '../../db/edit.ts';
import type { Rect } from '../../geometry/rect.ts';
import { areaOf, subtract } from '../../geometry/region.ts';
import { coloredLayers, numbersOf, resultNumbers } from '../layer-map.ts';
import { areaOfFigure, layerCode, layerKey } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { cellFigures } from './layouts.ts';
import type { Layouts } from './layouts.ts';

const SAMPLE_CELLS = 24;
/** The share of a layer's shapes that must lie under the pin layer's metal for it to be the contacts. */
const COVERED = 0.9;

const keysFound = new WeakMap<Layouts, string | undefined>();

/** `moves` are those of an edit that is not in the GDSII yet. */
export function deviceLayers(
  layouts: Layouts | undefined,
  pinLayer: string,
  name: string,
  moves?: ContactMoves[],
): DeviceLayer[] {
  if (!layouts?.cells.has(name)) return [];
  const contactKey = remember(keysFound, layouts, () => contactLayer(layouts, pinLayer));
  return [...groupBy(deviceFigures(layouts, name), layerKey)]
    .sort(([, [a]], [, [b]]) => layerCode(a) - layerCode(b))
    .map(([key, figures]) => ({
      name: layouts.map.find(({ drawn }) => layerKey(drawn) === key)?.name ?? key,
      key,
      rects: movedRects(
        figures.flatMap((figure) => areaOfFigure(figure).rects),
        key,
        moves,
      ),
      isContact: key === contactKey,
    }));
}

/** Undefined where they are not known: without the cell's GDSII, or if no layer of that looks like contacts. */
export function contactsOf(
  layouts: Layouts | undefined,
  pinLayer: string,
  name: string,
  moves?: ContactMoves[],
): Rect[] | undefined {
  const layers = deviceLayers(layouts, pinLayer, name, moves);
  if (!layouts?.cells.has(name) || keysFound.get(layouts) === undefined) return undefined;
  return layers.find(({ isContact }) => isContact)?.rects ?? [];
}

/** The numbers that hold the contacts of the layer `key`. A map may give it several. */
export function contactNumbers({ map }: Pick<Layouts, 'map'>, key: string): string[] {
  const entry = map.find(({ drawn }) => layerKey(drawn) === key);
  return entry ? numbersOf(entry).map(layerKey) : [key];
}

/** A cell's shapes on the contact layer `key`. */
export function contactsOnLayer(layouts: Layouts, name: string, key: string): Rect[] {
  const numbers = contactNumbers(layouts, key);
  const figures = deviceFigures(layouts, name).filter((figure) => numbers.includes(layerKey(figure)));
  return figures.flatMap((figure) => areaOfFigure(figure).rects);
}

function deviceFigures(layouts: Layouts, name: string): GdsFigure[] {
  const metal = coloredLayers(layouts.map).flatMap((entry) => [...numbersOf(entry), ...resultNumbers(entry)]);
  const taken = new Set(metal.map(layerKey));
  return cellFigures(layouts, name).filter((figure) => !taken.has(layerKey(figure)));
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
