// Branch and bound, for networks that are small but too dense for tables.
import { range, sum } from '../../base/collections.ts';
import { costOf } from './network.ts';
import type { Factor, Subnetwork } from './network.ts';

/**
 * Improves on the values that the free variables have, in their order, and says whether it has proved them the best.
 * It gives up after `work` evaluations of a factor.
 */
export function branch({ sizes, factors, free }: Subnetwork, values: Int32Array, work: number): boolean {
  const depths = new Map(free.map((variable, depth) => [variable, depth]));
  // A factor is charged to the values of its last variable as soon as all its others are set.
  const due = range(free.length + 1).map((): { cost: Factor['cost']; last: number }[] => []);
  for (const { scope, cost } of factors) {
    const [last, before = -1] = scope.map((v) => depths.get(v) ?? -1).sort((a, b) => b - a);
    due[before + 1].push({ cost, last });
  }
  let least = costOf(factors, values);
  let best = free.map((variable) => values[variable]);

  const descend = (depth: number, spent: number, inherited: number[][], floorsAbove: number[]): void => {
    const [charges, floors] = [inherited.slice(), floorsAbove.slice()];
    for (const { cost, last } of due[depth]) {
      const variable = free[last];
      charges[last] = charges[last].map((charge, value) => {
        values[variable] = value;
        return charge < least ? charge + cost(values) : charge;
      });
      floors[last] = Math.min(...charges[last]);
      work -= sizes[variable];
    }
    if (depth === free.length) {
      [least, best] = [spent, free.map((variable) => values[variable])];
      return;
    }
    const [own, ahead] = [charges[depth], sum(floors.slice(depth + 1))];
    const hopeful = range(own.length).filter((value) => spent + own[value] + ahead < least);
    work -= free.length;
    for (const value of hopeful.sort((a, b) => own[a] - own[b])) {
      if (work < 0 || spent + own[value] + ahead >= least) return;
      values[free[depth]] = value;
      descend(depth + 1, spent + own[value], charges, floors);
    }
  };
  const noCharges = free.map((variable) => new Array<number>(sizes[variable]).fill(0));
  descend(0, 0, noCharges, new Array<number>(free.length).fill(0));
  free.forEach((variable, depth) => (values[variable] = best[depth]));
  return work >= 0;
}
