// The fewest conflicts of a cell's features, and which of a colouring's conflicts are native.
import { groupBy } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import type { CellFeatures, ClosePair, Conflict, RailMasks } from '../../../db/coloring.ts';
import { bestColoring, countBestColorings } from '../../../solve/graph/best-coloring.ts';
import type { ConflictProblem } from '../../../solve/graph/best-coloring.ts';
import { edgeEnds } from '../../../solve/graph/graph.ts';
import type { Edge } from '../../../solve/graph/graph.ts';
import { oddCycleOf, uncolorableSubgraphOf } from './causes.ts';

export type FeatureGraph = Pick<CellFeatures, 'maskCount' | 'features' | 'close'>;

/** A mask for each feature, or undefined where it is still open. */
export type PartialMasks = readonly (number | undefined)[];

function problemOf(
  { maskCount, features, close }: FeatureGraph,
  rails: RailMasks,
  fixed: PartialMasks,
): ConflictProblem {
  const masks = features.map(({ rail }, i) => fixed[i] ?? (rail && rails[rail]));
  return {
    colors: maskCount,
    fixed: masks.map((mask) => (mask === undefined ? undefined : mask - 1)),
    edges: edgeEnds(close.filter(({ stitch }) => !stitch)),
    strict: edgeEnds(close.filter(({ stitch }) => stitch)),
  };
}

/** The best colouring with these masks for the rails and the `fixed` features. Ties go by the `costs` of some features' masks. */
export function fewestConflicts(
  graph: FeatureGraph,
  rails: RailMasks,
  fixed: PartialMasks = [],
  costs?: ConflictProblem['costs'],
): { conflicts: number; masks: number[] } {
  const { conflicts, colors } = bestColoring({ ...problemOf(graph, rails, fixed), costs });
  return { conflicts, masks: colors.map((color) => color + 1) };
}

/** How many colourings have the fewest conflicts. */
export const coloringCount = (graph: FeatureGraph, rails: RailMasks): number =>
  countBestColorings(problemOf(graph, rails, []));

/** The conflicts of a colouring. Those in a component of the cell that cannot do better are native, and get their cause. */
export function conflictsOf(graph: FeatureGraph, masks: readonly number[], rails: RailMasks): Conflict[] {
  const { features, close } = graph;
  const isRail = (feature: number): boolean => features[feature].rail !== undefined;
  const clashing = (colouring: readonly number[]): ClosePair[] =>
    close.filter(({ a, b }) => colouring[a] === colouring[b]);
  const found = clashing(masks);
  if (found.length === 0) return [];
  const railsOnly = masks.map((mask, i) => (isRail(i) ? mask : undefined));
  const least = clashing(fewestConflicts(graph, rails, railsOnly).masks);

  // With the rails fixed, the components between them are independent.
  const components = new DisjointSets(
    features.length,
    close.flatMap(({ a, b }): Edge[] => (isRail(a) || isRail(b) ? [] : [[a, b]])),
  );
  const componentOf = ({ a, b }: ClosePair): number =>
    isRail(a) && isRail(b) ? -1 : components.rootOf(isRail(a) ? b : a);
  const [foundIn, leastIn] = [found, least].map((conflicts) => groupBy(conflicts, componentOf));

  const causeOf = graph.maskCount === 2 ? oddCycleOf : uncolorableSubgraphOf;
  return found.map((pair) => {
    const component = componentOf(pair);
    if (foundIn.get(component)!.length > (leastIn.get(component)?.length ?? 0)) return { ...pair, native: false };
    return { ...pair, native: true, ...causeOf(graph, masks, pair) };
  });
}
