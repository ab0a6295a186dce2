// A large region that changes a window at a time.
import { between } from './rect.ts';
import type { Rect } from './rect.ts';
import { RectIndex } from './rect-index.ts';
import { intersect, subtract, union } from './region.ts';

export class Patchwork {
  private readonly index: RectIndex;
  private readonly side: number;
  /** What is now in each square that has changed. */
  private readonly patches = new Map<string, { square: Rect; rects: Rect[] }>();

  constructor(region: readonly Rect[], side: number) {
    this.index = new RectIndex(region);
    this.side = side;
  }

  /** In canonical form. */
  within(window: Rect): Rect[] {
    return intersect(
      this.squaresOf(window).flatMap(
        (square) => this.patches.get(String(square))?.rects ?? this.index.within(between(square, window)),
      ),
      [window],
    );
  }

  replace(window: Rect, rects: readonly Rect[]): void {
    for (const square of this.squaresOf(window)) {
      const own = union(subtract(this.within(square), [window]), intersect(rects, [between(square, window)]));
      this.patches.set(String(square), { square, rects: own });
    }
  }

  whole(): Rect[] {
    const patches = [...this.patches.values()];
    const squares = patches.map(({ square }) => square);
    return union(subtract(this.index.rects, squares), ...patches.map(({ rects }) => rects));
  }

  private squaresOf([x0, y0, x1, y1]: Rect): Rect[] {
    const { side } = this;
    const squares: Rect[] = [];
    for (let x = Math.floor(x0 / side) * side; x < x1; x += side)
      for (let y = Math.floor(y0 / side) * side; y < y1; y += side) squares.push([x, y, x + side, y + side]);
    return squares;
  }
}
