// The one graph type, and the searches on it. Nodes are numbered from 0.
import { range } from '../../base/collections.ts';

export type Edge = readonly [number, number];

/** An undirected graph, as each node's neighbours. */
export type Graph = readonly (readonly number[])[];

/** For edges that carry more than their ends. */
export const edgeEnds = (edges: readonly { a: number; b: number }[]): Edge[] => edges.map(({ a, b }) => [a, b]);

export function graphOf(size: number, edges: Iterable<Edge>): number[][] {
  const neighbours = range(size).map((): number[] => []);
  for (const [a, b] of edges) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}

/** The connected components among the nodes that `counts`: each ascending, and in the order of their first nodes. */
export function componentsOf(graph: Graph, counts: (node: number) => boolean = () => true): number[][] {
  const seen = new Uint8Array(graph.length);
  const components: number[][] = [];
  for (let first = 0; first < seen.length; first++) {
    if (seen[first] || !counts(first)) continue;
    const members = [first];
    seen[first] = 1;
    for (const member of members) {
      for (const other of graph[member]) {
        if (seen[other] || !counts(other)) continue;
        seen[other] = 1;
        members.push(other);
      }
    }
    components.push(members.sort((a, b) => a - b));
  }
  return components;
}

/** The nodes in the order in which they are reached, each with the node that it is reached from. A seed has itself. */
export function breadthFirst<Node>(
  neighboursOf: (node: Node) => Iterable<Node>,
  seeds: readonly Node[],
  isDone?: (reached: ReadonlyMap<Node, Node>) => boolean,
): Map<Node, Node> {
  const reached = new Map(seeds.map((seed) => [seed, seed]));
  for (const node of reached.keys()) {
    if (isDone?.(reached)) break;
    for (const next of neighboursOf(node)) if (!reached.has(next)) reached.set(next, node);
  }
  return reached;
}

/** The nodes of a shortest path, both ends included. It gives up once it has reached more than `mostNodes`. */
export function shortestPath(
  neighboursOf: (node: number) => readonly number[],
  from: number,
  to: number,
  mostNodes = Infinity,
): number[] | undefined {
  const before = breadthFirst(neighboursOf, [from], (reached) => reached.has(to) || reached.size > mostNodes);
  if (!before.has(to)) return undefined;
  const path = [to];
  while (path.at(-1) !== from) path.push(before.get(path.at(-1)!)!);
  return path.reverse();
}
