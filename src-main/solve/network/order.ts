// Orders in which to eliminate the free variables. The order decides the size of the tables, and which of several
// optimal solutions is found.
import FlatQueue from 'flatqueue';
import type { Subnetwork } from './network.ts';

export interface Step {
  variable: number;
  /** Its neighbours when it is eliminated. */
  rest: number[];
}

const LARGEST_TABLE = 2 ** 22;

/** The size of a table. It stops counting above `most`, since a variable may have thousands of neighbours. */
export function entriesOf(scope: Iterable<number>, sizes: readonly number[], most = Infinity): number {
  let entries = 1;
  for (const variable of scope) if ((entries *= sizes[variable]) > most) break;
  return entries;
}

/** The free variables that are left. Two are neighbours if a table depends on both. */
class EliminationGraph {
  readonly neighbours: Map<number, Set<number>>;
  readonly steps: Step[] = [];

  constructor({ factors, free }: Subnetwork) {
    this.neighbours = new Map(free.map((variable) => [variable, new Set()]));
    for (const { scope } of factors) this.connect(scope);
  }

  /** Returns the variable's neighbours, which become each other's. */
  remove(variable: number): number[] {
    const rest = [...this.neighbours.get(variable)!];
    this.neighbours.delete(variable);
    for (const other of rest) this.neighbours.get(other)!.delete(variable);
    this.connect(rest);
    this.steps.push({ variable, rest });
    return rest;
  }

  private connect(scope: readonly number[]): void {
    const { neighbours } = this;
    for (const a of scope) for (const b of scope) if (a !== b && neighbours.has(b)) neighbours.get(a)?.add(b);
  }
}

/** Undefined if the tables would have more than `work` entries in all. */
export function smallTablesFirst(subnetwork: Subnetwork, work: number): Step[] | undefined {
  const { sizes } = subnetwork;
  const graph = new EliminationGraph(subnetwork);
  for (let limit = 2; graph.neighbours.size > 0; limit *= 2) {
    if (limit > Math.min(LARGEST_TABLE, 2 * work)) return undefined;
    const queue = [...graph.neighbours.keys()];
    for (const variable of queue) {
      const around = graph.neighbours.get(variable);
      const entries = around ? entriesOf(around, sizes, limit) : Infinity;
      if (entries > limit) continue;
      if ((work -= entries * sizes[variable]) < 0) return undefined;
      queue.push(...graph.remove(variable));
    }
  }
  return graph.steps;
}

/** Fewest neighbours first, and of those the lowest. Undefined if a variable would have more than `maxWidth`. */
export function minimumDegree(subnetwork: Subnetwork, maxWidth: number): Step[] | undefined {
  const graph = new EliminationGraph(subnetwork);
  const keyOf = (variable: number): number => graph.neighbours.get(variable)!.size * subnetwork.sizes.length + variable;
  const queue = new FlatQueue();
  for (const variable of subnetwork.free) queue.push(variable, keyOf(variable));
  while (graph.neighbours.size > 0) {
    const key = queue.peekValue();
    const variable = queue.pop()!;
    const around = graph.neighbours.get(variable);
    // An entry whose key is out of date is passed over.
    if (!around || key !== keyOf(variable)) continue;
    if (around.size > maxWidth) return undefined;
    for (const other of graph.remove(variable)) queue.push(other, keyOf(other));
  }
  return graph.steps;
}
