// A MILP over tiles, most of which are known beforehand and need no variable.
import { range, unique } from '../../../base/collections.ts';
import { boundsOf, grow, squaredDistance } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { union } from '../../../geometry/region.ts';
import { Milp, times } from '../../../solve/milp/milp.ts';
import type { MilpResult } from '../../../solve/milp/milp.ts';
import { solveZeroOne } from '../../../solve/sat/zero-one.ts';
import type { MaskLimits } from '../model.ts';

/** In place of a variable. */
export const [OFF, ON] = [-1, -2];

/** One of `on` is set, or one of `off` is not. */
type Clause = readonly [on: readonly number[], off: readonly number[]];

/** A variable, `OFF` or `ON` for each tile. */
export type Mask = readonly number[];

/** A MILP solver with its time limit. */
export type TimedSolver = (milp: Milp) => MilpResult;

const isSet = (variable: number, values: readonly number[]): boolean =>
  variable === ON || (variable !== OFF && values[variable] > 0.5);

export class TileProgram {
  readonly milp = new Milp();
  readonly tiling: Tiling;
  private readonly known = new Set<string>();
  private readonly ruled: { mask: Mask; limits: MaskLimits }[] = [];

  constructor(tiling: Tiling) {
    this.tiling = tiling;
  }

  require(on: readonly number[], off: readonly number[] = []): void {
    if (on.includes(ON) || off.includes(OFF) || on.some((variable) => variable >= 0 && off.includes(variable))) return;
    const [some, all] = [on, off].map((list) => unique(list).filter((variable) => variable >= 0));
    const key = `${some.join()} ${all.join()}`;
    if (this.known.has(key)) return;
    this.known.add(key);
    this.milp.atLeast([...times(1, some), ...times(-1, all)], 1 - all.length);
  }

  /** Width and space along every row and column. Those across corners are many, so they wait until one is broken. */
  obey(mask: Mask, limits: MaskLimits): void {
    const { xs, ys, columns, rows } = this.tiling;
    for (const row of range(rows)) this.obeyAlong(mask.slice(row * columns, (row + 1) * columns), xs, limits);
    for (const column of range(columns)) {
      const line = range(rows).map((row) => mask[row * columns + column]);
      this.obeyAlong(line, ys, limits);
    }
    this.ruled.push({ mask, limits });
  }

  private obeyAlong(line: Mask, at: readonly number[], { width, space }: MaskLimits): void {
    line.forEach((first, k) => {
      const before = line[k - 1] ?? OFF;
      for (let n = k + 1; n <= line.length && at[n] - at[k] < width; n++)
        this.require([before, line[n] ?? OFF], [first]);
      for (let n = k + 1; n < line.length && at[n] - at[k] < space; n++) this.require([first], [before, line[n]]);
    });
  }

  /** Bounded by `work`. Where that proves nothing, `solver` goes on from its result. */
  solve(work: number, solver?: TimedSolver): MilpResult {
    const first = solveZeroOne(this.milp, work, (values) => this.admits(values));
    if (!solver || first.status === 'optimal' || first.status === 'infeasible') return first;
    if ('values' in first) this.milp.start = new Map(first.values.entries());
    for (;;) {
      const result = solver(this.milp);
      if (!('values' in result)) return 'values' in first ? first : result;
      if (this.admits(result.values)) return result;
    }
  }

  private admits(values: readonly number[]): boolean {
    const broken = this.ruled.flatMap(({ mask, limits }) => this.brokenCorners(mask, limits, values));
    for (const clause of broken) this.require(...clause);
    return broken.length === 0;
  }

  /** Across from a corner of the mask there must be space, and across from a corner of the space there must be mask. */
  private brokenCorners(mask: Mask, { width, space }: MaskLimits, values: readonly number[]): Clause[] {
    const { tiling } = this;
    const { columns, rows } = tiling;
    const at = (column: number, row: number): number =>
      column >= 0 && column < columns && row >= 0 && row < rows ? mask[row * columns + column] : OFF;
    return mask.flatMap((own, tile) =>
      CORNERS.flatMap(([dx, dy]): Clause[] => {
        const [column, row, set] = [tile % columns, Math.floor(tile / columns), isSet(own, values)];
        const sides = [at(column + dx, row), at(column, row + dy)];
        if (sides.some((side) => isSet(side, values) === set)) return [];
        const [x, y] = [tiling.xs[column + Number(dx > 0)], tiling.ys[row + Number(dy > 0)]];
        const least = set ? space : width;
        const across = tiling
          .over(grow([x, y, x, y], least))
          .filter((other) => ((other % columns) - column) * dx > 0 && (Math.floor(other / columns) - row) * dy > 0)
          .filter((other) => squaredDistance([x, y, x, y], tiling.rectOf(other)) < least ** 2);
        if (across.every((other) => isSet(mask[other], values) !== set)) return [];
        return across.map((other) => (set ? [sides, [own, mask[other]]] : [[own, mask[other]], sides]));
      }),
    );
  }

  regionOf(mask: Mask, values: readonly number[]): Rect[] {
    return union(mask.flatMap((variable, tile) => (isSet(variable, values) ? [this.tiling.rectOf(tile)] : [])));
  }
}

const CORNERS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

/** A sheet cut into tiles by lines that need not be evenly spaced. Tiles are numbered along x, row by row. */
export class Tiling {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  readonly columns: number;
  readonly rows: number;

  constructor(xs: readonly number[], ys: readonly number[]) {
    [this.xs, this.ys] = [xs, ys];
    [this.columns, this.rows] = [xs.length - 1, ys.length - 1];
  }

  get size(): number {
    return this.columns * this.rows;
  }

  rectOf(tile: number): Rect {
    const [column, row] = [tile % this.columns, Math.floor(tile / this.columns)];
    return [this.xs[column], this.ys[row], this.xs[column + 1], this.ys[row + 1]];
  }

  /** The tiles that overlap a window. */
  over([x0, y0, x1, y1]: Rect): number[] {
    const columns = between(this.xs, x0, x1);
    return between(this.ys, y0, y1).flatMap((row) => columns.map((column) => row * this.columns + column));
  }
}

/** The indices of the steps between lines that end after `lo` and begin before `hi`. */
const between = (lines: readonly number[], lo: number, hi: number): number[] =>
  range(lines.length - 1).filter((i) => lines[i + 1] > lo && lines[i] < hi);

export function evenTiling(rects: readonly Rect[], tile: number, margin: number): Tiling {
  const [x0, y0, x1, y1] = grow(boundsOf(rects), margin);
  const lines = (lo: number, hi: number): number[] => range((hi - lo) / tile + 1).map((i) => lo + i * tile);
  return new Tiling(lines(x0, x1), lines(y0, y1));
}

/** With a line along each side of each of these rectangles. */
export function tilingAlong(rects: readonly Rect[]): Tiling {
  const lines = (axis: number): number[] =>
    unique(rects.flatMap((rect) => [rect[axis], rect[axis + 2]])).sort((a, b) => a - b);
  return new Tiling(lines(0), lines(1));
}
