// Features cut at their stitch candidates, for the methods that never trade a conflict against stitches.
import type { Rect } from '../../../geometry/rect.ts';
import type { Reach } from '../../../geometry/spacing.ts';
import { conflictEdges } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { edgeEnds, graphOf, shortestPath } from '../../../solve/graph/graph.ts';
import type { Edge } from '../../../solve/graph/graph.ts';
import type { MaskShape } from '../model.ts';
import type { Split } from './stitches.ts';

export interface FragmentGraph {
  features: readonly Feature[];
  fragments: Rect[][];
  featureOf: number[];
  /** Close fragments of two features. Two given masks leave no choice, and have no edge. */
  conflicts: Edge[];
  stitches: Edge[];
  /** The fragments from one to a close one of the same feature. The ends may share a mask only if all do. */
  notches: number[][];
}

export function fragmentGraph(features: readonly Feature[], splits: readonly Split[], reach: Reach): FragmentGraph {
  const fragments = splits.flatMap((split) => split.fragments);
  const featureOf = splits.flatMap((split, feature) => split.fragments.map(() => feature));
  let end = 0;
  const stitches = splits.flatMap((split) => {
    const first = end;
    end += split.fragments.length;
    return split.stitches.map(([a, b]): Edge => [first + a, first + b]);
  });
  const trees = graphOf(fragments.length, stitches);
  const graph: FragmentGraph = { features, fragments, featureOf, conflicts: [], stitches, notches: [] };
  for (const [a, b] of closePairsAmong(fragments, reach)) {
    if (featureOf[a] === featureOf[b]) {
      if (!trees[a].includes(b)) graph.notches.push(shortestPath((fragment) => trees[fragment], a, b)!);
    } else if (!features[featureOf[a]].mask || !features[featureOf[b]].mask) graph.conflicts.push([a, b]);
  }
  return graph;
}

export function closePairsAmong(fragments: readonly Rect[][], reach: Reach): Edge[] {
  const shapes = fragments.map((rects) => ({ rects }));
  return edgeEnds(conflictEdges(shapes, reach));
}

/** Whether stitches turn the notch into a conflict between two shapes of one feature. */
export const isBroken = (notch: readonly number[], masks: readonly number[]): boolean =>
  masks[notch[0]] === masks[notch.at(-1)!] && notch.some((fragment) => masks[fragment] !== masks[notch[0]]);

/** Along a broken notch. */
export function firstStitch(notch: readonly number[], masks: readonly number[]): Edge {
  const step = notch.findIndex((fragment) => masks[fragment] !== masks[notch[0]]);
  return [notch[step - 1], notch[step]];
}

export const shapesOn = (fragments: readonly Rect[][], masks: readonly number[]): MaskShape[] =>
  fragments.map((rects, fragment) => ({ rects, mask: masks[fragment] }));
