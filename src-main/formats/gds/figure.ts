import { around, boundsOf, cornersOf } from '../../model/geometry.ts';
import type { Interval, Point, Rect } from '../../model/geometry.ts';
import { pathRects, polygonRects } from '../../model/region.ts';
import { apply, magnificationOf } from '../../model/transform.ts';
import type { Transform } from '../../model/transform.ts';
import { longs, MAX_POINTS, record, RECORD, shorts } from './records.ts';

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

export const rectFigure = ({ layer, datatype }: GdsLayer, rect: Rect): GdsFigure => ({
  layer,
  datatype,
  points: cornersOf(rect),
});

/** Takes off floating-point noise, and no more. */
const tidy = (length: number): number => Math.round(length * 1024) / 1024 + 0;

export function transformFigure(figure: GdsFigure, transform: Transform): GdsFigure {
  const factor = magnificationOf(transform);
  const { path } = figure;
  return {
    ...figure,
    points: figure.points.map((point) => apply(transform, point)).map(([x, y]) => [tidy(x), tidy(y)]),
    path: path && {
      type: path.type,
      width: tidy(path.width * factor),
      extensions: [tidy(path.extensions[0] * factor), tidy(path.extensions[1] * factor)],
    },
  };
}

/** A round path end counts as a square one, which can only add conflicts, never hide one. */
export function areaOfFigure({ points, path }: GdsFigure): { rects: Rect[]; slanted?: true } {
  const half = (path?.width ?? 0) / 2;
  const ends: Interval = path?.type === 4 ? path.extensions : path?.type ? [half, half] : [0, 0];
  const rects = path ? pathRects(points, path.width, ends) : polygonRects(points);
  return rects ? { rects } : { rects: [boundsOf(points.map((point) => around(point, 2 * half)))], slanted: true };
}

/** Every length that encoding the figure divides by the database unit. */
export const lengthsOf = ({ points, path }: GdsFigure): number[] => [
  ...points.flat(),
  ...(path ? [path.width, ...path.extensions] : []),
];

export function encodeFigure(figure: GdsFigure, unit: number): Buffer {
  const { path, points } = figure;
  const inUnits = (...lengths: number[]): number[] => lengths.map((length) => Math.round(length / unit));
  const closed = path || points[0].join() === points.at(-1)!.join() ? points : [...points, points[0]];
  const parts = [
    record(path ? RECORD.PATH : RECORD.BOUNDARY),
    shorts(RECORD.LAYER, figure.layer),
    shorts(RECORD.DATATYPE, figure.datatype),
  ];
  if (path) parts.push(shorts(RECORD.PATHTYPE, path.type), longs(RECORD.WIDTH, inUnits(path.width)));
  if (path?.type === 4) {
    parts.push(longs(RECORD.BGNEXTN, inUnits(path.extensions[0])), longs(RECORD.ENDEXTN, inUnits(path.extensions[1])));
  }
  for (let i = 0; i < closed.length; i += MAX_POINTS) {
    parts.push(longs(RECORD.XY, inUnits(...closed.slice(i, i + MAX_POINTS).flat())));
  }
  return Buffer.concat([...parts, record(RECORD.ENDEL)]);
}
