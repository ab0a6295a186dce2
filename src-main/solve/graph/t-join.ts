// A minimum T-join: the lightest set of edges that meets just the given nodes an odd number of times.
import { pairs, remember } from '../../base/collections.ts';
import { leastPerfectMatching } from './perfect-matching.ts';
import type { WeightedEdge } from './perfect-matching.ts';

/**
 * Returns the indices of the edges. Each end of an edge becomes a vertex of a matching: the two ends pair up if the edge is taken, and
 * the other ends at a node pair up with each other for nothing. That needs no shortest paths, and stays sparse.
 */
export function leastJoin(edges: readonly WeightedEdge[], isOdd: (node: number) => boolean): number[] {
  const links = edges.map(([, , weight], i): WeightedEdge => [2 * i, 2 * i + 1, weight]);
  const endsAt = new Map<number, number[]>();
  for (let end = 0; end < 2 * edges.length; end++) remember(endsAt, edges[end >> 1][end & 1], () => []).push(end);
  let size = 2 * edges.length;
  const clique = (ends: number[]): void => {
    for (const [a, b] of pairs(ends)) links.push([a, b, 0]);
  };
  for (const [node, ends] of endsAt) {
    if ((ends.length % 2 === 1) !== isOdd(node)) ends.push(size++);
    // A large clique is a tree of small ones.
    let from = 0;
    for (; ends.length - from > 4; from += 3, size += 2) {
      clique([...ends.slice(from, from + 3), size]);
      links.push([size, size + 1, 0]);
      ends.push(size + 1);
    }
    clique(ends.slice(from));
  }
  return leastPerfectMatching(size, links).filter((link) => link < edges.length);
}
