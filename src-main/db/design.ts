// A placed design. Masters are indices into the library's cells.
import { groupBy, minBy } from '../base/collections.ts';
import { centreOf } from '../geometry/rect.ts';
import type { Point, Rect } from '../geometry/rect.ts';
import { applyToRect, compose, ORIENTATIONS, shift } from '../geometry/transform.ts';
import type { Orientation, Transform } from '../geometry/transform.ts';
import type { Cell, Supply } from './cell.ts';
import type { Patterning } from './patterning.ts';
import type { Routing, Tracks } from './routing.ts';

export interface Instance {
  name: string;
  master: number;
  /** The lower left corner of its outline, after it is turned. */
  x: number;
  y: number;
  orientation: Orientation;
  fixed: boolean;
  /** The design gives it no place, so it has no shapes on the die. Its x and y are 0. */
  unplaced?: true;
  /** The index of the region that it must stay in. */
  region?: number;
  /** The margins that other cells keep clear of its master's left, bottom, right and top. */
  halo?: Rect;
  /** The digits of its MASKSHIFT that are not 0. */
  shifts?: { layer: string; digit: number }[];
  /** It is on a net whose wiring is fixed, and so should stay if it can. */
  prewired?: boolean;
}

/** For `shiftMask`. */
export const shiftOn = ({ shifts }: Pick<Instance, 'shifts'>, layer: string | undefined): number =>
  shifts?.find((shift) => shift.layer === layer)?.digit ?? 0;

export interface Row {
  site: string;
  x: number;
  y: number;
  sites: number;
  step: number;
  height: number;
  orientation: Orientation;
}

export interface Region {
  name: string;
  rects: Rect[];
  /** A fence keeps other cells out, as well as its own in. */
  fence: boolean;
}

/** The terminals of net n are those from `first[n]` up to `first[n + 1]`. */
export interface Nets {
  first: Int32Array;
  /** An instance and a pin of its master; or -1 and an index into the design's ports. */
  instance: Int32Array;
  pin: Int32Array;
}

export interface Design {
  name: string;
  /** Model units in one database unit. */
  unit: number;
  /** Empty if the design gives none. */
  die: Rect[];
  rows: Row[];
  instances: Instance[];
  nets: Nets;
  ports: Point[];
  /** Hard placement blockages. */
  blockages: Rect[];
  regions: Region[];
  tracks: Tracks[];
  /** What it records that its wiring was routed with. */
  patterning?: Patterning;
  /** Absent where only the placement has been read. */
  routing?: Routing;
}

/** Sites that a cell keeps clear on its left and its right. */
export type Padding = readonly [left: number, right: number];

export const isUpright = (orientation: Orientation): boolean => orientation === 'N' || orientation === 'FN';
export const isMirrored = (orientation: Orientation): boolean => orientation === 'FN' || orientation === 'S';
export const isSideways = (orientation: Orientation): boolean => orientation.endsWith('E') || orientation.endsWith('W');

export const orientationOf = (upright: boolean, mirrored: boolean): Orientation =>
  upright ? (mirrored ? 'FN' : 'N') : mirrored ? 'S' : 'FS';

type Size = Pick<Cell, 'width' | 'height'>;

export function outlineOf(
  { x, y, orientation }: Pick<Instance, 'x' | 'y' | 'orientation'>,
  { width, height }: Size,
): Rect {
  return isSideways(orientation) ? [x, y, x + height, y + width] : [x, y, x + width, y + height];
}

/** What it covers: its outline, or the footprint of a macro that is no rectangle. */
export function footprintOf(instance: Pick<Instance, 'x' | 'y' | 'orientation'>, cell: Cell): Rect[] {
  const { orientation, x, y } = instance;
  return (
    cell.footprint?.map((rect) => applyToRect(placing(cell, orientation, x, y), rect)) ?? [outlineOf(instance, cell)]
  );
}

export const isPlaced = ({ unplaced }: Instance): boolean => !unplaced;

/** From cell coordinates to those of an outline whose lower left corner is at (x, y). */
export function placing({ width, height }: Size, orientation: Orientation, x = 0, y = 0): Transform {
  const [x0, y0] = applyToRect(ORIENTATIONS[orientation], [0, 0, width, height]);
  return compose(shift(x - x0, y - y0), ORIENTATIONS[orientation]);
}

