// The least sum of a network: proved where the work allows, and otherwise a good one with a lower bound.
import { range, unique } from '../../base/collections.ts';
import { branch } from './branch.ts';
import { eliminate } from './eliminate.ts';
import { costOf } from './network.ts';
import type { Factor, Network, Subnetwork } from './network.ts';

/** Work for each variable, so that the whole is linear in the size of the network. */
const WORK = { tables: 30_000, branching: 30_000, bound: 3_000, window: 600 };
const MOST_TO_BRANCH = 40;
const WINDOWS = [8, 20];

export interface Least {
  values: Int32Array;
  /** No values give less. It is the sum at `values` if those are proved the best. */
  bound: number;
}

/**
 * `start` gives values with a finite sum, and is called only for a hard network. The result is never worse.
 * Factors that cost less than `notable` are not worth a search of their surroundings.
 */
export function leastSum(network: Network, start: () => Int32Array, notable = 1): Least {
  const { sizes, factors } = network;
  const tabled = new Int32Array(sizes.length);
  if (eliminate({ ...network, free: range(sizes.length) }, tabled, WORK.tables * sizes.length)) {
    return { values: tabled, bound: costOf(factors, tabled) };
  }
  const values = start();
  const subnetworks = new Subnetworks(network);
  for (const size of WINDOWS) improve(subnetworks, values, size, notable);
  const whole = subnetworks.over(subnetworks.inOrder(range(sizes.length)));
  const proved =
    costOf(factors, values) === 0 ||
    (sizes.length <= MOST_TO_BRANCH && branch(whole, values, WORK.branching * sizes.length));
  return { values, bound: proved ? costOf(factors, values) : boundOf(subnetworks, whole.free, tabled) };
}

class Subnetworks {
  readonly network: Network;
  private readonly factorsAt: Factor[][];

  constructor(network: Network) {
    this.network = network;
    this.factorsAt = network.sizes.map(() => []);
    for (const factor of network.factors) for (const variable of factor.scope) this.factorsAt[variable].push(factor);
  }

  /** With every factor that depends on one of these variables. */
  over(free: readonly number[]): Subnetwork {
    return { sizes: this.network.sizes, free, factors: unique(free.flatMap((variable) => this.factorsAt[variable])) };
  }

  /** The variables that a breadth-first search reaches from the seeds through those that it `admits`. */
  around(seeds: readonly number[], admits: (variable: number, found: number) => boolean): number[] {
    const found = new Set(seeds);
    for (const variable of found) {
      for (const { scope } of this.factorsAt[variable]) for (const v of scope) if (admits(v, found.size)) found.add(v);
    }
    return [...found];
  }

  /** An order that keeps neighbours near each other: breadth first, from the variable farthest from the first. */
  inOrder(variables: readonly number[]): number[] {
    const left = new Set(variables);
    const far = this.around([variables[0]], (v) => left.has(v)).at(-1)!;
    return [far, ...variables].flatMap((seed) => (left.delete(seed) ? this.around([seed], (v) => left.delete(v)) : []));
  }
}

/** Solves a window around each costly factor again, with all else held. */
function improve(subnetworks: Subnetworks, values: Int32Array, size: number, notable: number): void {
  const tried = new Set<number>();
  for (const { scope, cost } of subnetworks.network.factors) {
    if (cost(values) < notable || scope.every((variable) => tried.has(variable))) continue;
    const window = subnetworks.over(subnetworks.around(scope, (_, found) => found < size));
    if (!eliminate(window, values, WORK.window * size)) branch(window, values, WORK.window * size);
    for (const variable of window.free.slice(0, size / 3)) tried.add(variable);
  }
}

/** Halves the variables until each half can be solved. Leaving out the factors between halves only lowers the sum. */
function boundOf(subnetworks: Subnetworks, ordered: readonly number[], scratch: Int32Array): number {
  const middle = ordered.length >> 1;
  if (middle === 0) return 0;
  return [ordered.slice(0, middle), ordered.slice(middle)].reduce((total, free) => {
    const inside = new Set(free);
    const subnetwork = subnetworks.over(free);
    const factors = subnetwork.factors.filter(({ scope }) => scope.every((variable) => inside.has(variable)));
    const solved = eliminate({ ...subnetwork, factors }, scratch, WORK.bound * free.length);
    return total + (solved ? costOf(factors, scratch) : boundOf(subnetworks, subnetworks.inOrder(free), scratch));
  }, 0);
}
