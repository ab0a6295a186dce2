// Where a group of cells lands when it is dragged. It keeps its shape, so it stops when any of them meets the rows' edge.
import { groupBy, maxOf, minBy } from '../../../src-main/base/collections.ts';
import { rowEnd } from '../../../src-main/db/design.ts';
import type { Row } from '../../../src-main/db/design.ts';
import { toGrid } from '../../canvas/snap.ts';

/** A cell on the row under its lower edge. */
export interface OnRow {
  x: number;
  row: Row;
  width: number;
  height: number;
}

/** On the row's nearest site that has room for it. */
export const ontoRow = (cell: OnRow, row: Row, dx = 0): OnRow => ({
  ...cell,
  row,
  x: Math.max(row.x, Math.min(rowEnd(row) - cell.width, row.x + toGrid(cell.x + dx - row.x, row.step))),
});

/** The group after the nearest shift that leaves all of it on rows. */
export function shiftedGroup(group: readonly OnRow[], rows: readonly Row[], dx: number, dy: number): readonly OnRow[] {
  if (group.length === 0) return group;
  const levels = groupBy(rows, ({ y }) => y);

  const rowFor = ({ x, row, width, height }: OnRow, rise: number): Row | undefined => {
    const isTall = height > row.height;
    if (isTall && rise !== 0 && !levels.has(row.y + rise + height - row.height)) return undefined;
    return minBy(levels.get(row.y + rise) ?? [], (to) => Math.max(0, to.x - x - dx, x + dx + width - rowEnd(to)));
  };

  /** Each cell on its row of these, if one shift along x suits them all. */
  function along(targets: readonly Row[]): OnRow[] | undefined {
    const wanted = toGrid(dx, targets[0].step);
    const indices = [...group.keys()];
    const tooLeft = maxOf(indices, (i) => targets[i].x - group[i].x - wanted);
    const tooRight = maxOf(indices, (i) => group[i].x + wanted + group[i].width - rowEnd(targets[i]));
    const shift = wanted + tooLeft - tooRight;
    const fits = group.every(({ x, width }, i) => targets[i].x <= x + shift && x + shift + width <= rowEnd(targets[i]));
    return fits ? group.map((cell, i) => ontoRow(cell, targets[i], shift)) : undefined;
  }

  const rises = [...levels.keys()].map((y) => y - group[0].row.y).sort((a, b) => Math.abs(a - dy) - Math.abs(b - dy));
  for (const rise of rises) {
    const hasRows = group.every((cell) => rowFor(cell, rise));
    const shifted = hasRows ? along(group.map((cell) => rowFor(cell, rise)!)) : undefined;
    if (shifted) return shifted;
    if (rise === 0) break;
  }
  return along(group.map(({ row }) => row)) ?? group;
}
