// Colouring a graph with k colours at the least cost.
import { groupBy, minBy, range, sum } from '../../base/collections.ts';
import { DisjointSets } from '../../base/disjoint-sets.ts';
import { leastSum } from '../network/least-sum.ts';
import type { Factor } from '../network/network.ts';
import { edgeEnds, graphOf } from './graph.ts';
import type { Edge } from './graph.ts';
import { blocksOf, peel } from './reductions.ts';

/** It costs `weight` if its ends have one colour; with `same`, if they have two. */
export interface ColorEdge {
  a: number;
  b: number;
  weight: number;
  same?: boolean;
}

export interface ColorProblem {
  colors: number;
  /** For each node, the colours that it may take, from 0. */
  allowed: readonly (readonly number[])[];
  edges: readonly ColorEdge[];
}

export interface Coloring {
  colors: number[];
  cost: number;
  /** Equal to the cost if that is proved the least. */
  lowerBound: number;
}

const UNSET = -1;
const charge = ({ weight, same = false }: ColorEdge, a: number, b: number): number => ((a === b) === same ? 0 : weight);

export function colorGraph(problem: ColorProblem): Coloring {
  const { allowed, edges } = problem;
  const graph = graphOf(allowed.length, edgeEnds(edges));
  const tied = new Set(edgeEnds(edges.filter(({ same }) => same)).flat());
  // A node with more colours than neighbours can be coloured after them.
  const peeled = peel(graph, (node) => (tied.has(node) ? 1 : allowed[node].length));
  const core = edges.filter(({ a, b }) => !peeled.has(a) && !peeled.has(b));
  const edgesFrom = groupBy(core, ({ a }) => a);

  const colors = allowed.map(() => UNSET);
  let lowerBound = 0;
  for (const nodes of subproblemsOf(problem, edgeEnds(core))) {
    const own = nodes.flatMap((node) => edgesFrom.get(node) ?? []);
    const solved = colorNodes(nodes, own, allowed);
    // Rotating a block's colours makes it agree with the blocks before it.
    const turn = colors[nodes[0]] === UNSET ? 0 : colors[nodes[0]] - solved.colors[0] + problem.colors;
    nodes.forEach((node, i) => (colors[node] = (solved.colors[i] + turn) % problem.colors));
    lowerBound += solved.bound;
  }
  for (const node of [...peeled].reverse()) {
    colors[node] = allowed[node].find((color) => graph[node].every((other) => colors[other] !== color))!;
  }
  return { colors, cost: sum(edges.map((edge) => charge(edge, colors[edge.a], colors[edge.b]))), lowerBound };
}

/** The blocks of each component whose colours are interchangeable, and the other components whole. */
function subproblemsOf({ colors, allowed }: ColorProblem, edges: readonly Edge[]): number[][] {
  const sets = new DisjointSets(allowed.length, edges);
  const held = sets.sets().filter((set) => set.length > 1 && set.some((node) => allowed[node].length < colors));
  const roots = new Set(held.map(([first]) => first));
  const loose = edges.filter(([a]) => !roots.has(sets.rootOf(a)));
  return [...held, ...blocksOf(graphOf(allowed.length, loose))];
}

function colorNodes(
  nodes: readonly number[],
  edges: readonly ColorEdge[],
  allowed: ColorProblem['allowed'],
): { colors: number[]; bound: number } {
  const places = new Map(nodes.map((node, i) => [node, i]));
  const lists = nodes.map((node) => allowed[node]);
  const factors = edges
    .filter(({ b }) => places.has(b))
    .map((edge): Factor => {
      const [a, b] = [places.get(edge.a)!, places.get(edge.b)!];
      return { scope: [a, b], cost: (values) => charge(edge, lists[a][values[a]], lists[b][values[b]]) };
    });
  const sizes = lists.map(({ length }) => length);
  const { values, bound } = leastSum({ sizes, factors }, () => greedy(sizes, factors), Number.MIN_VALUE);
  return { colors: lists.map((list, i) => list[values[i]]), bound };
}

/** Each node in turn takes what is cheapest beside those before it. */
function greedy(sizes: readonly number[], factors: readonly Factor[]): Int32Array {
  const values = new Int32Array(sizes.length);
  const closing = groupBy(factors, ({ scope }) => Math.max(...scope));
  sizes.forEach((size, node) => {
    values[node] = minBy(range(size), (value) => {
      values[node] = value;
      return sum((closing.get(node) ?? []).map(({ cost }) => cost(values)));
    })!;
  });
  return values;
}
