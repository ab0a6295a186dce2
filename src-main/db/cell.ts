import type { Rect } from '../geometry/rect.ts';

/** One drawn figure, in cell coordinates: the cell's lower left corner is (0, 0). */
export interface Shape {
  layer: string;
  /** Its area; the bounding box, if it is slanted. */
  rects: Rect[];
  mask?: number;
  /** It has an edge that is parallel to neither axis. */
  slanted?: true;
  /** Its outline crosses itself. */
  crossed?: true;
}

export type Supply = 'power' | 'ground';

export interface Pin {
  name: string;
  use: 'signal' | Supply;
  /** The pin of the same cell that a router must join it to. */
  mustJoin?: string;
  shapes: Shape[];
}

/** On the pin layer: a trim cut between two features, or the overlap of a feature's two masks. */
export interface Mark {
  kind: 'cut' | 'stitch';
  rect: Rect;
}

/** On one layer of the GDSII. `key` is its "layer/datatype". */
export interface ContactMoves {
  key: string;
  removed: Rect[];
  added: Rect[];
}

/** What the engines see of a cell. It has no name, so that cells of equal metal share their results. */
export interface CellGeometry {
  width: number;
  height: number;
  pins: Pin[];
  obstructions: Shape[];
  /** The cell's GDSII, flattened: drawn shapes, which have no mask, and mask shapes. Absent without GDSII. */
  layout?: Shape[];
  /** Absent if it has none. */
  marks?: Mark[];
  /** The cuts that its GDSII has, in a library with cuts. */
  layoutCuts?: Rect[];
  /** The contacts that its edits remove and add, until those are written into its GDSII. */
  movedContacts?: ContactMoves[];
}

/** A GDSII layer of a cell that the rules do not name. */
export interface DeviceLayer {
  name: string;
  /** Its "layer/datatype". */
  key: string;
  rects: Rect[];
  /** It joins the pin layer to the devices. */
  isContact: boolean;
}

export type Side = 'left' | 'right';
export const SIDES: readonly Side[] = ['left', 'right'];

/** A class of cell edges in the edge spacing table. `row` counts from 1, in a cell several rows high. */
export interface EdgeType {
  side: Side;
  name: string;
  row?: number;
  /** It holds for only part of the edge. */
  partial?: true;
}

export interface Cell extends CellGeometry {
  name: string;
  /** The words of its LEF class, in upper case, such as ["CORE", "SPACER"]. */
  class: string[];
  /** It stands in rows, unlike a block or a pad. */
  inRows: boolean;
  /** What a macro covers, if its obstructions on an OVERLAP layer say so. */
  footprint?: Rect[];
  site?: string;
  symmetry: string[];
  fixedMask: boolean;
  /** The macro that its EEQ names. */
  equivalentTo?: string;
  /** The cell that it is another colouring of, if Sidewall adds it to the library. */
  variantOf?: string;
  /** What the library's stored edit of it changes, if there is one. */
  edited?: 'geometry' | 'masks';
  edgeTypes: EdgeType[];
}

/** Whether none of these types holds for the whole of a side in a row, so that entries for DEFAULT bind it. */
export const isUntyped = (types: readonly EdgeType[], side: Side, row: number): boolean =>
  !types.some((type) => type.side === side && !type.partial && (type.row ?? row) === row);

/** Whether a shape crosses the bottom or the top of a cell this high, and so is shared with the next row. */
export const isOnRail = ([, y0, , y1]: Rect, height: number): boolean => y0 < 0 || y1 > height;

export const isStandardCell = (cell: Cell): boolean => cell.inRows;

export const onLayer = (shapes: readonly Shape[], layer: string): Shape[] =>
  shapes.filter((shape) => shape.layer === layer);

export const rectsOf = (shapes: readonly Shape[]): Rect[] => shapes.flatMap((shape) => shape.rects);

export const lefShapes = (cell: CellGeometry): Shape[] =>
  ([] as Shape[]).concat(...cell.pins.map((pin) => pin.shapes), cell.obstructions);

/** The shapes of both views: metal that the LEF omits is still printed. */
export const allShapes = (cell: CellGeometry): Shape[] => [...lefShapes(cell), ...(cell.layout ?? [])];

/** The cell with each of its lists of shapes passed through `change`. */
export function mapShapes<T extends CellGeometry>(cell: T, change: (shapes: Shape[], pin?: Pin) => Shape[]): T {
  return {
    ...cell,
    pins: cell.pins.map((pin) => ({ ...pin, shapes: change(pin.shapes, pin) })),
    obstructions: change(cell.obstructions),
    ...(cell.layout && { layout: change(cell.layout) }),
  };
}

export const hasMasks = (cell: CellGeometry, layer: string): boolean =>
  onLayer(lefShapes(cell), layer).some(({ mask }) => mask);

export const marksOf = ({ marks = [] }: Pick<CellGeometry, 'marks'>, kind: Mark['kind']): Rect[] =>
  marks.flatMap((mark) => (mark.kind === kind ? [mark.rect] : []));
