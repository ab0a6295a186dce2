// An element of a GDSII cell. Its points stay in the file until they are asked for, since most layers' never are.
import { rectOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { RECORD } from './records.ts';

export interface GdsFile {
  name: string;
  bytes: Buffer;
  view: DataView;
  /** Model units in one database unit. */
  unit: number;
  /** Where the UNITS record starts, and where the first structure does. */
  unitsAt: number;
  headerEnd: number;
}

/** Lengths are in the file's database units. */
export interface Element {
  /** The code of the record that opens it. */
  kind: number;
  start: number;
  end: number;
  /** -1 in a reference. */
  layer: number;
  datatype: number;
  /** Where its first XY record starts, and how many points they all hold. */
  pointsAt: number;
  pointCount: number;
  /** A negative width is absolute: no reference is to magnify it. */
  stroke?: { type: number; width: number; extensions: [number, number] };
  /** What a label says. */
  text?: string;
  /** The structure that a reference places, and how. */
  target?: string;
  placing?: Placing;
}

export interface Placing {
  mirrored: boolean;
  magnification: number;
  /** In degrees, anticlockwise. */
  angle: number;
  /** Whether each of the two is to hold as it is, whatever the references above do. */
  absoluteMagnification: boolean;
  absoluteAngle: boolean;
  columns: number;
  rows: number;
}

export type Reference = Element & { target: string; placing: Placing };

export const isReference = (element: Element): element is Reference => element.placing !== undefined;

/** Whether it is a polygon or a path. */
export const isFigure = ({ kind }: Element): boolean =>
  kind === RECORD.BOUNDARY || kind === RECORD.PATH || kind === RECORD.BOX;

export const hasAbsoluteWidth = ({ stroke }: Element): boolean => stroke !== undefined && stroke.width < 0;

/** In model units. A polygon too large for one record goes on in the next. */
export function pointsOf({ pointsAt, pointCount }: Element, { view, unit }: GdsFile): Point[] {
  const points = new Array<Point>(pointCount);
  for (let i = 0, at = pointsAt; i < pointCount;) {
    const end = at + view.getUint16(at);
    for (at += 4; at < end; at += 8) points[i++] = [view.getInt32(at) * unit, view.getInt32(at + 4) * unit];
  }
  return points;
}

/** The same for a polygon that is just a rectangle, as most are, without making its points. */
export function plainRectOf({ pointsAt, pointCount, stroke }: Element, { view, unit }: GdsFile): Rect | undefined {
  if (stroke || pointCount !== 5 || view.getUint16(pointsAt) !== 4 + 5 * 8) return undefined;
  const x = (i: number): number => view.getInt32(pointsAt + 4 + 8 * i);
  const y = (i: number): number => view.getInt32(pointsAt + 8 + 8 * i);
  const isRect =
    x(0) === x(4) &&
    y(0) === y(4) &&
    ((y(0) === y(1) && x(1) === x(2) && y(2) === y(3) && x(3) === x(0)) ||
      (x(0) === x(1) && y(1) === y(2) && x(2) === x(3) && y(3) === y(0)));
  return isRect ? rectOf([x(0) * unit, y(0) * unit], [x(2) * unit, y(2) * unit]) : undefined;
}
