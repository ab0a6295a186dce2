// A cell's sides, each turned so that any two can be laid against each other.
import { minBy, range } from '../../base/collections.ts';
import { SIDES } from '../../db/cell.ts';
import type { Cell, Supply } from '../../db/cell.ts';
import { centreOf } from '../../geometry/rect.ts';
import type { Transform } from '../../geometry/transform.ts';
import { typesOf } from './edge-table.ts';

export interface CellSide {
  name: 'left' | 'right' | 'top' | 'bottom';
  /** It puts the side at x = 0, with the cell toward +x. Along a left or right side, y = 0 is its row's ground rail. */
  turn: Transform;
  /** It meets only sides of the same kind: those in a row, or those along a rail of one supply. */
  kind: 'row' | Supply;
  types: string[];
}

export function sidesOf(cell: Cell, rowHeight: number): CellSide[] {
  const { width, height } = cell;
  const supplies = cell.pins.flatMap(({ use, shapes }) =>
    use === 'signal' ? [] : shapes.flatMap(({ rects }) => rects.map((rect) => ({ use, y: centreOf(rect)[1] }))),
  );
  // A tall cell may have no pin on its lowest rail.
  const rail = minBy(supplies, ({ y }) => Math.abs(y - rowHeight * Math.round(y / rowHeight)));
  const isPowerBelow = rail !== undefined && (rail.use === 'power') === (Math.round(rail.y / rowHeight) % 2 === 0);
  const rows = Math.max(1, Math.ceil(height / rowHeight));
  const supplyUnder = (row: number): Supply => (isPowerBelow === (row % 2 === 0) ? 'power' : 'ground');
  const upright = SIDES.flatMap((name) =>
    range(rows).map((row): CellSide => {
      const [xx, dx] = name === 'left' ? [1, 0] : [-1, width];
      const [yy, dy] = supplyUnder(row) === 'power' ? [-1, (row + 1) * rowHeight] : [1, -row * rowHeight];
      return { name, turn: [xx, 0, 0, yy, dx, dy], kind: 'row', types: typesOf(cell, name, row) };
    }),
  );
  return [
    ...upright,
    { name: 'bottom', turn: [0, 1, 1, 0, 0, 0], kind: supplyUnder(0), types: [] },
    { name: 'top', turn: [0, -1, 1, 0, height, 0], kind: supplyUnder(rows), types: [] },
  ];
}
