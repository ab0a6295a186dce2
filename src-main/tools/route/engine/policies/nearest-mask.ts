// Masks for a tree that was searched without them. A node in the shadow of one mask takes the other, and any other node
// that of the nearest such node on its layer.
import { groupBy, mostCommon, sum } from '../../../../base/collections.ts';
import { DisjointSets } from '../../../../base/disjoint-sets.ts';
import { around } from '../../../../geometry/rect.ts';
import type { Tile } from '../detail/tile.ts';
import type { Tree } from '../detail/tree.ts';
import type { TwoMasks } from './two-masks.ts';

/** The nodes of a tree that are joined on one layer. */
export interface Piece {
  nodes: number[];
  /** By node: the state of the metal that it joins, outside the tree. */
  given: Map<number, number>;
}

/** By place in a graph: the state of the nearest place that has one. */
export function nearestStates(forced: readonly (number | undefined)[], neighbours: readonly number[][]): number[] {
  const states = [...forced] as number[];
  const queue = [...forced.keys()].filter((i) => forced[i] !== undefined);
  for (const i of queue) {
    for (const other of neighbours[i].filter((own) => states[own] === undefined)) {
      states[other] = states[i];
      queue.push(other);
    }
  }
  return states;
}

/** `prepare` may change the masks around a piece before it is coloured. */
export function nearestMasks(
  { paths, endings }: Tree,
  { grid, job }: Tile,
  masks: TwoMasks,
  prepare?: (piece: Piece) => void,
): Map<number, number> {
  const nodes = [...new Set(paths.flat())].filter((node) => masks.isColored[grid.layerOf[node]]);
  const places = new Map(nodes.map((node, i) => [node, i]));
  // A stitch lies only on a wire along the tracks, so the nodes of one across them count as one.
  const [pieces, units] = [new DisjointSets(nodes.length), new DisjointSets(nodes.length)];
  const steps = paths.flatMap((path) =>
    path.slice(1).flatMap((node, i) => {
      const isWithin = places.has(node) && grid.layerOf[node] === grid.layerOf[path[i]];
      return isWithin ? [[places.get(node)!, places.get(path[i])!]] : [];
    }),
  );
  for (const [a, b] of steps) pieces.join(a, b);
  for (const [a, b] of steps) if (Math.abs(nodes[a] - nodes[b]) > 1) units.join(a, b);
  const neighbours = nodes.map((): number[] => []);
  for (const step of steps)
    for (const end of [0, 1]) neighbours[units.rootOf(step[end])].push(units.rootOf(step[1 - end]));

  const given = new Map<number, number>();
  for (const [, ending] of endings) {
    const state = places.has(ending.node) ? masks.endState(ending) : undefined;
    if (state !== undefined) given.set(ending.node, state);
  }
  const forcedAt = (node: number): number | undefined => given.get(node) ?? allowedState(masks, node);
  const result = new Map<number, number>();
  const cast = (node: number, amount: number): void => {
    const layer = grid.layerOf[node];
    masks.shadows.add(
      layer,
      around([grid.x[node], grid.y[node]], job.stack.layers[layer].width / 2),
      result.get(node)!,
      amount,
    );
  };
  const isFree = (piece: number[]): number => Number(piece.every((i) => forcedAt(nodes[i]) === undefined));
  const byFreedom = groupBy(pieces.sets(), isFree);
  for (const piece of [0, 1].flatMap((free) => byFreedom.get(free) ?? [])) {
    const own = piece.map((i) => nodes[i]);
    prepare?.({ nodes: own, given });
    const forced: (number | undefined)[] = [];
    for (const [unit, members] of groupBy(piece, (i) => units.rootOf(i))) {
      const fixed = members.flatMap((i) => given.get(nodes[i]) ?? []);
      forced[unit] = fixed[0] ?? mostCommon(members.flatMap((i) => forcedAt(nodes[i]) ?? []));
    }
    const states = nearestStates(forced, neighbours);
    const [first, second] = [0, 1].map((state) => sum(own.map((node) => masks.costAt(node, state))));
    const any = first === second ? masks.trackState(own[0]) : Number(second < first);
    for (const i of piece) result.set(nodes[i], (states[units.rootOf(i)] ?? any) + 1);
    // The tree's other pieces must not conflict with this one.
    for (const node of own) cast(node, 1);
  }
  for (const node of nodes) cast(node, -1);
  return result;
}

/** The one that no shadow falls on, if there is just one. */
export function allowedState({ shadows: { of } }: TwoMasks, node: number): number | undefined {
  return of[0][node] > 0 === of[1][node] > 0 ? undefined : Number(of[0][node] > 0);
}

/** While a tree is searched: for each of its pieces, the first thing that forces a mask on it. A branch inherits that. */
export class ForcedPieces<Force> {
  private readonly pieces = new Map<number, { force?: Force }>();
  private readonly layerOf: Uint8Array;
  private readonly forceAt: (node: number) => Force | undefined;

  constructor({ grid }: Tile, forceAt: (node: number) => Force | undefined) {
    [this.layerOf, this.forceAt] = [grid.layerOf, forceAt];
  }

  /** For `Policy.stampPath`. */
  readonly stampPath = (path: readonly number[], sign: number): void => {
    if (sign < 0) return this.pieces.clear();
    let piece = this.pieces.get(path.at(-1)!) ?? {};
    path.toReversed().forEach((node, i, nodes) => {
      if (i > 0 && this.layerOf[node] !== this.layerOf[nodes[i - 1]]) piece = {};
      piece.force ??= this.forceAt(node);
      this.pieces.set(node, piece);
    });
  };

  at(node: number): Force | undefined {
    return this.pieces.get(node)?.force;
  }
}
