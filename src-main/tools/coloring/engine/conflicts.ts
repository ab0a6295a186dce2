import { groupBy, pairs, range } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import type { ClosePair, Conflict, RailMasks } from '../../../db/coloring.ts';
import { edgeEnds, graphOf, shortestPath } from '../../../solve/graph/graph.ts';
import type { Edge, Graph } from '../../../solve/graph/graph.ts';
import { fewestConflicts } from './fewest.ts';
import type { FeatureGraph } from './fewest.ts';

/** The conflicts of a colouring. Those in a part of the cell that cannot do better are native, and get their cycle. */
export function conflictsOf(graph: FeatureGraph, masks: readonly number[], rails: RailMasks): Conflict[] {
  const { features, close } = graph;
  const isRail = (feature: number): boolean => features[feature].rail !== undefined;
  const clashing = (colouring: readonly number[]): ClosePair[] =>
    close.filter(({ a, b }) => colouring[a] === colouring[b]);
  const found = clashing(masks);
  const least = clashing(
    fewestConflicts(
      graph,
      rails,
      masks.map((mask, i) => (isRail(i) ? mask : undefined)),
    ).masks,
  );

  // With the rails fixed, the parts between them are independent.
  const parts = new DisjointSets(
    features.length,
    close.flatMap(({ a, b }): Edge[] => (isRail(a) || isRail(b) ? [] : [[a, b]])),
  );
  const partOf = ({ a, b }: ClosePair): number => (isRail(a) && isRail(b) ? -1 : parts.rootOf(isRail(a) ? b : a));
  const [foundIn, leastIn] = [found, least].map((conflicts) => groupBy(conflicts, partOf));

  // The ends of a native conflict are joined by a path on which the masks alternate: were they not, swapping the
  // masks on one side would remove it. That path has an even length, and the conflict closes the odd cycle.
  const alternating = edgeEnds(close.filter(({ a, b }) => masks[a] !== masks[b]));
  const railTies = [...pairs(range(features.length).filter(isRail))];
  const [direct, tied] = [alternating, [...alternating, ...railTies]].map((edges) => graphOf(features.length, edges));
  return found.map((pair) => {
    const part = partOf(pair);
    if (foundIn.get(part)!.length > (leastIn.get(part)?.length ?? 0)) return { ...pair, native: false };
    const cycleIn = (graph: Graph): number[] | undefined => shortestPath((node) => graph[node], pair.a, pair.b);
    const cycle = cycleIn(direct);
    return cycle
      ? { ...pair, native: true, cycle }
      : { ...pair, native: true, cycle: cycleIn(tied), throughRails: true };
  });
}
