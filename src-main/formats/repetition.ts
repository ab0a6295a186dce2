import type { Point } from '../geometry/rect.ts';

/** "DO columns BY rows STEP x y", as in LEF's ITERATE and DEF's via arrays. */
export interface Repetition {
  columns: number;
  rows: number;
  step: Point;
}

export const ONCE: Repetition = { columns: 1, rows: 1, step: [0, 0] };

export const copiesIn = ({ columns, rows }: Repetition): number => columns * rows;

/** How far a copy lies from the first. They count row by row. */
export const offsetOf = ({ columns, step }: Repetition, copy: number): Point => [
  (copy % columns) * step[0],
  Math.floor(copy / columns) * step[1],
];