/** An instance's halo as it lies on the die: left, bottom, right, top. */
export function haloOf({ halo }: Instance, orientation: Orientation): Rect {
  if (!halo) return NO_HALO;
  const [x0, y0, x1, y1] = applyToRect(ORIENTATIONS[orientation], [-halo[0], -halo[1], halo[2], halo[3]]);
  return [-x0, -y0, x1, y1];
}

const NO_HALO: Rect = [0, 0, 0, 0];

const hasSignals = (cell: Cell): boolean => cell.pins.some(({ use }) => use === 'signal');

/** Many libraries class their taps and end caps as spacers, or not at all. */
const TAP_NAME = /tap(?!e)|tie(?!r)|end_?cap|boundary/i;

export const hasFillerName = ({ name }: Cell): boolean => /fill|de?cap/i.test(name);

/** A filler or a decap. Some libraries give these no subclass, so then the name decides. */
export function isFiller(cell: Cell): boolean {
  const isSpacer = cell.class[1] === 'SPACER' || (cell.class.length === 1 && hasFillerName(cell));
  return cell.inRows && isSpacer && cell.class[0] !== 'ENDCAP' && !hasSignals(cell) && !TAP_NAME.test(cell.name);
}

/** A tap or an end cap: it stands where it does for a reason, even if the design does not fix it. */
export const isTap = (cell: Cell): boolean =>
  cell.class[0] === 'ENDCAP' || (!hasSignals(cell) && (cell.class[1] === 'WELLTAP' || TAP_NAME.test(cell.name)));

/** The supply whose shapes lie nearest to this height in the cell. */
export function supplyAt({ pins }: Pick<Cell, 'pins'>, y: number): Supply | undefined {
  const rails = pins.flatMap(({ use, shapes }) =>
    use === 'signal' ? [] : shapes.flatMap(({ rects }) => rects.map((rect) => ({ use, rect }))),
  );
  return minBy(rails, ({ rect }) => Math.abs(centreOf(rect)[1] - y))?.use;
}

export const rowEnd = ({ x, sites, step }: Row): number => x + sites * step;

export const rowRect = (row: Row): Rect => [row.x, row.y, rowEnd(row), row.y + row.height];

/** The rows from the bottom up and from the left, with those that continue each other joined. */
export function joinedRows(rows: readonly Row[]): Row[] {
  const kinds = groupBy(rows, ({ site, y, step, orientation }) => `${site} ${y} ${step} ${orientation}`);
  const joined: Row[] = [];
  for (const alike of kinds.values()) {
    let last: Row | undefined;
    for (const row of alike.sort((a, b) => a.x - b.x)) {
      if (last && row.x <= rowEnd(last) && (row.x - last.x) % row.step === 0)
        last.sites = Math.max(last.sites, (rowEnd(row) - last.x) / row.step);
      else joined.push((last = { ...row }));
    }
  }
  return joined.sort((a, b) => a.y - b.y || a.x - b.x || a.height - b.height);
}

/** The rows without those that only lie over lower ones, as rows for cells of double height do. */
export function baseRows(rows: readonly Row[]): Row[] {
  return [...groupBy(joinedRows(rows), ({ y }) => y).values()].flatMap((level) => {
    const covered = new Set<Row>();
    let open: Row[] = [];
    for (const row of level) {
      open = open.filter((other) => rowEnd(other) > row.x);
      for (const other of open) covered.add(other.height > row.height ? other : row);
      open.push(row);
    }
    return level.filter((row) => !covered.has(row));
  });
}

/** The right edge of the core. The rows that reach it are those that grow. */
export const coreRight = (rows: readonly Row[]): number =>
  rows.reduce((right, row) => Math.max(right, rowEnd(row)), -Infinity);

/** The design with the rows at the core's right edge, and the die beyond it, longer by `growth`. */
export function grown(design: Design, growth: number): Design {
  const right = coreRight(design.rows);
  return {
    ...design,
    rows: design.rows.map((row) =>
      rowEnd(row) === right ? { ...row, sites: row.sites + Math.floor(growth / row.step) } : row,
    ),
    die: design.die.map(([x0, y0, x1, y1]) => [x0 >= right ? x0 + growth : x0, y0, x1 >= right ? x1 + growth : x1, y1]),
  };
}
