import { meets } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';
import { overlapFinder } from '../geometry/rect-index.ts';
import { intersect, subtract } from '../geometry/region.ts';
import { allShapes, mapShapes, marksOf, onLayer, rectsOf } from './cell.ts';
import type { Cell, CellGeometry, Shape } from './cell.ts';
import type { ChosenColoring } from './coloring.ts';
import type { Rules } from './rules.ts';

/** An area of a layer, and its mask. */
export interface Paint {
  rects: readonly Rect[];
  mask: number;
}

/**
 * The cell with each shape on the layer given the mask of the paint that it lies in. In the GDSII view the drawn
 * shapes stay as they are, and each gets a copy on its mask.
 */
export function paintLayer<T extends CellGeometry>(cell: T, layer: string, paints: readonly Paint[]): T {
  const stitches = marksOf(cell, 'stitch');
  const paintsOver = overlapFinder(paints);
  const over = (shape: Shape): Paint[] => (shape.layer === layer ? paintsOver(shape.rects) : []);
  const isStitched = (shape: Shape): boolean => meets(stitches, shape.rects) && over(shape).length > 1;
  // At a stitch a LEF figure lies wholly in one of the two paints, while a drawn shape is shared out among them.
  const painted = (shape: Shape): Shape => {
    const paint = over(shape).find(({ rects }) => !isStitched(shape) || subtract(shape.rects, rects).length === 0);
    return paint ? { ...shape, mask: paint.mask } : shape;
  };
  const copies = (shape: Shape): Shape[] =>
    isStitched(shape)
      ? over(shape).map(({ rects, mask }) => ({ layer, rects: intersect(shape.rects, rects), mask }))
      : [painted(shape)];
  const lef = mapShapes({ ...cell, layout: undefined }, (shapes) => shapes.map(painted));
  if (!cell.layout) return lef;
  const drawn = onLayer(cell.layout, layer).filter((shape) => !shape.mask);
  const drawnUnder = overlapFinder(drawn);
  // A mask shape with nothing drawn under it is metal too.
  const beyond = onLayer(cell.layout, layer).filter(
    (shape) => shape.mask && subtract(shape.rects, rectsOf(drawnUnder(shape.rects))).length > 0,
  );
  const masks = [...drawn, ...beyond].flatMap(copies).filter((shape) => shape.mask);
  return { ...lef, layout: [...cell.layout.filter((shape) => shape.layer !== layer || !shape.mask), ...masks] };
}

/** The cell with its pin layer in the chosen colouring. */
export function paintCandidate<T extends CellGeometry>(cell: T, coloring: ChosenColoring, rules: Rules): T {
  const masks = coloring.candidates[coloring.chosen];
  return paintLayer(
    cell,
    rules.pins.layer,
    coloring.features.map(({ rects }, i) => ({ rects, mask: masks[i] })),
  );
}

/** The cell without the masks that the input gives it on these layers. */
export function withoutMasks<T extends CellGeometry>(cell: T, layers: readonly string[]): T {
  const isMasked = (shape: Shape): boolean => shape.mask !== undefined && layers.includes(shape.layer);
  const isCopy = (shape: Shape): boolean =>
    subtract(shape.rects, rectsOf(onLayer(cell.layout!, shape.layer).filter(({ mask }) => !mask))).length === 0;
  const layout = cell.layout?.filter((shape) => !(isMasked(shape) && isCopy(shape)));
  return mapShapes({ ...cell, layout }, (shapes) =>
    shapes.map((shape) => (isMasked(shape) ? { ...shape, mask: undefined } : shape)),
  );
}

export const coloredWiringLayers = (cell: Cell, { via, access }: Rules): string[] =>
  [via.layer, access.layer].filter((layer) => onLayer(allShapes(cell), layer).some(({ mask }) => mask));
