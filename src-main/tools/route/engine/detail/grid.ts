// A tile's graph: a node wherever a track crosses one of an adjacent layer, with what is in the way there.
import { firstFrom, indexIn, unique } from '../../../../base/collections.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { Stack } from '../stack.ts';
import type { TileRules } from './rules.ts';
import type { Shape } from './shape.ts';

/** What a fixed shape adds to a node's count. One that can move adds 1. */
export const FIXED_USE = 1 << 16;

/** Node `first + track * positions.length + position`. */
export interface GridLayer {
  first: number;
  tracks: number[];
  positions: number[];
}

export class TileGrid {
  readonly layers: GridLayer[] = [];
  readonly size: number;
  /** By node. `up` and `down` are -1 where no via can stand. */
  readonly layerOf: Uint8Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly up: Int32Array;
  readonly down: Int32Array;
  /** A bit for each edge: back and on along the track, down and up, and to the tracks before and after. */
  readonly edges: Uint8Array;
  /** The shapes that a wire there would be too near to, and those that a via up would be. */
  readonly wireUse: Int32Array;
  readonly viaUse: Int32Array;
  /** What past violations add to the cost of each, and to that of a step across the tracks. */
  readonly wireHistory: Float32Array;
  readonly viaHistory: Float32Array;
  readonly bendHistory: Float32Array;
  /** A policy's own counts, which follow each shape that comes or goes. */
  readonly watchers: ((shape: Shape, sign: number) => void)[] = [];
  private readonly histories: Float32Array[] = [];
  private readonly stack: Stack;
  private readonly rules: TileRules;

  constructor(tracks: readonly number[][], window: Rect, stack: Stack, rules: TileRules) {
    [this.stack, this.rules] = [stack, rules];
    let size = 0;
    tracks.forEach((own, layer) => {
      const { along, crossTracks = [] } = stack.layers[layer];
      const bends = crossTracks.slice(firstFrom(crossTracks, window[along]), firstFrom(crossTracks, window[along + 2]));
      const positions = unique([tracks[layer - 1] ?? [], tracks[layer + 1] ?? [], bends].flat()).sort((a, b) => a - b);
      this.layers.push({ first: size, tracks: own, positions });
      size += own.length * positions.length;
    });
    this.size = size;
    [this.layerOf, this.edges] = [new Uint8Array(size), new Uint8Array(size)];
    [this.x, this.y] = [new Float64Array(size), new Float64Array(size)];
    [this.up, this.down] = [new Int32Array(size).fill(-1), new Int32Array(size).fill(-1)];
    [this.wireUse, this.viaUse] = [new Int32Array(size), new Int32Array(size)];
    [this.wireHistory, this.viaHistory, this.bendHistory] = [this.newHistory(), this.newHistory(), this.newHistory()];
    this.layers.forEach((_, layer) => this.addNodes(layer));
  }

  /** A cost for each node, which is forgotten with the others. */
  newHistory(): Float32Array {
    this.histories.push(new Float32Array(this.size));
    return this.histories.at(-1)!;
  }

  forget(): void {
    for (const history of this.histories) history.fill(0);
  }

  private addNodes(layer: number): void {
    const { first, tracks, positions } = this.layers[layer];
    const [along, across] = this.stack.layers[layer].along === 0 ? [this.x, this.y] : [this.y, this.x];
    const above = this.layers.at(layer + 1);
    const crossing = positions.map((position) => (above ? indexIn(above.tracks, position) : -1));
    const { crossTracks } = this.stack.layers[layer];
    const mayBend = positions.map((position) => !crossTracks || indexIn(crossTracks, position) >= 0);
    tracks.forEach((track, t) => {
      const sideways = (t > 0 ? 16 : 0) | (t + 1 < tracks.length ? 32 : 0);
      const start = first + t * positions.length;
      this.layerOf.fill(layer, start, start + positions.length);
      across.fill(track, start, start + positions.length);
      along.set(positions, start);
      const there = above ? indexIn(above.positions, track) : -1;
      for (let p = 0; p < positions.length; p++) {
        this.edges[start + p] |= (p > 0 ? 1 : 0) | (p + 1 < positions.length ? 2 : 0) | (mayBend[p] ? sideways : 0);
        if (crossing[p] < 0) continue;
        const other = above!.first + crossing[p] * above!.positions.length + there;
        this.up[start + p] = other;
        this.down[other] = start + p;
        this.edges[start + p] |= 8;
        this.edges[other] |= 4;
      }
    });
  }

