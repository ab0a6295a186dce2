// Which macros stand in rows, and so go to the engines; and what the others cover.
import { mostCommon, sum } from '../../base/collections.ts';
import { PER_MICRON } from '../../base/units.ts';
import { rectsOf } from '../../db/cell.ts';
import type { Cell, Shape } from '../../db/cell.ts';
import { rowSite } from '../../db/library.ts';
import type { Technology } from '../../db/technology.ts';
import { LIMITS, refuseSize } from './limits.ts';
import { isCorner } from './macro.ts';
import type { Macro } from './macro.ts';
import { childOf } from './syntax.ts';

export function settleStandardCells(macros: readonly Macro[], technology: Technology): void {
  const cells = macros.map(({ cell }) => cell);
  const site = rowSite({ technology, cells });
  const usualHeight = mostCommon(cells.flatMap((cell) => (cell.inRows && cell.height > 0 ? [cell.height] : []))) ?? 0;
  for (const { block, cell } of macros) {
    const rows = cell.height / usualHeight;
    // Abstract generators call any cell a BLOCK unless told otherwise.
    const isLikeCell = cell.class[0] === 'BLOCK' ? rows === 1 : isCorner(cell.class) && rows > 0 && rows <= 2;
    if (!cell.inRows) {
      cell.inRows = isLikeCell && !excessOf(cell, site.height);
      continue;
    }
    const excess = excessOf(cell, site.height);
    if (excess && childOf(block, 'CLASS'))
      refuseSize(block, `standard cell ${cell.name}`, ...excess, 'If it is a block, give it CLASS BLOCK.');
    if (excess) [cell.class, cell.inRows] = [['BLOCK'], false];
  }
  const overlapLayers = technology.layers.flatMap(({ name, purpose }) => (purpose === 'overlap' ? name : []));
  for (const cell of cells.filter(({ inRows }) => !inRows)) {
    const footprint = rectsOf(cell.obstructions.filter(({ layer }) => overlapLayers.includes(layer)));
    if (footprint.length > 0) cell.footprint = footprint;
  }
}

const rectCount = (shapes: readonly Shape[]): number => shapes.reduce((total, { rects }) => total + rects.length, 0);

/** The limit that the cell is past, if any. */
function excessOf(cell: Cell, rowHeight: number): [limit: number, things: string] | undefined {
  const { pins, rectangles, rows, microns } = LIMITS.standardCell;
  if (cell.pins.length > pins) return [pins, 'pins'];
  if (sum(cell.pins.map(({ shapes }) => rectCount(shapes))) + rectCount(cell.obstructions) > rectangles)
    return [rectangles, 'rectangles'];
  if (cell.height > rows * rowHeight) return [rows, 'rows'];
  return Math.max(cell.width, cell.height) > microns * PER_MICRON ? [microns, 'µm on a side'] : undefined;
}
