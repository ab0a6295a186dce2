// The die in global cells, and how many wires may cross from each to the next on each layer.
import { firstFrom, range } from '../../../../base/collections.ts';
import { InputError } from '../../../../base/errors.ts';
import { count } from '../../../../base/text.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { Congestion } from '../../model.ts';
import type { LayerRect } from '../pins.ts';
import type { Stack } from '../stack.ts';

/** A global cell is this many pitches of the access layer wide. */
const CELL_PITCHES = 15;
/** The share of a layer's free tracks that long wires may take. The lowest layers are needed to reach the pins. */
const SHARES = [0.3, 0.6, 0.75];
const MAX_NODES = 50_000_000;
const ONE_WAY_SHARE = 0.85;

/** The capacity of an edge in whose row or column the layer has no track. */
export const NO_TRACK = -1;

/** Node `(layer * rows + row) * columns + column`. Its edge leads to the next cell along its layer. */
export class GlobalGrid {
  readonly size: number;
  /** The borders of the cells, by axis. They lie halfway between two coordinates. */
  readonly borders: [number[], number[]];
  readonly counts: [columns: number, rows: number];
  readonly capacity: Float32Array;
  readonly usage: Float32Array;
  /** By layer, track and cell along it: whether something lies on the track where it leaves that cell. */
  readonly blocked: Uint8Array[];
  readonly stack: Stack;
  readonly tracks: number[][];

  constructor(die: Rect, stack: Stack, tracks: number[][], obstacles: Iterable<LayerRect>) {
    [this.stack, this.tracks] = [stack, tracks];
    this.size = CELL_PITCHES * stack.layers[0].pitch;
    const bordersAlong = (axis: number): number[] => {
      const count = Math.max(1, Math.round((die[axis + 2] - die[axis]) / this.size));
      return [...range(count).map((i) => die[axis] + i * this.size - 0.5), die[axis + 2] + 0.5];
    };
    this.borders = [bordersAlong(0), bordersAlong(1)];
    this.counts = [this.borders[0].length - 1, this.borders[1].length - 1];
    if (stack.layers.length * this.cells > MAX_NODES) {
      const cause = `The die is too large to route: it has more than ${count(MAX_NODES)} global cells on all layers.`;
      throw new InputError(undefined, cause, 'Route a part of the design, or fewer --layers.');
    }
    this.capacity = new Float32Array(stack.layers.length * this.cells);
    this.usage = new Float32Array(this.capacity.length);
    this.blocked = stack.layers.map(({ along }, layer) => new Uint8Array(tracks[layer].length * this.counts[along]));
    for (const obstacle of obstacles) this.block(obstacle);
    stack.layers.forEach((_, layer) => this.countTracks(layer));
  }

  get cells(): number {
    return this.counts[0] * this.counts[1];
  }

  indexAt(axis: number, position: number): number {
    return Math.max(0, Math.min(this.counts[axis] - 1, Math.floor((position - this.borders[axis][0]) / this.size)));
  }

  cellAt(x: number, y: number): number {
    return this.indexAt(1, y) * this.counts[0] + this.indexAt(0, x);
  }

  /** A whole coordinate in the middle of a column or a row. */
  middleOf(axis: number, index: number): number {
    return Math.round((this.borders[axis][index] + this.borders[axis][index + 1]) / 2);
  }

  /** The first of a layer's tracks in a row or column of cells, and the one after the last. */
  panel(layer: number, index: number): [number, number] {
    const borders = this.borders[1 - this.stack.layers[layer].along];
    return [firstFrom(this.tracks[layer], borders[index]), firstFrom(this.tracks[layer], borders[index + 1])];
  }

  private block({ layer, rect }: LayerRect): void {
    const { along, width, spacing } = this.stack.layers[layer];
    const tracks = this.tracks[layer];
    const halo = spacing + width / 2;
    // A wire that crosses a border needs room to go on, on both sides.
    const [first, last] = [rect[along] - this.size / 3, rect[along + 2] + this.size / 3].map((position) =>
      this.indexAt(along, position),
    );
    for (let track = firstFrom(tracks, rect[1 - along] - halo + 1); tracks[track] < rect[3 - along] + halo; track++)
      this.blocked[layer].fill(1, track * this.counts[along] + first, track * this.counts[along] + last);
  }

  private countTracks(layer: number): void {
    const { along, mayBend, pattern } = this.stack.layers[layer];
    const share = SHARES[Math.min(layer, SHARES.length - 1)] * (mayBend && !pattern ? 1 : ONE_WAY_SHARE);
    for (let panel = 0; panel < this.counts[1 - along]; panel++) {
      const [first, end] = this.panel(layer, panel);
      for (let i = 0; i + 1 < this.counts[along]; i++) {
        let free = 0;
        for (let track = first; track < end; track++) free += 1 - this.blocked[layer][track * this.counts[along] + i];
        const cell = along === 0 ? panel * this.counts[0] + i : i * this.counts[0] + panel;
        this.capacity[layer * this.cells + cell] =
          first === end ? NO_TRACK : free === 0 ? 0 : Math.max(1, Math.round(share * free));
      }
    }
  }

  congestion(): Congestion {
    const use = range(this.cells).map((cell) => {
      const [used, room] = [
        [0, 0],
        [0, 0],
      ];
      this.stack.layers.forEach(({ along }, layer) => {
        used[along] += this.usage[layer * this.cells + cell];
        room[along] += Math.max(0, this.capacity[layer * this.cells + cell]);
      });
      return Math.max(...used.map((wires, axis) => wires / Math.max(1, room[axis])));
    });
    const [xs, ys] = this.borders.map((borders) =>
      borders.map((border, i) => (i + 1 < borders.length ? border + 0.5 : border - 0.5)),
    );
    return { xs, ys, use };
  }
}
