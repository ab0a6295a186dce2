// Maps of a whole die: a quantity summed over squares, in four shades.
import { remember } from '../../base/collections.ts';
import { boundsOf, centreOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { area } from '../scene.ts';
import type { Item, View } from '../scene.ts';

export class Tally {
  private readonly bounds: Rect;
  private readonly size: number;
  private readonly columns: number;
  private readonly rows: number;
  /** By square, row after row from the bottom. */
  readonly sums: Float64Array;

  constructor(bounds: Rect, size: number) {
    this.bounds = bounds;
    this.size = size;
    this.columns = Math.ceil((bounds[2] - bounds[0]) / size) + 1;
    this.rows = Math.ceil((bounds[3] - bounds[1]) / size) + 1;
    this.sums = new Float64Array(this.columns * this.rows);
  }

  get most(): number {
    return this.sums.reduce((a, b) => Math.max(a, b), 0);
  }

  map(change: (sum: number) => number): Tally {
    const changed = new Tally(this.bounds, this.size);
    changed.sums.set(this.sums.map(change));
    return changed;
  }

  add(x: number, y: number, amount = 1): void {
    const [column, row] = [Math.floor((x - this.bounds[0]) / this.size), Math.floor((y - this.bounds[1]) / this.size)];
    if (column >= 0 && column < this.columns && row >= 0 && row < this.rows)
      this.sums[row * this.columns + column] += amount;
  }

  /** Adds to each square the share of it that the rectangle covers. */
  cover([x0, y0, x1, y1]: Rect): void {
    const { size, bounds } = this;
    for (let y = y0 - ((y0 - bounds[1]) % size); y < y1; y += size) {
      const height = Math.min(y1, y + size) - Math.max(y0, y);
      for (let x = x0 - ((x0 - bounds[0]) % size); x < x1; x += size)
        this.add(x + size / 2, y + size / 2, (height * (Math.min(x1, x + size) - Math.max(x0, x))) / size ** 2);
    }
  }

  /** The squares in a window. `full` gets the darkest shade, and equal neighbours in a row are joined. */
  items(stem: 'heat' | 'density', full: number, window: Rect): Item[] {
    const { size, bounds, columns, rows, sums } = this;
    const span = (axis: 0 | 1, count: number): number[] =>
      [Math.floor((window[axis] - bounds[axis]) / size), Math.ceil((window[axis + 2] - bounds[axis]) / size)].map(
        (index) => Math.max(0, Math.min(count, index)),
      );
    const [[left, right], [bottom, top]] = [span(0, columns), span(1, rows)];
    const shades: Rect[][] = [[], [], [], []];
    for (let row = bottom; row < top; row++) {
      const y = bounds[1] + row * size;
      for (let [start, shade, column] = [left, 0, left]; column <= right; column++) {
        const next = column < right ? Math.min(4, Math.ceil((4 * sums[row * columns + column]) / full)) : -1;
        if (next === shade) continue;
        if (shade > 0) shades[shade - 1].push([bounds[0] + start * size, y, bounds[0] + column * size, y + size]);
        [start, shade] = [column, next];
      }
    }
    return ([1, 2, 3, 4] as const).map((shade) => area(`${stem}${shade}`, shades[shade - 1]));
  }
}

/** The least side of a square of a `ViolationHeat`. */
const HEAT_PIXELS = 7;

/** Where violations lie thick, in squares that suit the view: a row's height, or that doubled some times. */
export class ViolationHeat {
  private readonly bySize = new Map<number, { tally: Tally; most: number }>();
  private readonly violations: readonly { where: readonly Rect[] }[];
  private readonly bounds: Rect;

  constructor(violations: readonly { where: readonly Rect[] }[], bounds: Rect) {
    this.violations = violations;
    this.bounds = bounds;
  }

  items({ window, pixel }: View, rowHeight: number): Item[] {
    const size = rowHeight * 2 ** Math.max(0, Math.ceil(Math.log2((HEAT_PIXELS * pixel) / rowHeight)));
    const { tally, most } = remember(this.bySize, size, () => {
      const fresh = new Tally(this.bounds, size);
      for (const { where } of this.violations) fresh.add(...centreOf(boundsOf(where)));
      return { tally: fresh, most: fresh.most };
    });
    // The last few violations must not fade into the die.
    return tally.items('heat', Math.max(1, 0.7 * most), window);
  }
}
