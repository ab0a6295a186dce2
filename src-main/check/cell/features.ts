// The features of one layer of a cell, from its LEF and its GDSII together, with their masks.
import { minBy, unique } from '../../base/collections.ts';
import { at } from '../../base/text.ts';
import { rectsOf } from '../../db/cell.ts';
import type { CellGeometry, Shape, Supply } from '../../db/cell.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, centreOf, overlaps } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { touchingItems } from '../../geometry/rect-index.ts';
import { covers, subtract, union } from '../../geometry/region.ts';

/** A rectangle as one view draws it. */
export interface Box {
  rect: Rect;
  mask?: number;
  view: 'lef' | 'gds';
  pin?: CellGeometry['pins'][number];
}

export function boxesOn(cell: CellGeometry, layer: string): Box[] {
  const boxes = (shapes: readonly Shape[], view: Box['view'], pin?: Box['pin']): Box[] =>
    shapes.flatMap((shape) =>
      shape.layer === layer ? shape.rects.map((rect) => ({ rect, mask: shape.mask, view, pin })) : [],
    );
  return [
    ...cell.pins.flatMap((pin) => boxes(pin.shapes, 'lef', pin)),
    ...boxes(cell.obstructions, 'lef'),
    ...boxes(cell.layout ?? [], 'gds'),
  ];
}

export interface Feature {
  name: string;
  boxes: Box[];
  /** Those of the boxes. */
  rects: Rect[];
  bounds: Rect;
  masks: number[];
  /** The supply that it carries along the row, if it does. */
  rail?: Supply;
}

/** From left to right. */
export function featuresOn(cell: CellGeometry, layer: string): Feature[] {
  return touchingItems(boxesOn(cell, layer))
    .map((boxes) => featureOf(cell, boxes))
    .sort((a, b) => a.bounds[0] - b.bounds[0] || a.bounds[1] - b.bounds[1]);
}

export function featureOf(cell: CellGeometry, boxes: Box[]): Feature {
  const rects = boxes.map(({ rect }) => rect);
  const rail = railOf(cell, boxes);
  return {
    name:
      boxes.find(({ pin }) => pin)?.pin!.name ??
      (rail ? `the ${rail} rail` : `the shape at ${at(centreOf(union(rects).at(0) ?? rects[0]))}`),
    boxes,
    rects,
    bounds: boundsOf(rects),
    masks: unique(boxes.flatMap(({ mask }) => mask ?? [])).sort(),
    rail,
  };
}

/** The bands in which a feature crosses the whole cell, or supply metal runs from one side along its top or bottom. */
export function strapsOf({ width, height }: CellGeometry, boxes: readonly Box[]): Rect[] {
  const rects = boxes.map(({ rect }) => rect);
  const levels = unique(rects.flatMap((rect) => [rect[1], rect[3]])).sort((a, b) => a - b);
  const crossing = levels
    .slice(1)
    .map((top, i): Rect => [0, levels[i], width, top])
    .filter((band) => covers(rects, band));
  if (crossing.length > 0 || !boxes.some(({ pin }) => pin && pin.use !== 'signal')) return crossing;
  return rects.filter(([x0, y0, x1, y1]) => (x0 <= 0 || x1 >= width) && (y0 <= 0 || y1 >= height) && x1 - x0 > y1 - y0);
}

/** A strap as it runs on along the whole row. */
export const bandOf = ([, y0, , y1]: Rect): Rect => [-Infinity, y0, Infinity, y1];

/** A strap without a supply pin of its own belongs to the nearest such pin that lies over it. */
function railOf(cell: CellGeometry, boxes: readonly Box[]): Supply | undefined {
  const straps = strapsOf(cell, boxes);
  if (straps.length === 0) return undefined;
  const own = boxes.map(({ pin }) => pin?.use).find((use) => use === 'power' || use === 'ground');
  if (own) return own;
  const band = boundsOf(straps);
  const over = cell.pins.flatMap(({ use, shapes }) =>
    rectsOf(shapes).flatMap((rect) =>
      use !== 'signal' && overlaps(rect, band) ? { use, offset: Math.abs(centreOf(rect)[1] - centreOf(band)[1]) } : [],
    ),
  );
  return minBy(over, ({ offset }) => offset)?.use;
}

/** Each feature must be wholly on one of the layer's masks, in the LEF and in the GDSII. */
export function maskViolations(features: readonly Feature[], layer: string, maskCount = 2): Violation[] {
  return features.flatMap(({ name, boxes, rects: all, masks }): Violation[] => {
    const rects = (test: (box: Box) => boolean): Rect[] => boxes.filter(test).map(({ rect }) => rect);
    const violation = (rule: string, message: string, where: Rect[]): Violation[] =>
      where.length > 0 ? [{ rule, layer, message, where }] : [];
    if (masks.length === 0) return violation('uncolored', `${name} has no mask on ${layer}.`, all);
    if (masks.length > 1)
      return violation('stitch', `${name} is on masks ${masks.join(' and ')} at once on ${layer}.`, all);
    if (masks[0] > maskCount)
      return violation(
        'mask',
        `${name} is on mask ${masks[0]} of ${layer}, which has ${maskCount === 2 ? 'two' : maskCount}.`,
        all,
      );
    const drawn = rects(({ view, mask }) => view === 'gds' && !mask);
    const masked = rects(({ view, mask }) => view === 'gds' && mask !== undefined);
    const bare = rects(({ view, mask }) => view === 'lef' && !mask);
    const leftOut = subtract(drawn, masked);
    const beyond = drawn.length > 0 ? subtract(masked, drawn) : [];
    return [
      ...violation('uncolored', `Part of ${name} has no mask on ${layer} in the LEF.`, bare),
      ...violation('uncolored', `The GDSII masks of ${layer} leave out all or part of ${name}.`, leftOut),
      ...violation('views', `A GDSII mask of ${layer} reaches beyond what is drawn of ${name}.`, beyond),
    ];
  });
}
