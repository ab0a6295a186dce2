import { pathRects, polygonRects } from '../../geometry/polygon.ts';
import { boundsAround, cornersOf } from '../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../geometry/rect.ts';
import { magnificationOf } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { pointsOf } from './element.ts';
import type { Element, GdsFile } from './element.ts';
import { inUnits, longs, MAX_RECORD_POINTS, record, RECORD, shorts } from './records.ts';

export interface GdsLayer {
  layer: number;
  datatype: number;
}

/** A polygon or a path, in model units. */
export interface GdsFigure extends GdsLayer {
  points: Point[];
  path?: { type: number; width: number; extensions: Interval };
}

export const layerKey = ({ layer, datatype }: GdsLayer): string => `${layer}/${datatype}`;

/** A quicker key, which also sorts. */
export const layerCode = ({ layer, datatype }: GdsLayer): number => layer * 0x10000 + datatype;
export const layerOfCode = (code: number): GdsLayer => ({
  layer: Math.floor(code / 0x10000),
  datatype: code % 0x10000,
});

export function figureOf(element: Element, file: GdsFile): GdsFigure {
  const { layer, datatype, stroke } = element;
  const points = pointsOf(element, file);
  if (!stroke) return { layer, datatype, points };
  const { type } = stroke;
  const [width, first, last] = [Math.abs(stroke.width), ...stroke.extensions].map((length) => length * file.unit);
  const [x, y] = points[0];
  if (type !== 4 || points.some((point) => point[0] !== x || point[1] !== y))
    return { layer, datatype, points, path: { type, width, extensions: [first, last] } };
  // A path of no length runs along x. Its extensions become its length, or a rotation would leave them as they are.
  const ends: Point[] = [
    [x - first, y],
    [x + Math.max(last, -first), y],
  ];
  return { layer, datatype, points: ends, path: { type, width, extensions: [0, 0] } };
}

export const rectFigure = ({ layer, datatype }: GdsLayer, rect: Rect): GdsFigure => ({
  layer,
  datatype,
  points: cornersOf(rect),
});

/** Takes off floating-point noise, and no more. */
const denoised = (length: number): number => Math.round(length * 1024) / 1024 + 0;

export function transformFigure(figure: GdsFigure, transform: Transform): GdsFigure {
  const factor = magnificationOf(transform);
  const { path } = figure;
  const [xx, xy, yx, yy, dx, dy] = transform;
  return {
    layer: figure.layer,
    datatype: figure.datatype,
    points: figure.points.map((p) => [denoised(xx * p[0] + xy * p[1] + dx), denoised(yx * p[0] + yy * p[1] + dy)]),
    path: path && {
      type: path.type,
      width: denoised(path.width * factor),
      extensions: [denoised(path.extensions[0] * factor), denoised(path.extensions[1] * factor)],
    },
  };
}

/** A round path end counts as a square one, which can only add conflicts, never hide one. */
export function areaOfFigure({ points, path }: GdsFigure): { rects: Rect[]; slanted?: true } {
  const half = (path?.width ?? 0) / 2;
  const ends: Interval = path?.type === 4 ? path.extensions : path?.type ? [half, half] : [0, 0];
  const rects = path ? pathRects(bendsOf(points), path.width, ends) : polygonRects(points);
  return rects ? { rects } : { rects: [boundsAround(points, 2 * half)], slanted: true };
}

/** Without the points that a path goes straight through: one near an end would take a corner's overhang past it. */
function bendsOf(points: readonly Point[]): Point[] {
  const heading = (from: Point, to: Point): number => 3 * Math.sign(to[0] - from[0]) + Math.sign(to[1] - from[1]);
  const bends = [points[0]];
  let last = 0;
  for (const point of points) {
    const next = heading(bends.at(-1)!, point);
    if (next === 0) continue;
    if (next === last) bends.pop();
    bends.push(point);
    last = next;
  }
  return bends;
}

/** Every length that encoding the figure divides by the database unit. */
export const lengthsOf = ({ points, path }: GdsFigure): number[] => [
  ...points.flat(),
  ...(path ? [path.width, ...path.extensions] : []),
];

export function encodeFigure(figure: GdsFigure, unit: number): Buffer {
  const { path, points } = figure;
  const lengths = (code: number, values: number[]): Buffer =>
    longs(
      code,
      values.map((length) => inUnits(length, unit)),
    );
  const closed = path || points[0].join() === points.at(-1)!.join() ? points : [...points, points[0]];
  const records = [
    record(path ? RECORD.PATH : RECORD.BOUNDARY),
    shorts(RECORD.LAYER, figure.layer),
    shorts(RECORD.DATATYPE, figure.datatype),
  ];
  if (path) records.push(shorts(RECORD.PATHTYPE, path.type), lengths(RECORD.WIDTH, [path.width]));
  if (path?.type === 4) {
    records.push(lengths(RECORD.BGNEXTN, [path.extensions[0]]), lengths(RECORD.ENDEXTN, [path.extensions[1]]));
  }
  // Not every tool reads a second XY record, so only a figure that came in several is written so.
  for (let i = 0; i < closed.length; i += MAX_RECORD_POINTS) {
    records.push(lengths(RECORD.XY, closed.slice(i, i + MAX_RECORD_POINTS).flat()));
  }
  return Buffer.concat([...records, record(RECORD.ENDEL)]);
}
