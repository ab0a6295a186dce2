// A largest matching of any graph, by Edmonds' blossoms.
import { graphOf } from './graph.ts';
import type { Graph, Edge } from './graph.ts';

const UNMATCHED = -1;

/** Each node's partner, or -1. */
export function maximumMatching(size: number, edges: readonly Edge[]): Int32Array {
  const graph = graphOf(size, edges);
  const mates = new Int32Array(size).fill(UNMATCHED);
  const spent = new Set<number>();
  for (let root = 0; root < size; root++) {
    if (mates[root] === UNMATCHED && graph[root].length > 0) augment(graph, mates, root, spent);
  }
  return mates;
}

/** Grows a tree of alternating paths from `root`. If none ends at a free node, no later path enters the tree. */
function augment(graph: Graph, mates: Int32Array, root: number, spent: Set<number>): void {
  const parents = new Map<number, number>();
  const outer = new Set([root]);
  /** For a node in a blossom, one nearer to its base. */
  const shrunk = new Map<number, number>();
  const baseOf = (node: number): number => {
    let base = node;
    while (shrunk.has(base)) base = shrunk.get(base)!;
    if (base !== node) shrunk.set(node, base);
    return base;
  };
  const commonBase = (a: number, b: number): number => {
    const seen = new Set<number>();
    for (let [here, there]: (number | undefined)[] = [a, b]; ; [here, there] = [there, here]) {
      if (here === undefined) continue;
      here = baseOf(here);
      if (seen.has(here)) return here;
      seen.add(here);
      here = parents.get(mates[here]);
    }
  };
  const walkTo = (base: number, node: number, across: number): number[] => {
    const passed: number[] = [];
    while (baseOf(node) !== base) {
      parents.set(node, across);
      across = mates[node];
      outer.add(across);
      passed.push(baseOf(node), baseOf(across));
      node = parents.get(across)!;
    }
    return passed;
  };

  for (const node of outer) {
    for (const other of graph[node]) {
      if (spent.has(other) || baseOf(node) === baseOf(other)) continue;
      if (outer.has(other)) {
        const base = commonBase(node, other);
        for (const passed of [...walkTo(base, node, other), ...walkTo(base, other, node)]) {
          if (passed !== base) shrunk.set(passed, base);
        }
      } else if (!parents.has(other)) {
        parents.set(other, node);
        if (mates[other] === UNMATCHED) return flip(mates, parents, other);
        outer.add(mates[other]);
      }
    }
  }
  for (const node of [...outer, ...parents.keys()]) spent.add(node);
}

function flip(mates: Int32Array, parents: ReadonlyMap<number, number>, end: number): void {
  while (end !== UNMATCHED) {
    const parent = parents.get(end)!;
    const next = mates[parent];
    [mates[end], mates[parent]] = [parent, end];
    end = next;
  }
}
