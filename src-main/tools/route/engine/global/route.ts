// Global routing: a tree for each net through the global cells, with its layers, by negotiated rip-up and reroute.
import FlatQueue from 'flatqueue';
import { manhattanTo } from '../../../../geometry/rect.ts';
import { NO_TRACK } from './grid.ts';
import type { GlobalGrid } from './grid.ts';

/** Costs are in cells of wire. */
const VIA = 0.4;
const OVERFLOW = 1.5;
const HISTORY = 0.3;
const AVOIDED = 8;
const BLOCKED = 50;
const ROUNDS = 6;
/** A net keeps within this many cells of its terminals, and more in later rounds. */
const DETOUR = 3;

/** For each terminal, the nodes at which it may be reached. */
export type GlobalNet = number[][];

/** Each from its new end back to the tree. */
export type GlobalTree = number[][];

export class GlobalRouter {
  private readonly grid: GlobalGrid;
  private readonly history: Float32Array;
  private readonly distance: Float32Array;
  private readonly parent: Int32Array;
  /** The number of the search that has reached each node, and of the one whose target it is. */
  private readonly reached: Int32Array;
  private readonly targeted: Int32Array;
  private readonly queue = new FlatQueue<number>();
  private searches = 0;
  private round = 0;

  constructor(grid: GlobalGrid) {
    const { length } = grid.capacity;
    this.grid = grid;
    [this.history, this.distance] = [new Float32Array(length), new Float32Array(length)];
    [this.parent, this.reached, this.targeted] = [
      new Int32Array(length),
      new Int32Array(length),
      new Int32Array(length),
    ];
  }

  /** It yields the share of its work that is done. */
  *route(nets: readonly GlobalNet[]): Generator<number, GlobalTree[]> {
    const { usage, capacity } = this.grid;
    const trees: GlobalTree[] = nets.map(() => []);
    const spans = nets.map((net) => this.boundsOf(net.flat())).map(([x0, y0, x1, y1]) => x1 - x0 + y1 - y0);
    const order = [...nets.keys()].sort((a, b) => spans[a] - spans[b]);
    for (this.round = 0; this.round < ROUNDS; this.round++) {
      for (const [i, net] of order.entries()) {
        if (this.round > 0 && !this.edgesOf(trees[net]).some((edge) => usage[edge] > capacity[edge])) continue;
        for (const edge of this.edgesOf(trees[net])) usage[edge]--;
        trees[net] = this.treeFor(nets[net]);
        for (const edge of this.edgesOf(trees[net])) usage[edge]++;
        if (i % 256 === 0) yield (this.round + i / nets.length) / ROUNDS;
      }
      usage.forEach((used, edge) => (this.history[edge] += used > capacity[edge] ? HISTORY : 0));
    }
    return trees;
  }

  /** An edge is known by its lower node. */
  edgesOf(tree: GlobalTree): number[] {
    const edges: number[] = [];
    for (const path of tree)
      for (let i = 1; i < path.length; i++)
        if (Math.abs(path[i] - path[i - 1]) < this.grid.cells) edges.push(Math.min(path[i], path[i - 1]));
    return edges;
  }

  private boundsOf(nodes: readonly number[]): number[] {
    const { cells, counts } = this.grid;
    const bounds = [Infinity, Infinity, -Infinity, -Infinity];
    for (const node of nodes) {
      const [x, y] = [node % counts[0], ((node % cells) / counts[0]) | 0];
      [bounds[0], bounds[1], bounds[2], bounds[3]] = [
        Math.min(bounds[0], x),
        Math.min(bounds[1], y),
        Math.max(bounds[2], x),
        Math.max(bounds[3], y),
      ];
    }
    return bounds;
  }

