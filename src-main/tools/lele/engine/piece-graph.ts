// Polygons cut at their stitch candidates, for the methods that never trade a conflict against stitches.
import type { Polygon, Printed } from '../../../db/decomposition.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Reach } from '../../../geometry/spacing.ts';
import { conflictGraph } from '../../../solve/conflict-graph.ts';
import { adjacencyOf, shortestPath } from '../../../solve/graph.ts';
import type { Edge } from '../../../solve/graph.ts';
import type { Split } from './stitches.ts';

export interface PieceGraph {
  polygons: readonly Polygon[];
  pieces: Rect[][];
  polygonOf: number[];
  /** Close pieces of two polygons. Two given masks leave no choice, and have no edge. */
  conflicts: Edge[];
  stitches: Edge[];
  /** The pieces from one to a close one of the same polygon. The ends may share a mask only if all do. */
  notches: number[][];
}

export function pieceGraph(polygons: readonly Polygon[], splits: readonly Split[], reach: Reach): PieceGraph {
  const pieces = splits.flatMap((split) => split.pieces);
  const polygonOf = splits.flatMap((split, polygon) => split.pieces.map(() => polygon));
  let end = 0;
  const stitches = splits.flatMap((split) => {
    const first = end;
    end += split.pieces.length;
    return split.stitches.map(([a, b]): Edge => [first + a, first + b]);
  });
  const trees = adjacencyOf(pieces.length, stitches);
  const graph: PieceGraph = { polygons, pieces, polygonOf, conflicts: [], stitches, notches: [] };
  for (const { a, b } of conflictGraph(
    pieces.map((rects) => ({ rects })),
    reach,
  ).contacts) {
    if (polygonOf[a] === polygonOf[b]) {
      if (!trees[a].includes(b)) graph.notches.push(shortestPath((piece) => trees[piece], a, b)!);
    } else if (!polygons[polygonOf[a]].mask || !polygons[polygonOf[b]].mask) graph.conflicts.push([a, b]);
  }
  return graph;
}

/** Whether stitches set a polygon against itself there. */
export const isBroken = (notch: readonly number[], maskOf: (piece: number) => number): boolean =>
  maskOf(notch[0]) === maskOf(notch.at(-1)!) && notch.some((piece) => maskOf(piece) !== maskOf(notch[0]));

/** Along a broken notch. */
export function firstStitch(notch: readonly number[], masks: readonly number[]): Edge {
  const step = notch.findIndex((piece) => masks[piece] !== masks[notch[0]]);
  return [notch[step - 1], notch[step]];
}

/** For each polygon. */
export function partsOf({ polygons, pieces, polygonOf }: PieceGraph, masks: readonly number[]): Printed[][] {
  const parts = polygons.map((): Printed[] => []);
  pieces.forEach((rects, piece) => parts[polygonOf[piece]].push({ rects, mask: masks[piece] }));
  return parts;
}
