// A sheet cut into tiles by lines that need not be evenly spaced.
import { range, unique } from '../../../base/collections.ts';
import { boundsOf, grow } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';

/** Tiles are numbered along x, row by row. */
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
