import { groupBy, range } from '../model/collections.ts';
import { ParitySets } from './parity.ts';

export type Edge = readonly [number, number];

/** Each component in ascending order, and the components in that of their first nodes. */
export function componentsOf(size: number, edges: Iterable<Edge>): number[][] {
  const sets = new ParitySets(size);
  for (const [a, b] of edges) sets.join(a, b, 0);
  return [...groupBy(range(size), (node) => sets.rootOf(node)).values()];
}

/** The nodes of a shortest path, both ends included. */
export function shortestPath(edges: readonly Edge[], from: number, to: number): number[] | undefined {
  const paths = new Map([[from, [from]]]);
  for (const [node, path] of paths) {
    if (node === to) return path;
    for (const [a, b] of edges) {
      const next = a === node ? b : b === node ? a : node;
      if (!paths.has(next)) paths.set(next, [...path, next]);
    }
  }
  return undefined;
}
