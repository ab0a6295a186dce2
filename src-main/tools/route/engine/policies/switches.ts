// What methods 1 and 4 share. Their wires follow the outline of a mandrel, so each line is a one-way street: a path is
// legal if it runs with all its streets or against them all, and those are the two states of the search.
import { range } from '../../../../base/collections.ts';
import { FIXED_USE } from '../detail/grid.ts';
import type { Tile } from '../detail/tile.ts';
import type { Tree } from '../detail/tree.ts';
import { eachEdge, maskOfLine, SWITCH_REACH, switchOf } from '../lattice.ts';
import { LatticeGrid } from './lattice-grid.ts';
import type { Attempt, Policy } from './policy.ts';

/** A method's own part. `before`, `from` and `to` are nodes of one layer. */
export interface Streets {
  /** Whether a line runs toward higher coordinates. Undefined if it runs both ways. */
  runsUp: (axis: number, line: number) => boolean | undefined;
  turnCost: (before: number, from: number, to: number) => number;
}

/** For each switch in and around a tile, the wires that set it horizontal and those that set it vertical. */
class SwitchCounts {
  private readonly counts: Int32Array[][];
  /** By layer: its first lines in the tile, and the numbers in a column of switches. */
  private readonly frames: { x: number; y: number; stride: number }[];
  private readonly tile: Tile;
  private readonly points: LatticeGrid;

  constructor(tile: Tile, points: LatticeGrid) {
    [this.tile, this.points] = [tile, points];
    const spans = tile.grid.layers.map(({ first, tracks, positions }) =>
      points.lines.map((lines) => {
        const [lo = 0, hi = 0] = [lines[first], lines[first + tracks.length * positions.length - 1]];
        return { lo: lo - 2 * SWITCH_REACH, length: Math.max(0, hi - lo) + 4 * SWITCH_REACH };
      }),
    );
    this.frames = spans.map(([xs, ys]) => ({ x: xs.lo, y: ys.lo, stride: ys.length }));
    this.counts = spans.map(([xs, ys]) => range(2).map(() => new Int32Array(xs.length * ys.length)));
    tile.watch(({ layer, isWire, isCut, isFixed, axis, base }, sign) => {
      const { lattice, mayBend } = tile.job.stack.layers[layer];
      if (!lattice || !mayBend || !isWire || isCut) return;
      const { y: lowest, stride } = this.frames[layer];
      eachEdge(lattice, base, axis, (x, y) => {
        if (y < lowest + SWITCH_REACH || y >= lowest + stride - SWITCH_REACH) return;
        this.counts[layer][axis][this.indexOf(layer, axis, x, y)] += sign * (isFixed ? FIXED_USE : 1);
      });
    });
  }

  private indexOf(layer: number, axis: number, x: number, y: number): number {
    const { switches } = this.tile.job.stack.layers[layer].lattice!;
    const frame = this.frames[layer];
    return switchOf(switches, axis, x, y, frame.stride) - frame.x * frame.stride - frame.y;
  }

  /** Of a step within a layer. */
  switchAt(from: number, to: number, axis: number): number {
    const low = Math.min(from, to);
    return this.indexOf(this.tile.grid.layerOf[low], axis, this.points.lines[0][low], this.points.lines[1][low]);
  }

  /** The wires that set the step's switch the other way. */
  against(from: number, to: number, axis: number): number {
    return this.counts[this.tile.grid.layerOf[from]][1 - axis][this.switchAt(from, to, axis)];
  }

  add(from: number, to: number, axis: number, amount: number): void {
    this.counts[this.tile.grid.layerOf[from]][axis][this.switchAt(from, to, axis)] += amount;
  }
}

export function oneWayStreets(tile: Tile, streetsOf: (points: LatticeGrid) => Streets): Policy {
  const { grid, job, rules } = tile;
  const { layerOf, edges } = grid;
  const points = new LatticeGrid(tile);
  const counts = new SwitchCounts(tile, points);
  const { runsUp, turnCost } = streetsOf(points);
  const bends = job.stack.layers.map(({ lattice, mayBend }) => !!lattice && mayBend);
  /** Whether a via's metal reaches past the square about its node, and so over the edges on both sides. */
  const overhangs = job.stack.layers.map(
    ({ along, width }, layer) => bends[layer] && rules.layers[layer].wirePiece[along + 2] > width / 2,
  );
  let attempt: Attempt;

  function padCost(node: number): number {
    if (!overhangs[layerOf[node]]) return 0;
    const { along } = job.stack.layers[layerOf[node]];
    const back = edges[node] & 1 ? counts.against(node - 1, node, along) : 0;
    return attempt.priceOf(back + (edges[node] & 2 ? counts.against(node, node + 1, along) : 0));
  }

  const isAcross = (from: number, to: number): boolean => layerOf[from] === layerOf[to] && Math.abs(to - from) > 1;

  function stepCost(before: number, from: number, to: number, state: number, next: number): number {
    const layer = layerOf[from];
    if (layerOf[to] !== layer) {
      const makesStub = overhangs[layer] && before >= 0 && isAcross(before, from);
      return next > 0 || makesStub ? Infinity : padCost(from) + padCost(to);
    }
    if (!bends[layer]) return next > 0 ? Infinity : 0;
    const axis = points.axisOf(from, to);
    const street = runsUp(axis, points.lines[1 - axis][from]);
    if (next !== (street === undefined || street === to > from ? 0 : 1)) return Infinity;
    const cost = attempt.priceOf(counts.against(from, to, axis));
    if (before < 0 || layerOf[before] !== layer) return overhangs[layer] && isAcross(from, to) ? Infinity : cost;
    if (state !== next || before === to) return Infinity;
    return points.axisOf(before, from) === axis ? cost : cost + turnCost(before, from, to);
  }

  /** A node has the mask of the line on which the tree runs through it. */
  function masksOf({ paths }: Tree): Map<number, number> {
    const masks = new Map<number, number>();
    for (const node of paths.flat()) {
      const { lattice, along } = job.stack.layers[layerOf[node]];
      if (lattice) masks.set(node, maskOfLine(job.method, points.lines[1 - along][node]));
    }
    for (const path of paths)
      for (let i = 1; i < path.length; i++)
        if (masks.has(path[i]) && isAcross(path[i - 1], path[i]))
          for (const node of [path[i - 1], path[i]])
            masks.set(node, maskOfLine(job.method, points.lineOf(path[i - 1], path[i])));
    return masks;
  }

  return {
    states: 2,
    begin: (own) => (attempt = own),
    stepCost,
    // A branch may leave the tree only where it makes no T and no forbidden turn.
    stampPath: (path, sign) => {
      for (let i = 1; i < path.length; i++)
        if (bends[layerOf[path[i]]] && layerOf[path[i]] === layerOf[path[i - 1]])
          counts.add(path[i - 1], path[i], points.axisOf(path[i - 1], path[i]), sign * FIXED_USE);
    },
    masksOf,
  };
}
