// The colouring with the fewest edges inside a colour, exactly, by eliminating one node at a time. The work is
// exponential only in the width of the graph, and a cell's graph is a thin strip.
import { range, sum } from '../../base/collections.ts';
import { UnsupportedCell } from '../../base/errors.ts';
import { eliminateInOrder } from '../network/eliminate.ts';
import { costOf } from '../network/network.ts';
import type { Factor } from '../network/network.ts';
import { minimumDegree } from '../network/order.ts';
import { graphOf } from './graph.ts';
import type { Edge } from './graph.ts';
import { peel } from './reductions.ts';

export interface ConflictProblem {
  colors: number;
  /** For each node its colour, from 0, or undefined if it is free. */
  fixed: readonly (number | undefined)[];
  edges: readonly Edge[];
  /** A conflict on one of these counts as Infinity. */
  strict?: readonly Edge[];
  /** For some nodes, the cost of each colour, in whole numbers. It decides among the colourings with the fewest conflicts. */
  costs?: ReadonlyMap<number, readonly number[]>;
}

/** No table has more entries than 2 to this power. */
const MAX_TABLE_BITS = 20;

export function bestColoring(problem: ConflictProblem): { conflicts: number; colors: number[] } {
  const { colors: count, fixed, edges, strict = [], costs } = problem;
  // Tables of two colours are small as they are. With more, most of a cell has a colour to spare, and is coloured last.
  if (count === 2) return eliminated(problem);
  const graph = graphOf(fixed.length, [...edges, ...strict]);
  const peeled = peel(graph, (node) => (fixed[node] === undefined && !costs?.has(node) ? count : 0));
  const inCore = ([a, b]: Edge): boolean => !peeled.has(a) && !peeled.has(b);
  const core = {
    ...problem,
    fixed: fixed.map((color, node) => (peeled.has(node) ? -1 : color)),
    edges: edges.filter(inCore),
    strict: strict.filter(inCore),
  };
  const { conflicts, colors } = eliminated(core);
  for (const node of [...peeled].reverse())
    colors[node] = range(count).find((color) => graph[node].every((other) => colors[other] !== color))!;
  return { conflicts, colors };
}

/** How many colourings have the fewest conflicts. It is rounded above 2 to the 53. */
export const countBestColorings = (problem: ConflictProblem): number => eliminated(problem, true).ways;

function eliminated(
  { colors: count, fixed, edges, strict = [], costs = new Map() }: ConflictProblem,
  counting = false,
): { conflicts: number; ways: number; colors: number[] } {
  const factorOf = ([a, b]: Edge, cost: number): Factor => ({
    scope: a === b ? [a] : [a, b],
    cost: (colors) => (colors[a] === colors[b] ? cost : 0),
  });
  const factors = [...edges.map((edge) => factorOf(edge, 1)), ...strict.map((edge) => factorOf(edge, Infinity))];
  // All the costs together stay below one conflict, and a power of two keeps their sums exact.
  const unit = 2 ** -Math.ceil(Math.log2(1 + sum([...costs.values()].map((own) => Math.max(...own)))));
  const wishes = [...costs].map(([node, own]): Factor => ({
    scope: [node],
    cost: (colors) => unit * own[colors[node]],
  }));
  const free = range(fixed.length).filter((node) => fixed[node] === undefined);
  const network = { sizes: fixed.map(() => count), factors: [...factors, ...wishes], free };
  const steps = minimumDegree(network, Math.floor(MAX_TABLE_BITS / Math.log2(count)));
  if (!steps) throw new UnsupportedCell('its features are too entangled to colour exactly');
  const colors = new Int32Array(fixed.map((color) => color ?? 0));
  const ways = eliminateInOrder(network, steps, colors, counting);
  return { conflicts: costOf(factors, colors), ways, colors: [...colors] };
}
