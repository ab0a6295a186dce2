// The masks of `two-color`: every cell of the lattice is red, which the core prints, or blue, or a cut pattern.
import { minBy } from '../../../../base/collections.ts';
import type { SpacerMasks } from '../../../../db/patterning.ts';
import { around, grow } from '../../../../geometry/rect.ts';
import type { Point, Rect } from '../../../../geometry/rect.ts';
import { grown, intersect, subtract, union } from '../../../../geometry/region.ts';
import { byMask } from './sheet.ts';
import type { LatticeSheet } from './sheet.ts';

/** A cell's bits. A cut has a colour too, which the cut pattern then removes. */
const [BLUE, ROUTED, FORCED, CUT, FLIPPED] = [1, 2, 4, 8, 16];
/** Of free cells around the field. */
const MARGIN = 3;

export function twoColorMasks(sheet: LatticeSheet): Omit<SpacerMasks, 'layer'> {
  const { xs, ys, width, pitch, field } = sheet;
  const [[left, right], [bottom, top]] = [xs.around(field[0], field[2]), ys.around(field[1], field[3])];
  const [i0, j0] = [left - MARGIN, bottom - MARGIN];
  const [columns, rows] = [right + MARGIN + 1 - i0, top + MARGIN + 1 - j0];
  const cells = new Uint8Array(columns * rows);
  // Left to itself, the fill is straight lines along the tracks.
  for (let j = 0; j < rows; j++) cells.fill((j + j0) & BLUE, j * columns, (j + 1) * columns);

  const routed: number[] = [];
  const metal = byMask(sheet);
  const covers = metal.map((rects, color) =>
    rects.map((rect) => {
      const line = grow(rect, -width / 2);
      const [[a0, a1], [b0, b1]] = [xs.around(line[0], line[2]), ys.around(line[1], line[3])];
      for (let j = b0; j <= b1; j++)
        for (let i = a0; i <= a1; i++) cells[(routed[routed.length] = (j - j0) * columns + i - i0)] = color | ROUTED;
      return grow([xs.at(a0), ys.at(b0), xs.at(a1), ys.at(b1)], width / 2);
    }),
  );
  removeCheckerboards(cells, columns, [...routed, ...surround(cells, columns, routed)]);

  const centreOf = (cell: number): Point => [xs.at(i0 + (cell % columns)), ys.at(j0 + Math.floor(cell / columns))];
  const trim: Rect[] = [];
  for (let cell = 0; cell < cells.length; cell++)
    if (cells[cell] & CUT) trim.push(around(centreOf(cell), pitch - width / 2));
  // What a wire leaves of its last cell is cut away, and so is what would join it to the next in line.
  const gap = pitch - width;
  const wires = covers.flatMap((own) => grown(union(grown(own, gap / 2, 0)), -gap / 2, 0));
  trim.push(...subtract(wires, ...metal));
  // Dummy metal over the vias of two power pads would short them.
  trim.push(...subtract(grown(sheet.taken, gap), ...metal));
  const [core, blue] = [0, BLUE].map((color) =>
    union(
      runsOfColor(cells, columns, color).map(([from, to]) => grow([...centreOf(from), ...centreOf(to)], width / 2)),
    ),
  );
  return { core, trim, dummy: intersect(subtract([...core, ...blue], wires, trim), [field]) };
}

/** A free cell beside a wire takes the other colour. Beside wires of both, it can only be a cut. Gives these cells. */
function surround(cells: Uint8Array, columns: number, routed: readonly number[]): number[] {
  const forced: number[] = [];
  for (const cell of routed)
    for (const beside of [cell - 1, cell + 1, cell - columns, cell + columns]) {
      const other = ~cells[cell] & BLUE;
      if (cells[beside] & (ROUTED | CUT)) continue;
      if (!(cells[beside] & FORCED)) cells[(forced[forced.length] = beside)] = other | FORCED;
      else if ((cells[beside] & BLUE) !== other) cells[beside] = BLUE | CUT;
    }
  return forced;
}

/** No spacer parts two mandrels that meet at a corner. One of the four cells changes colour; a forced one becomes a cut. */
function removeCheckerboards(cells: Uint8Array, columns: number, changed: number[]): void {
  const cellsAt = (corner: number): number[] => [corner, corner + 1, corner + columns, corner + columns + 1];
  const isCheckerboard = (corner: number): boolean => {
    const color = cells[corner] & BLUE;
    const above = corner + columns;
    return (
      (cells[above + 1] & BLUE) === color && (cells[corner + 1] & BLUE) !== color && (cells[above] & BLUE) !== color
    );
  };
  const checkerboardsAt = (cell: number): number[] => cellsAt(cell - columns - 1).filter(isCheckerboard);
  const costOf = (cell: number): number => {
    cells[cell] ^= BLUE;
    const left = checkerboardsAt(cell).length;
    cells[cell] ^= BLUE;
    return left + (cells[cell] & FORCED ? 4 : 0) + (cells[cell] & FLIPPED ? 8 : 0);
  };
  // Two cells could undo each other's change for ever. What is left then, the check finds.
  const most = 4 * changed.length;
  for (let next = 0; next < changed.length && next < most; next++)
    for (const corner of checkerboardsAt(changed[next])) {
      const free = isCheckerboard(corner) ? cellsAt(corner).filter((cell) => !(cells[cell] & ROUTED)) : [];
      const cell = minBy(free, costOf);
      if (cell === undefined) continue;
      cells[cell] = (cells[cell] ^ BLUE) | FLIPPED | (cells[cell] & FORCED ? CUT : 0);
      changed.push(cell);
    }
}

/** The first and last cell of each run of a colour along a row, and of each along two rows at once. */
function runsOfColor(cells: Uint8Array, columns: number, color: number): [number, number][] {
  const runs: [number, number][] = [];
  for (const up of [0, columns])
    for (let row = 0; row + up < cells.length; row += columns)
      for (let cell = row, start = row; cell <= row + columns; cell++) {
        if (cell < row + columns && (cells[cell] & BLUE) === color && (cells[cell + up] & BLUE) === color) continue;
        if (cell > start) runs.push([start, cell - 1 + up]);
        start = cell + 1;
      }
  return runs;
}