  /** Each node of a layer that lies strictly inside a box. */
  eachNode(layer: number, x0: number, y0: number, x1: number, y1: number, visit: (node: number) => void): void {
    if (layer < 0 || layer >= this.layers.length) return;
    const { first, tracks, positions } = this.layers[layer];
    const isLevel = this.stack.layers[layer].along === 0;
    const [lo, hi] = isLevel ? [x0, x1] : [y0, y1];
    const start = firstFrom(positions, lo + 0.25);
    for (let t = firstFrom(tracks, (isLevel ? y0 : x0) + 0.25); tracks[t] < (isLevel ? y1 : x1); t++)
      for (let p = start; positions[p] < hi; p++) visit(first + t * positions.length + p);
  }

  /** Adds a shape to the counts of the nodes that it is in the way of, or with a negative `sign` takes it off. */
  stamp(shape: Shape, sign: number): void {
    const amount = sign * (shape.isFixed ? FIXED_USE : 1);
    const { layer, base } = shape;
    const { layers, vias } = this.stack;
    if (layer >= this.layers.length) return;
    for (const watcher of this.watchers) watcher(shape, sign);
    if (shape.isCut) {
      if (layer > 0) this.stampCut(base, layer, amount);
      return;
    }
    const { wirePiece, fatPads } = this.rules.layers[layer];
    this.stampMetal(shape, wirePiece, this.wireUse, undefined, amount);
    if (fatPads[0]) this.stampMetal(shape, vias[layers[layer].via].upper, this.viaUse, this.down, amount);
    if (fatPads[1]) this.stampMetal(shape, vias[layers[layer + 1].via].lower, this.viaUse, undefined, amount);
  }

  /** `piece` is what would be drawn about a node. `toCounted` leads from that node to the one that has the count. */
  private stampMetal(
    shape: Shape,
    piece: Rect,
    counts: Int32Array,
    toCounted: Int32Array | undefined,
    amount: number,
  ): void {
    const { layer, base } = shape;
    const { first, tracks, positions } = this.layers[layer];
    const { along, trackGap } = this.stack.layers[layer];
    const across = 1 - along;
    const spacing = piece === this.rules.layers[layer].wirePiece ? shape.wireSpacing : shape.spacing;
    for (
      let t = firstFrom(tracks, base[across] - spacing - piece[across + 2] + 0.25);
      tracks[t] + piece[across] < base[across + 2] + spacing;
      t++
    ) {
      const beside = Math.max(
        base[across] - tracks[t] - piece[across + 2],
        tracks[t] + piece[across] - base[across + 2],
      );
      const ahead =
        beside < 0
          ? Math.max(trackGap, spacing)
          : this.stack.clearance === 'maxxy'
            ? spacing
            : Math.sqrt(spacing ** 2 - beside ** 2);
      const start = first + t * positions.length;
      let p = firstFrom(positions, base[along] - ahead - piece[along + 2] + 0.25);
      // A shape between two distant nodes is in the way of the wire from one to the other.
      const last = Math.max(
        base[along + 2] + ahead - piece[along],
        positions[p] > base[along + 2] &&
          p > 0 &&
          !toCounted &&
          counts === this.wireUse &&
          positions[p - 1] < base[along]
          ? positions[p] + 1
          : 0,
      );
      for (; positions[p] < last; p++) {
        const node = toCounted ? toCounted[start + p] : start + p;
        if (node >= 0) counts[node] += amount;
      }
    }
  }

  stampCut(rect: readonly number[], layer: number, amount: number): void {
    const { cut } = this.stack.vias[this.stack.layers[layer].via];
    const spacing = this.rules.layers[layer].cutSpacing;
    const [x0, y0, x1, y1] = [rect[0] - cut[2], rect[1] - cut[3], rect[2] - cut[0], rect[3] - cut[1]];
    this.eachNode(layer - 1, x0 - spacing, y0 - spacing, x1 + spacing, y1 + spacing, (node) => {
      const dx = Math.max(0, x0 - this.x[node], this.x[node] - x1);
      const dy = Math.max(0, y0 - this.y[node], this.y[node] - y1);
      if (this.stack.clearance === 'maxxy' || dx * dx + dy * dy < spacing * spacing) this.viaUse[node] += amount;
    });
  }
}
