// A masks.gds: one top cell, which holds the shapes itself or places a library's cells well apart.
import { sum } from '../../../base/collections.ts';
import { ceilTo, gcd, PER_MICRON, PER_NM } from '../../../base/units.ts';
import { encodeFigure, rectFigure } from '../../../formats/gds/figure.ts';
import type { GdsLayer } from '../../../formats/gds/figure.ts';
import { newLibrary, newStructure } from '../../../formats/gds/new-library.ts';
import { inUnits, pointRecord, record, RECORD, text } from '../../../formats/gds/records.ts';
import { boundsOf, heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';

/** Cells this far apart have no effect on each other, under any rule of patterning. */
export const CELL_GAP = 2 * PER_MICRON;

export interface MaskCell {
  name: string;
  layers: { on: GdsLayer; rects: readonly Rect[] }[];
}

/** Without `top`, the only cell is the top cell. The database unit divides `grid`, a nanometre and every coordinate. */
export function writeMasksGds(cells: readonly MaskCell[], grid: number, top?: string): Buffer {
  let unit = gcd(grid, PER_NM);
  for (const { rects } of cells.flatMap(({ layers }) => layers))
    for (const rect of rects) for (const value of rect) if (value % unit !== 0) unit = gcd(unit, value);
  const shapes = ({ layers }: MaskCell): Buffer[] => layers.map(({ on, rects }) => boxes(on, rects, unit));
  const references = (): Buffer[] =>
    shelve(cells).flatMap((point, i) => [
      record(RECORD.SREF),
      text(RECORD.SNAME, cells[i].name),
      pointRecord(point, unit),
      record(RECORD.ENDEL),
    ]);
  return newLibrary('MASKS', unit, [
    ...cells.flatMap((cell) => newStructure(cell.name, shapes(cell))),
    ...(top === undefined ? [] : newStructure(top, references())),
  ]);
}

/** Which of a rectangle's four numbers each number of its closed outline is. */
const OUTLINE = [0, 1, 2, 1, 2, 3, 0, 3, 0, 1];

/** The records of two rectangles on a layer differ only in their points. */
function boxes(on: GdsLayer, rects: readonly Rect[], unit: number): Buffer {
  const template = encodeFigure(rectFigure(on, [0, 0, 1, 1]), 1);
  const bytes = Buffer.alloc(template.length * rects.length, template);
  rects.forEach((rect, i) => {
    let at = (i + 1) * template.length - 4 * OUTLINE.length - 4;
    for (const k of OUTLINE) at = bytes.writeInt32BE(inUnits(rect[k], unit), at);
  });
  return bytes;
}

/** Each cell's origin, on whole microns, in rows that make about a square. */
function shelve(cells: readonly MaskCell[]): Point[] {
  const extents = cells.map(({ layers }) => boundsOf(layers.flatMap(({ rects }) => rects)));
  const limit = Math.sqrt(sum(extents.map((extent) => (widthOf(extent) + CELL_GAP) * (heightOf(extent) + CELL_GAP))));
  let [left, bottom, top] = [0, 0, 0];
  return extents.map(([x0, y0, x1, y1]) => {
    if (left > limit) [left, bottom] = [0, top + CELL_GAP];
    const [x, y] = [ceilTo(left - x0, PER_MICRON), ceilTo(bottom - y0, PER_MICRON)];
    [left, top] = [x + x1 + CELL_GAP, Math.max(top, y + y1)];
    return [x, y];
  });
}
