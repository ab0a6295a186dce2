// An element of a GDSII cell, and its records. Its points stay in the file until they are asked for: most never are.
import { count } from '../../base/text.ts';
import { rectOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { RECORD } from './records.ts';
import type { RecordCursor } from './records.ts';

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

interface Placing {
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

const { BOUNDARY, PATH, BOX, SREF, AREF, TEXT, NODE, LAYER, DATATYPE, BOXTYPE, XY, ENDEL } = RECORD;
const { PATHTYPE, WIDTH, BGNEXTN, ENDEXTN, SNAME, STRANS, MAG, ANGLE, COLROW, TEXTTYPE, STRING } = RECORD;

const MAX_POINTS = 100_000;
/** Flush, round, square, and with extensions of its own. */
const PATH_TYPES = [0, 1, 2, 4];
const [MIRRORED, ABSOLUTE_MAGNIFICATION, ABSOLUTE_ANGLE] = [0x8000, 4, 2];
/** A writer's floating point may miss a right angle or a whole magnification by so much. */
const NOISE = 1e-9;

/** A set of records is a number, with a bit for each. A box's type stands for a datatype. */
const BITS = new Map<number, number>(
  [LAYER, DATATYPE, XY, PATHTYPE, WIDTH, BGNEXTN, ENDEXTN, SNAME, STRANS, MAG, ANGLE, COLROW, TEXTTYPE, STRING].map(
    (code, i) => [code, 1 << i],
  ),
);
BITS.set(BOXTYPE, BITS.get(DATATYPE)!);

const setOf = (codes: readonly number[]): number => codes.reduce((set, code) => set | BITS.get(code)!, 0);
const nameOf = (code: number): string => Object.entries(RECORD).find(([, known]) => known === code)![0];

const grammar = (leastPoints: number, needs: number[], may: number[] = []): Grammar => ({
  leastPoints,
  needed: setOf(needs),
  allowed: setOf([...needs, ...may]),
});

interface Grammar {
  leastPoints: number;
  needed: number;
  allowed: number;
}

const GRAMMARS = new Map<number, Grammar>([
  [BOUNDARY, grammar(3, [LAYER, DATATYPE, XY])],
  [BOX, grammar(4, [LAYER, BOXTYPE, XY])],
  [PATH, grammar(1, [LAYER, DATATYPE, XY], [PATHTYPE, WIDTH, BGNEXTN, ENDEXTN])],
  [SREF, grammar(1, [SNAME, XY], [STRANS, MAG, ANGLE])],
  [AREF, grammar(3, [SNAME, COLROW, XY], [STRANS, MAG, ANGLE])],
  [TEXT, grammar(1, [LAYER, XY], [TEXTTYPE, DATATYPE, PATHTYPE, WIDTH, STRANS, MAG, ANGLE, STRING])],
  [NODE, grammar(1, [LAYER, XY])],
]);

export const opensElement = (code: number): boolean => GRAMMARS.has(code);

/** The cursor is on the record that opens it. */
export function readElement(cursor: RecordCursor, kind: number): Element {
  const { leastPoints, needed, allowed } = GRAMMARS.get(kind)!;
  const element = blankElement(kind, cursor.start);
  let seen = 0;
  for (let code = cursor.next(), last = kind; code !== ENDEL; last = code, code = cursor.next()) {
    if (code === 0) continue;
    const bit = BITS.get(code) ?? refuse(cursor, kind, 'has no end (ENDEL)');
    if (!(allowed & bit)) refuse(cursor, kind, `has a record that does not belong there (${nameOf(code)})`);
    if (seen & bit && !(code === XY && last === XY)) refuse(cursor, kind, `has two ${nameOf(code)} records`);
    seen |= bit;
    readRecord(cursor, code, element);
  }
  if (needed & ~seen)
    refuse(cursor, kind, `has no ${nameOf([...BITS].find(([, bit]) => needed & ~seen & bit)![0])} record`);
  if (element.pointCount < leastPoints) refuse(cursor, kind, 'has too few points');
  if (element.pointCount > MAX_POINTS)
    refuse(cursor, kind, `has more than ${count(MAX_POINTS)} points, which is the limit`, 'Cut it into smaller ones.');
  element.end = cursor.end;
  return element;
}

function refuse(cursor: RecordCursor, kind: number, cause: string, remedy?: string): never {
  cursor.fail(`an element (${nameOf(kind)})${cursor.inside} ${cause}.`, remedy);
}

const PLAIN_PLACING: Placing = {
  mirrored: false,
  magnification: 1,
  angle: 0,
  absoluteMagnification: false,
  absoluteAngle: false,
  columns: 1,
  rows: 1,
};

const blankElement = (kind: number, start: number): Element => ({
  kind,
  start,
  end: 0,
  layer: -1,
  datatype: 0,
  pointsAt: 0,
  pointCount: 0,
  stroke: kind === PATH ? { type: 0, width: 0, extensions: [0, 0] } : undefined,
  text: undefined,
  target: undefined,
  placing: kind === SREF || kind === AREF ? { ...PLAIN_PLACING } : undefined,
});

/** How a label looks is passed over. */
function readRecord(cursor: RecordCursor, code: number, element: Element): void {
  const { kind, stroke, placing } = element;
  if (code === XY) {
    element.pointsAt ||= cursor.start;
    element.pointCount += cursor.points();
  } else if (code === LAYER) element.layer = cursor.short();
  else if (code === DATATYPE || code === BOXTYPE) element.datatype = cursor.short();
  else if (code === STRING) element.text = cursor.text();
  else if (code === SNAME) element.target = cursor.text();
  else if (stroke) {
    if (code === PATHTYPE) stroke.type = cursor.short();
    else if (code === WIDTH) stroke.width = cursor.long();
    else stroke.extensions[code === BGNEXTN ? 0 : 1] = cursor.long();
    if (!PATH_TYPES.includes(stroke.type))
      refuse(cursor, kind, `has ends of type ${stroke.type}, which GDSII does not define`);
  } else if (placing) {
    if (code === MAG) placing.magnification = snapped(cursor.real(), 1);
    else if (code === ANGLE) placing.angle = snapped(cursor.real() % 360, 90);
    else if (code === COLROW) [placing.columns, placing.rows] = [cursor.short(0, 2), cursor.short(1, 2)];
    else {
      const flags = cursor.short();
      placing.mirrored = (flags & MIRRORED) !== 0;
      placing.absoluteMagnification = (flags & ABSOLUTE_MAGNIFICATION) !== 0;
      placing.absoluteAngle = (flags & ABSOLUTE_ANGLE) !== 0;
    }
    if (placing.magnification <= 0) refuse(cursor, kind, `has a magnification of ${placing.magnification}`);
    if (placing.columns * placing.rows === 0) refuse(cursor, kind, 'has no rows or no columns');
  }
}

function snapped(value: number, step: number): number {
  const nearest = Math.round(value / step) * step;
  return Math.abs(value - nearest) < NOISE * step ? nearest : value;
}

/** Where the records of a plain boundary start, in bytes. */
const [LAYER_AT, DATATYPE_AT, XY_AT] = [4, 10, 16];

/** The quick way to read the commonest kind: just BOUNDARY, LAYER, DATATYPE, one XY and ENDEL, if those come next. */
export function readPlainBoundary(cursor: RecordCursor): Element | undefined {
  const { view, end: start } = cursor;
  if (start + XY_AT + 4 > view.byteLength) return undefined;
  const size = view.getUint16(start + XY_AT) - 4;
  const end = start + XY_AT + size + 8;
  const isPlain =
    view.getInt32(start) === ((4 << 16) | BOUNDARY) &&
    view.getInt32(start + LAYER_AT) === ((6 << 16) | LAYER) &&
    view.getInt32(start + DATATYPE_AT) === ((6 << 16) | DATATYPE) &&
    view.getUint16(start + XY_AT + 2) === XY &&
    size >= 3 * 8 &&
    size % 8 === 0 &&
    end <= view.byteLength &&
    view.getInt32(end - 4) === ((4 << 16) | ENDEL);
  if (!isPlain) return undefined;
  cursor.end = end;
  return {
    kind: BOUNDARY,
    start,
    end,
    layer: view.getUint16(start + LAYER_AT + 4),
    datatype: view.getUint16(start + DATATYPE_AT + 4),
    pointsAt: start + XY_AT,
    pointCount: size >> 3,
  };
}
