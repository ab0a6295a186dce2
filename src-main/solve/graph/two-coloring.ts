// The two-colouring with the fewest edges inside a colour, exactly, by eliminating one node at a time. The work is
// exponential only in the width of the graph, and a cell's graph is a thin strip.
import { range } from '../../base/collections.ts';
import { UnsupportedCell } from '../../base/errors.ts';
import { eliminateInOrder } from '../network/eliminate.ts';
import { costOf } from '../network/network.ts';
import type { Factor } from '../network/network.ts';
import { minimumDegree } from '../network/order.ts';
import type { Edge } from './graph.ts';

export type Color = 0 | 1;

export interface TwoColoring {
  conflicts: number;
  /** How many colourings have that few. */
  ways: number;
  colors: Color[];
}

const MAX_WIDTH = 20;

/** `fixed` has an entry for each node: its colour, or undefined if it is free. A conflict on a `strict` edge counts as Infinity. */
export function bestTwoColoring(
  fixed: readonly (Color | undefined)[],
  edges: readonly Edge[],
  strict: readonly Edge[] = [],
): TwoColoring {
  const factorOf = ([a, b]: Edge, cost: number): Factor => ({
    scope: a === b ? [a] : [a, b],
    cost: (colors) => (colors[a] === colors[b] ? cost : 0),
  });
  const factors = [...edges.map((edge) => factorOf(edge, 1)), ...strict.map((edge) => factorOf(edge, Infinity))];
  const free = range(fixed.length).filter((node) => fixed[node] === undefined);
  const network = { sizes: fixed.map(() => 2), factors, free };
  const steps = minimumDegree(network, MAX_WIDTH);
  if (!steps) throw new UnsupportedCell('its features are too entangled to colour exactly');
  const colors = new Int32Array(fixed.map((color) => color ?? 0));
  const ways = eliminateInOrder(network, steps, colors, true);
  return { conflicts: costOf(factors, colors), ways, colors: [...colors] as Color[] };
}
