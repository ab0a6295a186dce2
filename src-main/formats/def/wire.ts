// The metal of a DEF wire.
import type { Shape } from '../../db/cell.ts';
import type { Layer } from '../../db/technology.ts';
import { rectOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { boundsAround, polygonArea } from './area.ts';

/** `mask` is that of the segment which ends here. */
export type Stop = { x: number; y: number; extension?: number; mask: number };

/** What a STYLE draws with. */
export type Pen = { bounds: Rect; isRect: boolean };

/** Points in a row on one layer. */
export interface Wire {
  layer: Layer;
  stops: Stop[];
  width: number;
  /** Past an end that has no value of its own. */
  extension: number;
  isSpecial: boolean;
  pen?: Pen;
}

/** A pen may be a mere line. */
export function penOf(points: readonly Point[]): Pen {
  const bounds = boundsAround(points);
  const { rects, slanted, crossed } = polygonArea(points);
  const isLine = bounds[0] === bounds[2] || bounds[1] === bounds[3];
  return {
    bounds,
    isRect: isLine || (!slanted && !crossed && rects.length === 1 && rects[0].join() === bounds.join()),
  };
}

export function wireShapes({ layer, stops, width, extension, isSpecial, pen }: Wire): Shape[] {
  const reach = (i: number): number => {
    if (i === 0 || i === stops.length - 1) return stops[i].extension ?? extension;
    const [before, after] = [stops[i - 1], stops[i + 1]];
    // A special wire is flush but for the corners within one mask.
    const isFlush = isSpecial && (before.x === after.x || before.y === after.y || stops[i].mask !== after.mask);
    return stops[i].extension ?? (isFlush ? 0 : width / 2);
  };
  return stops.slice(1).map((b, i): Shape => {
    const a = stops[i];
    const isWrongWay = !isSpecial && layer.direction === (a.y === b.y ? 'vertical' : 'horizontal');
    const half = Math.max(width, isWrongWay ? (layer.wrongWayWidth ?? 0) : 0) / 2;
    const rect = pen ? swept(a, b, pen.bounds) : segment(a, b, half, reach(i), reach(i + 1));
    const shape = { layer: layer.name, mask: b.mask, rects: [rect] };
    return (a.x !== b.x && a.y !== b.y) || pen?.isRect === false ? { ...shape, slanted: true } : shape;
  });
}

function segment(a: Stop, b: Stop, half: number, atA: number, atB: number): Rect {
  if (a.x > b.x || (a.x === b.x && a.y > b.y)) return segment(b, a, half, atB, atA);
  if (a.y === b.y) return [a.x - atA, a.y - half, b.x + atB, a.y + half];
  return a.x === b.x ? [a.x - half, a.y - atA, a.x + half, b.y + atB] : rectOf([a.x, a.y], [b.x, b.y]);
}

/** What a rectangle covers on its way from one point to the other. */
function swept(a: Stop, b: Stop, pen: Rect): Rect {
  const [x0, y0, x1, y1] = rectOf([a.x, a.y], [b.x, b.y]);
  return [x0 + pen[0], y0 + pen[1], x1 + pen[2], y1 + pen[3]];
}
