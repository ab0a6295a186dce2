// The two-colouring with the fewest edges inside a colour, exactly, by eliminating one node at a time. The work is
// exponential only in the width of the graph, and a cell's graph is a thin strip.
import FlatQueue from 'flatqueue';
import { range } from '../base/collections.ts';
import { UnsupportedCell } from '../base/errors.ts';
import type { Edge } from './graph.ts';

export type Color = 0 | 1;

export interface TwoColoring {
  conflicts: number;
  /** How many colourings have that few. */
  ways: number;
  colors: Color[];
}

/** For each colouring of `nodes`, as bits: the fewest conflicts behind them, and in how many ways. */
interface Table {
  nodes: number[];
  conflicts: ArrayLike<number>;
  ways: ArrayLike<number>;
}

const MAX_WIDTH = 20;

/** `fixed` has an entry for each node: its colour, or undefined if it is free. A conflict on a `strict` edge counts as Infinity. */
export function bestTwoColoring(
  fixed: readonly (Color | undefined)[],
  edges: readonly Edge[],
  strict: readonly Edge[] = [],
): TwoColoring {
  const free = new Set(range(fixed.length).filter((node) => fixed[node] === undefined));
  const neighbours = fixed.map(() => new Set<number>());
  const tablesAt = fixed.map(() => new Set<Table>());
  const settled: Table[] = [];
  const add = (table: Table): void => {
    if (table.nodes.length === 0) settled.push(table);
    for (const a of table.nodes) {
      tablesAt[a].add(table);
      for (const b of table.nodes) if (a !== b) neighbours[a].add(b);
    }
  };
  for (const edge of edges) add(edgeTable(edge, fixed, 1));
  for (const edge of strict) add(edgeTable(edge, fixed, Infinity));

  const decisions: { node: number; others: number[]; best: Uint8Array }[] = [];
  // Fewest neighbours first, and of those the lowest. An entry whose key is out of date is passed over.
  const keyOf = (node: number): number => neighbours[node].size * fixed.length + node;
  const queue = new FlatQueue();
  for (const node of free) queue.push(node, keyOf(node));
  while (free.size > 0) {
    const [key, node] = [queue.peekValue()!, queue.pop()!];
    if (!free.has(node) || key !== keyOf(node)) continue;
    const others = [...neighbours[node]];
    if (others.length > MAX_WIDTH) throw new UnsupportedCell('its patterns are too entangled to colour exactly');
    const tables = [...tablesAt[node]];
    const { table, best } = eliminate(node, others, tables);
    for (const used of tables) for (const member of used.nodes) tablesAt[member].delete(used);
    decisions.push({ node, others, best });
    free.delete(node);
    for (const other of others) neighbours[other].delete(node);
    add(table);
    for (const other of others) queue.push(other, keyOf(other));
  }

  const colors = fixed.map((color) => color ?? 0);
  for (const { node, others, best } of decisions.reverse()) {
    colors[node] = best[others.reduce((bits, other, i) => bits | (colors[other] << i), 0)] as Color;
  }
  return {
    conflicts: settled.reduce((total, table) => total + table.conflicts[0], 0),
    ways: settled.reduce((total, table) => total * table.ways[0], 1),
    colors,
  };
}

function edgeTable([a, b]: Edge, fixed: readonly (Color | undefined)[], cost: number): Table {
  const nodes = [a, b].filter((node) => fixed[node] === undefined);
  const colorOf = (node: number, bits: number): number => fixed[node] ?? (bits >> nodes.indexOf(node)) & 1;
  const conflicts = range(1 << nodes.length).map((bits) => (colorOf(a, bits) === colorOf(b, bits) ? cost : 0));
  return { nodes, conflicts, ways: conflicts.map(() => 1) };
}

function eliminate(node: number, others: number[], tables: readonly Table[]): { table: Table; best: Uint8Array } {
  const size = 1 << others.length;
  const conflicts = new Float64Array(size).fill(Infinity);
  const ways = new Float64Array(size);
  const best = new Uint8Array(size);
  const places = tables.map(({ nodes }) =>
    nodes.map((member) => (member === node ? others.length : others.indexOf(member))),
  );
  for (let bits = 0; bits < 2 * size; bits++) {
    let cost = 0;
    let count = 1;
    for (let t = 0; t < tables.length; t++) {
      let index = 0;
      for (let i = 0; i < places[t].length; i++) index |= ((bits >> places[t][i]) & 1) << i;
      cost += tables[t].conflicts[index];
      count *= tables[t].ways[index];
    }
    const entry = bits % size;
    if (cost === conflicts[entry]) ways[entry] += count;
    else if (cost < conflicts[entry]) {
      conflicts[entry] = cost;
      ways[entry] = count;
      best[entry] = Number(bits >= size);
    }
  }
  return { table: { nodes: others, conflicts, ways }, best };
}
