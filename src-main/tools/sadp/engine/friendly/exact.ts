// The litho-friendly labelling of Mirsaeedi, Torres and Anis (ISQED 2011): the least sensitive and interfering boundary.
// A component without a conflict has one free bit. In one with an odd cycle each feature has its own, and a conflict
// outweighs all else.
import { groupBy, range, remember, sum, unique } from '../../../../base/collections.ts';
import { DisjointSets, setIndices } from '../../../../base/disjoint-sets.ts';
import type { ConflictGraph } from '../../../../solve/graph/conflict-graph.ts';
import { leastSum } from '../../../../solve/network/least-sum.ts';
import { costOf } from '../../../../solve/network/network.ts';
import type { Factor } from '../../../../solve/network/network.ts';
import { MAIN, SECONDARY } from '../../model.ts';
import type { Labelling } from '../../model.ts';
import { fragmentsOf } from './fragments.ts';
import type { Fragment, FragmentRules } from './fragments.ts';
import { describeLabels, firstLabels } from './labels.ts';

/** What it costs if `secondary` is a secondary feature and one of `mains` is a mandrel. */
interface Charge {
  secondary: number;
  mains: number[];
  cost: number;
}

/** A sensitive fragment costs its length. An interfering one costs its length times the share of its victims. */
export function chargesOf(fragments: readonly Fragment[]): Charge[] {
  const victims = new Int32Array(fragments.length);
  for (const { interferers } of fragments) for (const i of interferers) victims[i]++;
  const charges = new Map<string, Charge>();
  const charge = (secondary: number, mains: number[], cost: number): void => {
    remember(charges, `${secondary} ${mains.join()}`, () => ({ secondary, mains, cost: 0 })).cost += cost;
  };
  for (const { feature, length, blockers, interferers } of fragments) {
    if (interferers.length > 0) charge(feature, blockers, length);
    for (const i of interferers) charge(feature, [fragments[i].feature], fragments[i].length / victims[i]);
  }
  return [...charges.values()];
}

export function labelFriendly(graph: ConflictGraph, rules: FragmentRules): Labelling {
  const fragments = fragmentsOf(graph.features, rules);
  const charges = chargesOf(fragments);
  const { labels, components } = firstLabels(graph);
  const units = components.flatMap(({ members, rigid }) => (rigid ? [members] : members.map((member) => [member])));
  const unitOf = setIndices(units, labels.length);
  const loose = graph.conflicts.filter(({ a, b }) => unitOf[a] !== unitOf[b]);

  const linked = new DisjointSets(units.length);
  for (const { a, b } of loose) linked.join(unitOf[a], unitOf[b]);
  for (const { secondary, mains } of charges) for (const main of mains) linked.join(unitOf[secondary], unitOf[main]);
  const chargesIn = groupBy(charges, ({ secondary }) => linked.rootOf(unitOf[secondary]));
  const edgesIn = groupBy(loose, ({ a }) => linked.rootOf(unitOf[a]));

  let optimal = true;
  const bitOf = new Int32Array(labels.length);
  for (const group of linked.sets()) {
    group.forEach((unit, bit) => units[unit].forEach((member) => (bitOf[member] = bit)));
    const label = (feature: number, flips: Int32Array): number => labels[feature] ^ flips[bitOf[feature]];
    const scopeOf = (...features: number[]): number[] => unique(features.map((feature) => bitOf[feature]));
    const own = chargesIn.get(group[0]) ?? [];
    const conflict = 1 + sum(own.map(({ cost }) => cost));
    const factors = [
      ...own.map(({ secondary, mains, cost }): Factor => ({
        scope: scopeOf(secondary, ...mains),
        cost: (flips) =>
          label(secondary, flips) === SECONDARY && mains.some((main) => label(main, flips) === MAIN) ? cost : 0,
      })),
      ...(edgesIn.get(group[0]) ?? []).map(({ a, b }): Factor => ({
        scope: scopeOf(a, b),
        cost: (flips) => (label(a, flips) === label(b, flips) ? conflict : 0),
      })),
    ];
    const sizes = group.map((unit) => (units[unit].some((i) => graph.features[i].mask !== undefined) ? 1 : 2));
    const { values, bound } = leastSum({ sizes, factors }, () => new Int32Array(group.length));
    optimal &&= costOf(factors, values) <= bound * (1 + 1e-12);
    for (const bit of range(group.length)) for (const member of units[group[bit]]) labels[member] ^= values[bit];
  }
  return { ...describeLabels(graph, fragments, labels, rules.width), optimal };
}
