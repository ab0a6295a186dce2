// Which of the power grid's cuts two masks cannot print, and which of them may stay on one.
import { groupBy, range } from '../../../base/collections.ts';
import { eachClosePair } from '../../../geometry/near-pairs.ts';
import { around, squaredDistance } from '../../../geometry/rect.ts';
import type { Point } from '../../../geometry/rect.ts';
import { componentsOf, graphOf } from '../../../solve/graph/graph.ts';
import type { Edge, Graph } from '../../../solve/graph/graph.ts';
import { ParitySets } from '../../../solve/graph/parity-sets.ts';

export interface Crowding {
  /** Two cuts are joined if they cannot share a mask. */
  graph: Graph;
  /** The cuts of the components that two masks cannot print. */
  dense: number[];
  /** The least distance within those. */
  pitch?: number;
}

export function crowdingOf(
  centres: readonly Point[],
  { minDistance, sameMaskDistance }: { minDistance: number; sameMaskDistance: number },
): Crowding {
  const points = centres.map((centre) => around(centre, 0));
  const distanceOf = ([a, b]: Edge): number => Math.sqrt(squaredDistance(points[a], points[b]));
  const edges: Edge[] = [];
  eachClosePair(points, Math.max(minDistance, sameMaskDistance), (a, b) => edges.push([a, b]));
  const masks = new ParitySets(points.length);
  // A cut that is drawn twice is one.
  const fits = (edge: Edge): boolean =>
    distanceOf(edge) === 0 ? masks.join(...edge, 0) : distanceOf(edge) >= minDistance && masks.join(...edge);
  const faulty = new Set(edges.filter((edge) => !fits(edge)).flat());
  const graph = graphOf(points.length, edges);
  const dense = new Set(componentsOf(graph).flatMap((own) => (own.some((cut) => faulty.has(cut)) ? own : [])));
  const distances = edges.flatMap((edge) => (dense.has(edge[0]) && distanceOf(edge)) || []);
  return { graph, dense: [...dense], ...(dense.size > 0 && { pitch: distances.reduce((a, b) => Math.min(a, b)) }) };
}

/**
 * The cuts that stay: each in turn that is clear of those before it. A contact is the cuts that join the same two wires,
 * and it always keeps one, even if that is not clear.
 */
export function thinned(graph: Graph, contactOf: readonly (string | undefined)[]): Set<number> {
  const byContact = groupBy(range(graph.length), (cut) => contactOf[cut]);
  // A cut without a contact is not to be thinned.
  const kept = new Set(byContact.get(undefined));
  byContact.delete(undefined);
  const isClear = (cut: number): boolean => graph[cut].every((other) => !kept.has(other));
  for (const cuts of byContact.values()) kept.add(cuts.find(isClear) ?? cuts[0]);
  for (const cuts of byContact.values()) for (const cut of cuts) if (isClear(cut)) kept.add(cut);
  return kept;
}
