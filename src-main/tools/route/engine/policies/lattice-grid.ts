// A tile's nodes on their layers' lattices.
import type { TileGrid } from '../detail/grid.ts';
import type { Tile } from '../detail/tile.ts';
import { lineAt } from '../lattice.ts';

export class LatticeGrid {
  /** By axis and node: the number of the line at the node, or of the last before it. */
  readonly lines: [Int32Array, Int32Array];
  private readonly grid: TileGrid;

  constructor({ grid, job }: Tile) {
    this.grid = grid;
    this.lines = [new Int32Array(grid.size), new Int32Array(grid.size)];
    grid.layers.forEach(({ first, tracks, positions }, layer) => {
      const { lattice, along } = job.stack.layers[layer];
      if (!lattice) return;
      const crossing = positions.map((position) => lineAt(lattice.lines[along], position));
      tracks.forEach((track, t) => {
        const start = first + t * positions.length;
        this.lines[along].set(crossing, start);
        this.lines[1 - along].fill(lineAt(lattice.lines[1 - along], track), start, start + positions.length);
      });
    });
  }

  /** Of a step within a layer. */
  axisOf(from: number, to: number): number {
    return this.grid.y[from] === this.grid.y[to] ? 0 : 1;
  }

  /** The number of the line that such a step runs on. */
  lineOf(from: number, to: number): number {
    return this.lines[1 - this.axisOf(from, to)][from];
  }
}
