// The fewest conflicts of a cell's features, and which of a colouring's conflicts are native.
import { groupBy, pairs, range } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import type { CellFeatures, ClosePair, Conflict, RailMasks } from '../../../db/coloring.ts';
import { edgeEnds, graphOf, shortestPath } from '../../../solve/graph/graph.ts';
import type { Edge, Graph } from '../../../solve/graph/graph.ts';
import { bestTwoColoring } from '../../../solve/graph/two-coloring.ts';
import type { Color } from '../../../solve/graph/two-coloring.ts';

export type FeatureGraph = Pick<CellFeatures, 'features' | 'close'>;

/** A mask for each feature, or undefined where it is still open. */
export type PartialMasks = readonly (number | undefined)[];

/** The best colouring with these masks for the rails and the `fixed` features. `ways` counts those that are as good. */
export function fewestConflicts(
  { features, close }: FeatureGraph,
  rails: RailMasks,
  fixed: PartialMasks = [],
): { conflicts: number; ways: number; masks: number[] } {
  const masks = features.map(({ rail }, i) => fixed[i] ?? (rail && rails[rail]));
  const { conflicts, ways, colors } = bestTwoColoring(
    masks.map((mask) => (mask === undefined ? undefined : ((mask - 1) as Color))),
    close.flatMap(({ a, b, stitch }) => (stitch ? [] : [[a, b]])),
    close.flatMap(({ a, b, stitch }) => (stitch ? [[a, b]] : [])),
  );
  return { conflicts, ways, masks: colors.map((color) => color + 1) };
}

/** The conflicts of a colouring. Those in a component of the cell that cannot do better are native, and get their cycle. */
export function conflictsOf(graph: FeatureGraph, masks: readonly number[], rails: RailMasks): Conflict[] {
  const { features, close } = graph;
  const isRail = (feature: number): boolean => features[feature].rail !== undefined;
  const clashing = (colouring: readonly number[]): ClosePair[] =>
    close.filter(({ a, b }) => colouring[a] === colouring[b]);
  const found = clashing(masks);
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

  // The ends of a native conflict are joined by a path on which the masks alternate: were they not, swapping the
  // masks on one side would remove it. That path has an even length, and the conflict closes the odd cycle.
  const alternating = edgeEnds(close.filter(({ a, b }) => masks[a] !== masks[b]));
  const railTies = [...pairs(range(features.length).filter(isRail))];
  const [direct, tied] = [alternating, [...alternating, ...railTies]].map((edges) => graphOf(features.length, edges));
  return found.map((pair) => {
    const component = componentOf(pair);
    if (foundIn.get(component)!.length > (leastIn.get(component)?.length ?? 0)) return { ...pair, native: false };
    const cycleIn = (graph: Graph): number[] | undefined => shortestPath((node) => graph[node], pair.a, pair.b);
    const cycle = cycleIn(direct);
    return { ...pair, native: true, ...(cycle ? { cycle } : { cycle: cycleIn(tied), throughRails: true }) };
  });
}
