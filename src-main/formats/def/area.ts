// The points of a RECT or a POLYGON, and what they enclose.
import { count } from '../../base/text.ts';
import type { Shape } from '../../db/cell.ts';
import { crossesItself, polygonRects } from '../../geometry/polygon.ts';
import { boundsAround, rectOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import type { Scanner } from './scanner.ts';

const MAX_CORNERS = 10_000;

type Area = Pick<Shape, 'rects' | 'slanted' | 'crossed'>;

export const readRect = (scanner: Scanner): Rect => rectOf(scanner.point(), scanner.point());

export function readCorners(scanner: Scanner, least: number, readPoint = (): Point => scanner.point()): Point[] {
  const points: Point[] = [];
  while (points.length < least || scanner.is('(')) {
    if (points.push(readPoint()) > MAX_CORNERS)
      scanner.fail(`a polygon has more than ${count(MAX_CORNERS)} points, which is the limit.`, 'Split it.');
  }
  return points;
}

/** A slanted or self-crossing polygon gives its bounding box. */
export function polygonArea(points: readonly Point[]): Area {
  const rects = polygonRects(points);
  if (!rects) return { rects: [boundsAround(points)], slanted: true };
  return crossesItself(points, rects) ? { rects: [boundsAround(points)], crossed: true } : { rects };
}

/** Reads a RECT or a POLYGON with its points, if one comes next. */
export function acceptArea(scanner: Scanner): Area | undefined {
  if (scanner.accept('RECT')) return { rects: [readRect(scanner)] };
  return scanner.accept('POLYGON') ? polygonArea(readCorners(scanner, 3)) : undefined;
}
