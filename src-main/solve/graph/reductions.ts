// Ways to make a graph smaller that lose no colouring.
import { range } from '../../base/collections.ts';
import type { Graph } from './graph.ts';

/**
 * Removes, again and again, each node that has fewer neighbours left than it has colours, and returns them in that
 * order. They can be coloured last, in reverse. `mayGo` sees a node's remaining neighbours, and can keep it.
 */
export function peel(
  graph: Graph,
  colorsOf: (node: number) => number,
  mayGo: (node: number, remaining: number[]) => boolean = () => true,
): Set<number> {
  const peeled = new Set<number>();
  const degrees = graph.map(({ length }) => length);
  const queue = range(graph.length);
  for (const node of queue) {
    if (degrees[node] >= colorsOf(node) || peeled.has(node)) continue;
    const remaining = graph[node].filter((other) => !peeled.has(other));
    if (!mayGo(node, remaining)) continue;
    peeled.add(node);
    for (const other of remaining) {
      degrees[other]--;
      queue.push(other);
    }
  }
  return peeled;
}

/**
 * The nodes of each biconnected block; a node without neighbours is in none. A block shares at most its first node with
 * the blocks before it.
 */
export function blocksOf(graph: Graph): number[][] {
  const blocks: number[][] = [];
  const [entered, low, next] = range(3).map(() => new Int32Array(graph.length));
  let clock = 0;
  for (let root = 0; root < graph.length; root++) {
    if (entered[root]) continue;
    const [path, open] = [[root], [root]];
    entered[root] = low[root] = ++clock;
    while (path.length > 0) {
      const node = path.at(-1)!;
      if (next[node] < graph[node].length) {
        const other = graph[node][next[node]++];
        if (!entered[other]) {
          entered[other] = low[other] = ++clock;
          path.push(other);
          open.push(other);
        }
        low[node] = Math.min(low[node], entered[other]);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent === undefined) break;
      low[parent] = Math.min(low[parent], low[node]);
      if (low[node] >= entered[parent]) blocks.push([parent, ...open.splice(open.lastIndexOf(node))]);
    }
  }
  return blocks.reverse();
}
