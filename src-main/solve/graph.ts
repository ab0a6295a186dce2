import { range } from '../base/collections.ts';
import { DisjointSets } from '../base/disjoint-sets.ts';

export type Edge = readonly [number, number];
/** Each node's neighbours. */
export type Adjacency = readonly (readonly number[])[];

export function adjacencyOf(size: number, edges: Iterable<Edge>): number[][] {
  const neighbours = range(size).map((): number[] => []);
  for (const [a, b] of edges) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}

/** Each component in ascending order, and the components in that of their first nodes. */
export const componentsOf = (size: number, edges: Iterable<Edge>): number[][] => new DisjointSets(size, edges).sets();

/** The nodes of a shortest path, both ends included. It gives up once it has reached more than `mostNodes`. */
export function shortestPath(
  neighboursOf: (node: number) => readonly number[],
  from: number,
  to: number,
  mostNodes = Infinity,
): number[] | undefined {
  const before = new Map([[from, from]]);
  for (const node of before.keys()) {
    if (before.has(to) || before.size > mostNodes) break;
    for (const next of neighboursOf(node)) if (!before.has(next)) before.set(next, node);
  }
  if (!before.has(to)) return undefined;
  const path = [to];
  while (path.at(-1) !== from) path.push(before.get(path.at(-1)!)!);
  return path.reverse();
}
