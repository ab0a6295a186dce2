// For each of two masks and each node, the shapes on that mask that lie at some distance from a wire there.
import { firstFrom } from '../../../../base/collections.ts';
import type { MaskDistances } from '../../../../db/patterning.ts';
import { FIXED_USE } from '../detail/grid.ts';
import type { Shape } from '../detail/shape.ts';
import type { Tile } from '../detail/tile.ts';

export interface Band {
  /** Nothing that is as far as this counts. */
  reach: (distances: MaskDistances) => number;
  /** From the gaps along and across the tracks, which are negative for an overlap. By default, all within reach. */
  counts?: (along: number, across: number, distances: MaskDistances) => boolean;
  /** By default every shape with a mask counts. */
  isOf?: (shape: Shape) => boolean;
  /** The wire is as long as a via's metal, and not only a square. */
  hasPad?: boolean;
}

export class MaskCounts {
  /** By mask, from 0. */
  readonly of: [Int32Array, Int32Array];
  private readonly tile: Tile;
  private readonly band: Band;

  constructor(tile: Tile, band: Band) {
    [this.tile, this.band] = [tile, band];
    this.of = [new Int32Array(tile.grid.size), new Int32Array(tile.grid.size)];
    tile.watch((shape, sign) => {
      const { layer, base, mask, isCut, isFixed } = shape;
      if (!isCut && mask > 0 && (band.isOf?.(shape) ?? true))
        this.add(layer, base, mask, sign * (isFixed ? FIXED_USE : 1));
    });
  }

  add(layer: number, rect: readonly number[], mask: number, amount: number): void {
    const counts = this.of[mask - 1];
    if (counts) this.eachNode(layer, rect, (node) => (counts[node] += amount));
  }

  /** Each that a rectangle counts for. */
  eachNode(layer: number, rect: readonly number[], visit: (node: number) => void): void {
    const { grid, job, rules } = this.tile;
    const { along, width, distances } = job.stack.layers[layer];
    if (!distances) return;
    const { first, tracks, positions } = grid.layers[layer];
    const { counts, hasPad } = this.band;
    const reach = this.band.reach(distances);
    const half = hasPad ? rules.layers[layer].wirePiece[along + 2] : width / 2;
    const [lo, hi, bottom, top] = [rect[along] - half, rect[along + 2] + half, rect[1 - along], rect[3 - along]];
    const start = firstFrom(positions, lo - reach + 0.25);
    for (let t = firstFrom(tracks, bottom - width / 2 - reach + 0.25); tracks[t] - width / 2 < top + reach; t++) {
      const across = Math.max(bottom - tracks[t], tracks[t] - top) - width / 2;
      const ahead = job.stack.clearance === 'maxxy' || across < 0 ? reach : Math.sqrt(reach ** 2 - across ** 2);
      for (let p = start; positions[p] < hi + ahead; p++) {
        const gap = Math.max(lo - positions[p], positions[p] - hi);
        if (gap < ahead && (!counts || counts(gap, across, distances))) visit(first + t * positions.length + p);
      }
    }
  }
}

/** The mask is not allowed there. */
export const SHADOW: Band = { reach: ({ sameMaskSpacing }) => sameMaskSpacing, hasPad: true };

/** Side by side with it, one spacer away. */
export const BESIDE: Band = {
  reach: ({ spacer }) => spacer + 1,
  counts: (along, across, { spacer }) => Math.max(along, across) === spacer && Math.min(along, across) < 0,
};

/** The number of shapes in a count, whether they can move or not. */
export const shapesIn = (count: number): number => (count & (FIXED_USE - 1)) + (count >> 16);
