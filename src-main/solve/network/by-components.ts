// A network, one connected component at a time.
import { groupBy } from '../../base/collections.ts';
import { DisjointSets } from '../../base/disjoint-sets.ts';
import { leastSum } from './least-sum.ts';
import { costOf } from './network.ts';
import type { Factor, Network } from './network.ts';

/**
 * Improves `values`, whose sum is finite, and returns a lower bound. Before each component it yields the share of the
 * variables that is done.
 */
export function* leastByComponents({ sizes, factors }: Network, values: Int32Array): Generator<number, number> {
  const sets = new DisjointSets(sizes.length);
  for (const { scope } of factors) for (const variable of scope) sets.join(scope[0], variable);
  const factorsOf = groupBy(factors, ({ scope }) => (scope.length > 0 ? sets.rootOf(scope[0]) : -1));
  let bound = costOf(factorsOf.get(-1) ?? [], values);
  let done = 0;
  for (const members of sets.sets()) {
    const own = factorsOf.get(members[0]);
    if (own?.some(({ cost }) => cost(values) > 0)) {
      yield done / sizes.length;
      bound += solve(members, { sizes, factors: own }, values);
    }
    done += members.length;
  }
  return bound;
}

function solve(members: readonly number[], { sizes, factors }: Network, values: Int32Array): number {
  const places = new Map(members.map((variable, i) => [variable, i]));
  const start = Int32Array.from(members, (variable) => values[variable]);
  const renamed = factors.map(({ scope, cost }): Factor => {
    const local = scope.map((variable) => places.get(variable)!);
    return {
      scope: local,
      cost: (own) => {
        for (let i = 0; i < scope.length; i++) values[scope[i]] = own[local[i]];
        return cost(values);
      },
    };
  });
  const least = leastSum({ sizes: members.map((variable) => sizes[variable]), factors: renamed }, () => start);
  members.forEach((variable, i) => (values[variable] = least.values[i]));
  return least.bound;
}

/** `leastByComponents`, without the steps for progress. */
export function leastAtOnce(network: Network, values: Int32Array): number {
  const steps = leastByComponents(network, values);
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
