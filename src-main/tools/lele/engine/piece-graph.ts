// Features cut at their stitch candidates, for the methods that never trade a conflict against stitches.
import type { Rect } from '../../../geometry/rect.ts';
import type { Reach } from '../../../geometry/spacing.ts';
import { conflictGraph } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { graphOf, shortestPath } from '../../../solve/graph/graph.ts';
import type { Edge } from '../../../solve/graph/graph.ts';
import type { Printed } from '../model.ts';
import type { Split } from './stitches.ts';

export interface PieceGraph {
  features: readonly Feature[];
  pieces: Rect[][];
  featureOf: number[];
  /** Close pieces of two features. Two given masks leave no choice, and have no edge. */
  conflicts: Edge[];
  stitches: Edge[];
  /** The pieces from one to a close one of the same feature. The ends may share a mask only if all do. */
  notches: number[][];
}

export function pieceGraph(features: readonly Feature[], splits: readonly Split[], reach: Reach): PieceGraph {
  const pieces = splits.flatMap((split) => split.pieces);
  const featureOf = splits.flatMap((split, feature) => split.pieces.map(() => feature));
  let end = 0;
  const stitches = splits.flatMap((split) => {
    const first = end;
    end += split.pieces.length;
    return split.stitches.map(([a, b]): Edge => [first + a, first + b]);
  });
  const trees = graphOf(pieces.length, stitches);
  const graph: PieceGraph = { features, pieces, featureOf, conflicts: [], stitches, notches: [] };
  for (const { a, b } of conflictGraph(
    pieces.map((rects) => ({ rects })),
    reach,
  ).conflicts) {
    if (featureOf[a] === featureOf[b]) {
      if (!trees[a].includes(b)) graph.notches.push(shortestPath((piece) => trees[piece], a, b)!);
    } else if (!features[featureOf[a]].mask || !features[featureOf[b]].mask) graph.conflicts.push([a, b]);
  }
  return graph;
}

/** Whether stitches set a feature against itself there. */
export const isBroken = (notch: readonly number[], maskOf: (piece: number) => number): boolean =>
  maskOf(notch[0]) === maskOf(notch.at(-1)!) && notch.some((piece) => maskOf(piece) !== maskOf(notch[0]));

/** Along a broken notch. */
export function firstStitch(notch: readonly number[], masks: readonly number[]): Edge {
  const step = notch.findIndex((piece) => masks[piece] !== masks[notch[0]]);
  return [notch[step - 1], notch[step]];
}

/** For each feature. */
export function partsOf({ features, pieces, featureOf }: PieceGraph, masks: readonly number[]): Printed[][] {
  const parts = features.map((): Printed[] => []);
  pieces.forEach((rects, piece) => parts[featureOf[piece]].push({ rects, mask: masks[piece] }));
  return parts;
}