  /** The terminal nearest to the tree joins it, until all have. */
  private treeFor(net: GlobalNet): GlobalTree {
    if (net.length < 2) return [];
    const { cells, counts } = this.grid;
    const boxes = net.map((nodes) => this.boundsOf(nodes));
    const detour = DETOUR * (1 + this.round);
    const window = this.boundsOf(net.flat()).map((side, i) =>
      i < 2 ? Math.max(0, side - detour) : Math.min(counts[i - 2] - 1, side + detour),
    );
    const nearest = net.map(() => Infinity);
    const open = new Set(net.keys());
    const [nodes, tree]: [number[], GlobalTree] = [[], []];
    const join = (added: readonly number[]): void => {
      for (const node of added) {
        const [x, y] = [node % counts[0], ((node % cells) / counts[0]) | 0];
        for (const i of open) nearest[i] = Math.min(nearest[i], manhattanTo(boxes[i], x, y));
        nodes.push(node);
      }
    };
    for (let next = 0; ;) {
      open.delete(next);
      join(net[next]);
      if (open.size === 0) return tree;
      next = -1;
      for (const i of open) if (next < 0 || nearest[i] < nearest[next]) next = i;
      // Of equal paths, the one that passes nearest to the other terminals makes the shortest tree.
      const others = [...open]
        .filter((i) => i !== next)
        .sort((a, b) => nearest[a] - nearest[b])
        .slice(0, 2)
        .map((i) => boxes[i]);
      tree.push(this.pathTo(nodes, net[next], boxes[next], window, nearest[next], others));
      join(tree.at(-1)!);
    }
  }

  private pathTo(
    sources: readonly number[],
    targets: readonly number[],
    box: number[],
    window: number[],
    least: number,
    others: number[][],
  ): number[] {
    const { grid, distance, parent, reached, queue } = this;
    const { cells, counts, stack, usage, capacity } = grid;
    const [columns] = counts;
    const search = ++this.searches;
    const lowest = (Math.min(...targets) / cells) | 0;
    const highest = (Math.max(...targets) / cells) | 0;
    const pull = 0.02 / (1 + least);
    const reach = (node: number, cost: number, from: number, x: number, y: number, layer: number): void => {
      if (reached[node] === search && distance[node] <= cost) return;
      reached[node] = search;
      distance[node] = cost;
      parent[node] = from;
      queue.push(node, cost + 1.03 * manhattanTo(box, x, y) + VIA * Math.max(0, lowest - layer, layer - highest));
    };
    queue.clear();
    for (const node of targets) this.targeted[node] = search;
    for (const node of sources) {
      const [x, y] = [node % columns, ((node % cells) / columns) | 0];
      if (manhattanTo(box, x, y) <= least + 4 * DETOUR) reach(node, 0, -1, x, y, (node / cells) | 0);
    }
    for (;;) {
      const node = queue.pop()!;
      if (this.targeted[node] === search) return pathFrom(node, parent);
      if (this.targeted[node] === -search) continue;
      this.targeted[node] = -search;
      const layer = (node / cells) | 0;
      const y = ((node - layer * cells) / columns) | 0;
      const x = node - layer * cells - y * columns;
      const { along, isAvoided } = stack.layers[layer];
      const cost = distance[node];
      let wire = isAvoided ? AVOIDED : 1;
      for (const other of others) wire += pull * manhattanTo(other, x, y);
      for (let step = -1; step <= 1; step += 2) {
        if (layer + step >= 0 && layer + step < stack.layers.length)
          reach(node + step * cells, cost + VIA, node, x, y, layer + step);
        const position = (along === 0 ? x : y) + step;
        if (position < window[along] || position > window[along + 2]) continue;
        const next = node + step * (along === 0 ? 1 : columns);
        const edge = Math.min(node, next);
        const excess = usage[edge] + 1 - capacity[edge];
        const crowding =
          capacity[edge] <= 0
            ? capacity[edge] === NO_TRACK
              ? 1000 * BLOCKED
              : BLOCKED
            : excess > 0
              ? OVERFLOW * (1 + this.round) * excess
              : (0.15 * usage[edge]) / capacity[edge];
        reach(
          next,
          cost + wire + crowding + this.history[edge],
          node,
          along === 0 ? position : x,
          along === 0 ? y : position,
          layer,
        );
      }
    }
  }
}

function pathFrom(end: number, parent: Int32Array): number[] {
  const path = [end];
  while (parent[path.at(-1)!] >= 0) path.push(parent[path.at(-1)!]);
  return path;
}
