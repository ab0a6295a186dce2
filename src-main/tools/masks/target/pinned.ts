// What must stay where it is in a cell.
import { sum } from '../../../base/collections.ts';
import { lefShapes, rectsOf } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Technology } from '../../../db/technology.ts';
import { areaOfFigure, layerKey, transformFigure } from '../../../formats/gds/figure.ts';
import { flattener } from '../../../formats/gds/flatten.ts';
import type { Layouts } from '../../../formats/gds/layouts.ts';
import { numbersOf } from '../../../formats/layer-map.ts';
import { between, boundsOf, contains, grow, heightOf, overlaps, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { union } from '../../../geometry/region.ts';
import type { Part } from './layer-choice.ts';

const area = (rect: Rect): number => widthOf(rect) * heightOf(rect);
const withEnclosure = (cut: Rect): Rect => grow(cut, Math.ceil(Math.min(widthOf(cut), heightOf(cut)) / 2));

/**
 * A function that gives a cell's pins and rails, the metal that reaches its border, and the places of its vias and
 * contacts. Without GDSII the contacts are unknown, so that is all of the metal.
 */
export function pinnedIn(
  technology: Technology,
  layouts: Layouts | undefined,
  parts: readonly Part[],
): (cell: Cell, metal: Rect[]) => Rect[] {
  const cutLayers = new Set(technology.layers.filter(({ type }) => type === 'cut').map(({ name }) => name));
  const cutKeys = new Set(layouts?.map.filter(({ name }) => cutLayers.has(name)).map(({ drawn }) => layerKey(drawn)));
  const flatten = layouts && flattener(layouts.gds);
  const own = new Set(parts.flatMap(numbersOf).map(layerKey));
  return (cell, metal) => {
    const layout = layouts?.cells.get(cell.name);
    if (!layout) return metal;
    const merged = union(metal);
    // No file says which layer holds the contacts, so whatever lies mostly under the metal is taken for one.
    const isUnder = (box: Rect): boolean =>
      2 * sum(merged.filter((rect) => overlaps(rect, box)).map((rect) => area(between(rect, box)))) >= area(box);
    const drawnCuts = flatten!(layout.structure)
      .filter((figure) => !own.has(layerKey(figure)))
      .flatMap((figure) => {
        const box = boundsOf(areaOfFigure(transformFigure(figure, layout.toCell)).rects);
        return box[0] < box[2] && (cutKeys.has(layerKey(figure)) || isUnder(box)) ? [box] : [];
      });
    const cuts = [...drawnCuts, ...rectsOf(lefShapes(cell).filter(({ layer }) => cutLayers.has(layer)))];
    const pins = cell.pins.flatMap(({ shapes }) => shapes.filter(({ layer }) => parts.some((p) => p.name === layer)));
    const inside = grow([0, 0, cell.width, cell.height], -1);
    return [...rectsOf(pins), ...metal.filter((rect) => !contains(inside, rect)), ...cuts.map(withEnclosure)];
  };
}
