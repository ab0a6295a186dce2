// A small window of a mask, cut into cells at every edge, in which changes are tried quickly.
import { between, rectOf, transpose } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';

/** The least sizes of the gaps in a region, and of the region: between facing edges, and between corners. */
export type Least = Record<'run' | 'corner', readonly [gap: number, region: number]>;

/** A place where the region (1) or a gap in it (0) is too narrow. */
export interface Flaw {
  rect: Rect;
  value: number;
  /** 1, and more by how much is lacking. */
  cost: number;
}

/** A cell's bits. */
export const [IN, FIXED] = [1, 2];

export class Raster {
  private readonly window: Rect;
  private readonly xs: number[];
  private readonly ys: number[];

  /** Only these rectangles can be painted. */
  constructor(window: Rect, lists: readonly (readonly Rect[])[]) {
    this.window = window;
    [this.xs, this.ys] = [0, 1].map((axis) => {
      const edges = new Set([window[axis], window[axis + 2]]);
      for (const rects of lists)
        for (const rect of rects)
          for (let side = axis; side < 4; side += 2)
            if (rect[side] > window[axis] && rect[side] < window[axis + 2]) edges.add(rect[side]);
      return [...edges].sort((a, b) => a - b);
    });
  }

  blank(): Uint8Array {
    return new Uint8Array(this.xs.length * this.ys.length);
  }

  /** The same for two windows that look alike from such a point. */
  keyOf(cells: Uint8Array, x: number, y: number): string {
    const runs: number[] = [];
    for (let at = 1; at < cells.length; at++) if (cells[at] !== cells[at - 1]) runs.push(4 * at + cells[at]);
    return [this.xs.map((edge) => edge - x), this.ys.map((edge) => edge - y), cells[0], runs].join('|');
  }

  /** Sets the cells of a rectangle that are not fixed, and gives the area that changes. */
  paint(cells: Uint8Array, rect: Rect, value: number, changed?: Rect[]): number {
    const { xs, ys } = this;
    const clipped = between(rect, this.window);
    const left = xs.indexOf(clipped[0]);
    let area = 0;
    for (let j = ys.indexOf(clipped[1]); ys[j] < clipped[3]; j++)
      for (let i = left, at = j * xs.length + i; xs[i] < clipped[2]; i++, at++) {
        if (cells[at] & FIXED || cells[at] === value) continue;
        cells[at] = value;
        area += (xs[i + 1] - xs[i]) * (ys[j + 1] - ys[j]);
        changed?.push([xs[i], ys[j], xs[i + 1], ys[j + 1]]);
      }
    return area;
  }

  /** What reaches the window's edge is taken to go on. */
  flaws(cells: Uint8Array, least: Least): Flaw[] {
    const flaws: Flaw[] = [];
    this.shortRuns(cells, least, false, flaws);
    this.shortRuns(cells, least, true, flaws);
    this.closeCorners(cells, least, flaws);
    return flaws;
  }

  private shortRuns(cells: Uint8Array, { run }: Least, isVertical: boolean, flaws: Flaw[]): void {
    const along = isVertical ? this.ys : this.xs;
    const across = isVertical ? this.xs : this.ys;
    const step = isVertical ? this.xs.length : 1;
    const stride = isVertical ? 1 : this.xs.length;
    const found: { rect: [number, number, number, number]; value: number }[] = [];
    const count = along.length - 1;
    for (let j = 0; j < across.length - 1; j++) {
      let value = cells[j * stride] & IN;
      for (let i = 1, start = 0, at = j * stride + step; i < count; i++, at += step) {
        if ((cells[at] & IN) === value) continue;
        if (start > 0 && along[i] - along[start] < run[value]) {
          let below = found.length - 1;
          for (; below >= 0; below--) {
            const { rect } = found[below];
            if (rect[3] === across[j] && rect[0] === along[start] && rect[2] === along[i]) break;
          }
          if (below >= 0 && found[below].value === value) found[below].rect[3] = across[j + 1];
          else found.push({ rect: [along[start], across[j], along[i], across[j + 1]], value });
        }
        start = i;
        value ^= IN;
      }
    }
    for (const { rect, value } of found) {
      const cost = 1 + ((run[value] - rect[2] + rect[0]) * (rect[3] - rect[1])) / run[value] ** 2;
      flaws.push({ rect: isVertical ? transpose(rect) : rect, value, cost });
    }
  }

  private closeCorners(cells: Uint8Array, { corner }: Least, flaws: Flaw[]): void {
    const { xs, ys } = this;
    // Each points up or down, and left or right, into three cells of `value`.
    const [up, down]: { x: number; y: number; dx: number; value: number }[][] = [[], []];
    for (let j = 1; j < ys.length - 1; j++)
      for (let i = 1, at = j * xs.length + 1; i < xs.length - 1; i++, at++) {
        const sw = cells[at - xs.length - 1] & IN;
        const se = cells[at - xs.length] & IN;
        const nw = cells[at - 1] & IN;
        const ne = cells[at] & IN;
        if (sw === ne && se === nw && sw !== se) flaws.push({ rect: [xs[i], ys[j], xs[i], ys[j]], value: 0, cost: 2 });
        if (((sw + se + nw + ne) & 1) === 0) continue;
        const value = sw + se + nw + ne === 3 ? 1 : 0;
        (sw === se ? down : up).push({ x: xs[i], y: ys[j], dx: sw === nw ? -1 : 1, value });
      }
    for (const a of up)
      for (const b of down) {
        if (a.value !== b.value || a.dx === b.dx || b.y < a.y || (b.x - a.x) * a.dx < 0) continue;
        const lack = 1 - Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2) / corner[a.value];
        if (lack > 0) flaws.push({ rect: rectOf([a.x, a.y], [b.x, b.y]), value: a.value, cost: 1 + lack });
      }
  }
}
