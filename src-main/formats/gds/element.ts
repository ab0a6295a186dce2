// An element of a GDSII cell, and the quick way to read the commonest kind.
import { RECORD } from './records.ts';

/** Lengths are in the file's database units. */
export interface Element {
  /** The code of the record that opens it. */
  kind: number;
  start: number;
  end: number;
  layer: number;
  datatype: number;
  xy: number[];
  width: number;
  pathType: number;
  extensions: readonly [number, number];
  /** What a label says. */
  text?: string;
  /** The structure that a reference places, and how. */
  target?: string;
  mirrored: boolean;
  magnification: number;
  angle: number;
  columns: number;
  rows: number;
}

export type Attributes = Omit<Element, 'kind' | 'start' | 'end' | 'layer' | 'datatype' | 'xy'>;

const FLUSH = [0, 0] as const;

export const usualAttributes = (): Attributes => ({
  width: 0,
  pathType: 0,
  extensions: FLUSH,
  text: undefined,
  target: undefined,
  mirrored: false,
  magnification: 1,
  angle: 0,
  columns: 1,
  rows: 1,
});

export function coordinatesIn(view: DataView, start: number, end: number): number[] {
  const xy = new Array<number>((end - start) >> 2);
  for (let i = 0; i < xy.length; i++) xy[i] = view.getInt32(start + 4 * i);
  return xy;
}

/** Where the records and the points of a plain boundary start, in bytes. */
const [LAYER_AT, DATATYPE_AT, XY_AT, POINTS_AT] = [4, 10, 16, 20];

/** Its points stay in the file until they are used, since most layers' never are. It inherits the usual attributes. */
class PlainBoundary {
  declare private readonly view: DataView;
  declare start: number;
  declare end: number;
  declare layer: number;
  declare datatype: number;

  constructor(view: DataView, start: number, end: number) {
    this.view = view;
    this.start = start;
    this.end = end;
    this.layer = view.getUint16(start + LAYER_AT + 4);
    this.datatype = view.getUint16(start + DATATYPE_AT + 4);
  }

  get xy(): number[] {
    return coordinatesIn(this.view, this.start + POINTS_AT, this.end - 4);
  }
}
Object.assign(PlainBoundary.prototype, usualAttributes(), { kind: RECORD.BOUNDARY });

/** Undefined unless just BOUNDARY, LAYER, DATATYPE, an XY of three points or more, and ENDEL come next. */
export function plainBoundaryAt(view: DataView, start: number): Element | undefined {
  if (start + POINTS_AT > view.byteLength) return undefined;
  const size = view.getUint16(start + XY_AT) - 4;
  const end = start + POINTS_AT + size + 4;
  const isPlain =
    view.getInt32(start) === ((4 << 16) | RECORD.BOUNDARY) &&
    view.getInt32(start + LAYER_AT) === ((6 << 16) | RECORD.LAYER) &&
    view.getInt32(start + DATATYPE_AT) === ((6 << 16) | RECORD.DATATYPE) &&
    view.getUint16(start + XY_AT + 2) === RECORD.XY &&
    size >= 3 * 8 &&
    size % 8 === 0 &&
    end <= view.byteLength &&
    view.getInt32(end - 4) === ((4 << 16) | RECORD.ENDEL);
  return isPlain ? (new PlainBoundary(view, start, end) as unknown as Element) : undefined;
}
