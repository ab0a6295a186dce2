// The end of method 7: each component of a layer's conflict graph may still swap its masks. They are swapped so that
// few features on one mask lie within the OPC distance, and then so that both masks have as much wire.
import { groupBy, minBy, range, sum } from '../../../../base/collections.ts';
import { DisjointSets } from '../../../../base/disjoint-sets.ts';
import { eachNearPair } from '../../../../geometry/near-pairs.ts';
import { squaredDistance } from '../../../../geometry/rect.ts';
import { seededRandom } from '../../../../solve/random.ts';
import type { Plan } from '../plan.ts';
import type { Stack } from '../stack.ts';
import { metalOn } from './layer-metal.ts';

/** What a component gains by a swap. */
export interface SwapProblem {
  /** By component: the wire on mask 1, less that on mask 2. */
  surplus: number[];
  /** By component, and by another: the pairs between them that share a mask, less those that do not. */
  pairs: Map<number, number>[];
  isFixed: boolean[];
  /** The surplus of all that is still good enough. */
  tolerance: number;
}

/** Of the layer's wire. The paper's limit is 2%. */
const IMBALANCE = 0.002;
const ANNEALING = { sweeps: 60, heat: 1.2 };

export function assignMasks(plan: Plan, stack: Stack): void {
  stack.layers.forEach(({ distances }, layer) => {
    if (!distances) return;
    const metal = metalOn(layer, plan, stack).filter(({ mask }) => mask > 0);
    const [components, features] = [new DisjointSets(metal.length), new DisjointSets(metal.length)];
    const near: [number, number][] = [];
    const { opcSpacing, sameMaskSpacing } = distances;
    const reach = Math.max(opcSpacing, sameMaskSpacing);
    const rects = metal.map(({ rect }) => rect);
    // Some LEFs measure between corners by the larger gap, which a circle of this radius takes in.
    const least = stack.clearance === 'maxxy' ? 2 * sameMaskSpacing ** 2 : sameMaskSpacing ** 2;
    eachNearPair(rects, reach, reach, (a, b) => {
      const squared = squaredDistance(rects[a], rects[b]);
      if (squared === 0 && metal[a].mask === metal[b].mask) features.join(a, b);
      if (squared < least) components.join(a, b);
      else if (squared < opcSpacing ** 2) near.push([a, b]);
    });

    const members = components.sets();
    const componentOf: number[] = [];
    members.forEach((own, component) => own.forEach((i) => (componentOf[i] = component)));
    const pairs = members.map(() => new Map<number, number>());
    const keyOf = (pair: number[]): string =>
      pair
        .map((i) => features.rootOf(i))
        .sort()
        .join();
    for (const [[a, b]] of groupBy(near, keyOf).values()) {
      const [p, q, shared] = [componentOf[a], componentOf[b], metal[a].mask === metal[b].mask ? 1 : -1];
      if (p === q) continue;
      pairs[p].set(q, (pairs[p].get(q) ?? 0) + shared);
      pairs[q].set(p, pairs[p].get(q)!);
    }
    const swaps = bestSwaps({
      surplus: members.map((own) => sum(own.map((i) => (metal[i].mask === 1 ? 1 : -1) * metal[i].length))),
      pairs,
      isFixed: members.map((own) => own.some((i) => metal[i].isFixed)),
      tolerance: IMBALANCE * sum(metal.map(({ length }) => length)),
    });
    for (const [i, { wire, mask }] of metal.entries()) if (wire && swaps[componentOf[i]]) wire.mask = 3 - mask;
  });
}

/** By annealing, so not proved the best. */
export function bestSwaps({ surplus, pairs, isFixed, tolerance }: SwapProblem): boolean[] {
  const signs = surplus.map(() => 1);
  const free = range(signs.length).filter((i) => !isFixed[i]);
  const neighbours = pairs.map((own) => [...own]);
  const gainOf = (i: number): number =>
    signs[i] * neighbours[i].reduce((total, [other, shared]) => total + signs[other] * shared, 0);
  const random = seededRandom(1);
  for (let sweep = ANNEALING.sweeps; sweep > -3; sweep--) {
    const heat = (ANNEALING.heat * Math.max(0, sweep)) / ANNEALING.sweeps;
    for (const i of free) if (gainOf(i) > heat * Math.log(random())) signs[i] *= -1;
  }

  let total = sum(surplus.map((own, i) => own * signs[i]));
  const reliefOf = (i: number): number => Math.abs(total) - Math.abs(total - 2 * signs[i] * surplus[i]);
  while (Math.abs(total) > tolerance) {
    // The fewest new pairs for each length that is balanced, and of those that cost none the longest.
    const best = minBy(
      free.filter((i) => reliefOf(i) > 0),
      (i) => (0.01 - gainOf(i)) / reliefOf(i),
    );
    if (best === undefined) break;
    total -= 2 * signs[best] * surplus[best];
    signs[best] *= -1;
  }
  return signs.map((sign) => sign < 0);
}
