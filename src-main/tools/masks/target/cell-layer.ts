// The chosen layers of a cell, from both of its views, and what of them must stay where it is.
import { InputError } from '../../../base/errors.ts';
import type { Outcome } from '../../../base/errors.ts';
import { lefShapes, rectsOf } from '../../../db/cell.ts';
import type { Cell, Shape } from '../../../db/cell.ts';
import type { Sheet } from '../../../db/masks.ts';
import type { Technology } from '../../../db/technology.ts';
import { areaOfFigure, layerKey, transformFigure } from '../../../formats/gds/figure.ts';
import { flattener } from '../../../formats/gds/flatten.ts';
import { viewOf } from '../../../formats/gds/layouts.ts';
import type { Layouts } from '../../../formats/gds/layouts.ts';
import { numbersOf } from '../../../formats/layer-map.ts';
import { between, boundsOf, contains, grow, heightOf, overlaps, totalArea, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { union } from '../../../geometry/region.ts';
import { applyToRect } from '../../../geometry/transform.ts';
import type { LayerReader } from '../formats/layer-reader.ts';
import type { JoinedLayer } from './layer-choice.ts';
import { flawOf, SheetBuilder } from './sheet-builder.ts';

/**
 * `lists` has the rectangles on each of the layers' numbers. A mask shape is metal too: it colours the drawn shape that it
 * repeats, and may as well stand alone.
 */
export function addLayout(sheet: SheetBuilder, lists: readonly Rect[][], joined: readonly JoinedLayer[]): void {
  let next = 0;
  joined.forEach((layer, layerIndex) => {
    const own = numbersOf(layer).map(({ mask }) => ({ mask, rects: lists[next++] }));
    const drawn = own.flatMap(({ mask, rects }) => (mask ? [] : rects));
    const colored = own.filter(({ mask, rects }) => mask && rects.length > 0);
    const maskOf = new Uint8Array(drawn.length);
    const index = new RectIndex(colored.length > 0 ? drawn : []);
    for (const { mask, rects } of colored) {
      for (const rect of rects) {
        const twin = index.touching(rect).find((j) => !maskOf[j] && drawn[j].every((value, k) => value === rect[k]));
        if (twin === undefined) sheet.add(rect, mask, layerIndex);
        else maskOf[twin] = mask;
      }
    }
    drawn.forEach((rect, j) => sheet.add(rect, maskOf[j], layerIndex));
  });
}

/** Only in a standard cell is an obstruction without a mask real metal. In a block it stands for wires that are not told. */
const isAbstract = ({ inRows }: Cell, { mask }: Shape): boolean => !inRows && !mask;

/** Whether the cell has metal on these layers that neither view gives. */
export function hidesMetal(cell: Cell, joined: readonly JoinedLayer[], layouts?: Layouts): boolean {
  const unread = joined.filter(({ isSpare }) => isSpare || !(layouts && viewOf(layouts, cell.name)));
  return cell.obstructions.some(
    (shape) => isAbstract(cell, shape) && unread.some(({ layer }) => layer?.name === shape.layer),
  );
}

export const HIDDEN_METAL =
  'its obstructions only stand for its metal, which needs its GDSII in --gds, and the number of the layer in --layer-map';

/** A rectangle that both views have counts once. */
export function cellSheet(
  cell: Cell,
  joined: readonly JoinedLayer[],
  views?: { layouts: Layouts; reader: LayerReader },
): Outcome<Sheet> {
  const all = new SheetBuilder();
  const obstructions = cell.obstructions.filter((shape) => !isAbstract(cell, shape));
  for (const shape of lefShapes({ ...cell, obstructions })) {
    const layerIndex = joined.findIndex(({ layer }) => layer?.name === shape.layer);
    if (layerIndex < 0) continue;
    if (flawOf(shape)) return { error: `its LEF has ${flawOf(shape)}` };
    for (const rect of shape.rects) all.add(rect, shape.mask ?? 0, layerIndex);
  }
  const view = views && viewOf(views.layouts, cell.name);
  try {
    const inCell = (rects: Rect[]): Rect[] => rects.map((rect) => applyToRect(view!.toCell, rect));
    if (view) addLayout(all, views.reader.rects(view.structure).map(inCell), joined);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { error: error.message.split('\n')[0].replace(/\.$/, '') };
  }
  const keys = all.rects.map((rect, i) => `${all.layers[i]} ${rect.join()}`);
  const colored = new Set(keys.filter((_, i) => all.masks[i]));
  const kept = [...keys.keys()].filter((i) => all.masks[i] || !colored.has(keys[i]));
  const sheet = new SheetBuilder();
  for (const i of new Map(kept.map((i) => [`${keys[i]} ${all.masks[i]}`, i])).values())
    sheet.add(all.rects[i], all.masks[i], all.layers[i]);
  return { value: sheet.sheet(cell.name, [0, 0, cell.width, cell.height]) };
}

const withEnclosure = (cut: Rect): Rect => grow(cut, Math.ceil(Math.min(widthOf(cut), heightOf(cut)) / 2));

/**
 * A function that gives a cell's pins and rails, the metal that reaches its border, and the places of its vias and
 * contacts. Without GDSII the contacts are unknown, so that is all of the metal.
 */
export function fixedIn(
  technology: Technology,
  layouts: Layouts | undefined,
  joined: readonly JoinedLayer[],
): (cell: Cell, metal: Rect[]) => Rect[] {
  const cutLayers = new Set(technology.layers.filter(({ type }) => type === 'cut').map(({ name }) => name));
  const cutKeys = new Set(layouts?.map.filter(({ name }) => cutLayers.has(name)).map(({ drawn }) => layerKey(drawn)));
  const flatten = layouts && flattener(layouts.gds);
  const own = new Set(joined.flatMap(numbersOf).map(layerKey));
  return (cell, metal) => {
    const layout = layouts?.cells.get(cell.name);
    if (!layout) return metal;
    const merged = union(metal);
    // No file says which layer holds the contacts, so whatever lies mostly under the metal is taken for one.
    const isUnder = (box: Rect): boolean =>
      2 * totalArea(merged.filter((rect) => overlaps(rect, box)).map((rect) => between(rect, box))) >= totalArea([box]);
    const drawnCuts = flatten!(layout.structure)
      .filter((figure) => !own.has(layerKey(figure)))
      .flatMap((figure) => {
        const box = boundsOf(areaOfFigure(transformFigure(figure, layout.toCell)).rects);
        return box[0] < box[2] && (cutKeys.has(layerKey(figure)) || isUnder(box)) ? [box] : [];
      });
    const cuts = [...drawnCuts, ...rectsOf(lefShapes(cell).filter(({ layer }) => cutLayers.has(layer)))];
    const pins = cell.pins.flatMap(({ shapes }) => shapes.filter(({ layer }) => joined.some((p) => p.name === layer)));
    const inside = grow([0, 0, cell.width, cell.height], -1);
    return [...rectsOf(pins), ...metal.filter((rect) => !contains(inside, rect)), ...cuts.map(withEnclosure)];
  };
}
