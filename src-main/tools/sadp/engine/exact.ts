// Merge and cut as one problem: the labels, and which cuts go on the trim mask. Each component starts from the matching.
import { groupBy, range, remember } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { toNm } from '../../../base/units.ts';
import { componentsOf } from '../../../solve/graph/graph.ts';
import { Milp, times } from '../../../solve/milp/milp.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import { leastSum } from '../../../solve/network/least-sum.ts';
import { costOf } from '../../../solve/network/network.ts';
import type { Factor } from '../../../solve/network/network.ts';
import type { Labelling } from '../model.ts';
import { costOfCut, costOfCuts, mergesOf, opticalAmong, tightPrice } from './cuts.ts';
import type { Cut } from './cuts.ts';
import type { Layout } from './masks.ts';
import { oriented, withoutEbeam } from './matching.ts';

/** Features that conflict edges and clashes tie together, numbered from 0. */
interface Component {
  /** The label that each must have, if any. */
  given: (number | undefined)[];
  cuts: Cut[];
}

type Merging = Required<Pick<Labelling, 'labels' | 'optical' | 'optimal'>>;

/** By dynamic programming where a component is narrow enough, and else by solving windows of it again. */
export const searchCuts = (layout: Layout): Labelling => byComponents(layout, search);

function byComponents(layout: Layout, solve: (component: Component, start: Merging) => Merging): Labelling {
  const { graph, cuts } = layout;
  const { labels } = withoutEbeam(layout);
  const first = opticalAmong(cuts, mergesOf(cuts, labels));
  const sets = new DisjointSets(labels.length);
  for (const { a, b, clashes } of cuts) for (const other of [b, ...clashes.map((i) => cuts[i].a)]) sets.join(a, other);
  const known = new Map<string, Merging>();
  const optical: number[] = [];
  let optimal = true;
  for (const own of groupBy(range(cuts.length), (i) => sets.rootOf(cuts[i].a)).values()) {
    const members = [...new Set(own.flatMap((i) => [cuts[i].a, cuts[i].b]))];
    const [places, cutPlaces] = [members, own].map((all) => new Map(all.map((item, place) => [item, place])));
    const component = {
      given: members.map((i) => (graph.features[i].mask ? labels[i] : undefined)),
      cuts: own.map((i) => {
        const { a, b, clashes } = cuts[i];
        return { ...cuts[i], a: places.get(a)!, b: places.get(b)!, clashes: clashes.map((j) => cutPlaces.get(j)!) };
      }),
    };
    const start = {
      labels: members.map((i) => labels[i]),
      optical: range(own.length).filter((i) => first.has(own[i])),
      optimal: false,
    };
    const key = JSON.stringify(component, (name, value: unknown) =>
      name === 'rects' || name === 'nearest' ? undefined : value,
    );
    const isFree = costOfCuts(component.cuts, start.labels, new Set(start.optical)) === 0;
    const merging = isFree ? { ...start, optimal: true } : remember(known, key, () => solve(component, start));
    members.forEach((member, i) => (labels[member] = merging.labels[i]));
    for (const i of merging.optical) optical.push(own[i]);
    optimal &&= merging.optimal;
  }
  return { labels: oriented(graph.features, componentsOf(graph.neighbours), labels), optical, optimal, figures: {} };
}

/** A variable for each label, and one for each cut that is 1 if it has a place on the trim mask. */
function search({ given, cuts }: Component, start: Merging): Merging {
  const labelOf = (values: Int32Array, i: number): number => given[i] ?? values[i];
  const slot = (cut: number): number => given.length + cut;
  const hasPlace = (values: Int32Array, i: number): boolean =>
    !cuts[i].narrow && (cuts[i].clashes.length === 0 || values[slot(i)] === 1);
  const sizes = [
    ...given.map((label) => (label === undefined ? 2 : 1)),
    ...cuts.map(({ narrow, clashes }) => (narrow || clashes.length === 0 ? 1 : 2)),
  ];
  const factors = cuts.flatMap((cut, i): Factor[] => [
    {
      scope: [cut.a, cut.b, slot(i)],
      cost: (values) => costOfCut(cut, labelOf(values, cut.a) === labelOf(values, cut.b), hasPlace(values, i)),
    },
    ...cut.clashes
      .filter((j) => j > i)
      .map((j): Factor => ({
        scope: [slot(i), slot(j)],
        cost: (values) => (values[slot(i)] & values[slot(j)] ? Infinity : 0),
      })),
  ]);
  const initial = new Int32Array(sizes.length);
  initial.set(start.labels);
  for (const i of start.optical) initial[slot(i)] = 1;
  const notable = cuts.reduce((least, { price }) => Math.min(least, price), Infinity);
  const clamped = (): Int32Array => initial.map((value, i) => Math.min(value, sizes[i] - 1));
  const { values, bound } = leastSum({ sizes, factors }, clamped, notable);
  return {
    labels: given.map((_, i) => labelOf(values, i)),
    optical: range(cuts.length).filter((i) => hasPlace(values, i)),
    optimal: costOf(factors, values) <= bound,
  };
}

/** Under the ILP, a component with more keeps the matching. */
const MOST_CUTS = 120;
const MOST_NODES = 200;

/** The published ILP, which is the reference for the search. */
export const cutsByIlp = (layout: Layout, solver: MilpSolver): Labelling =>
  byComponents(layout, (component, start) =>
    component.cuts.length > MOST_CUTS ? start : solveIlp(component, start, solver),
  );

function solveIlp({ given, cuts }: Component, start: Merging, solver: MilpSolver): Merging {
  const milp = new Milp();
  milp.maxNodes = MOST_NODES;
  const labels = given.map((label) => milp.variable(label ?? 0, label ?? 1, true));
  milp.start = new Map(labels.map((variable, i) => [variable, start.labels[i]]));
  const onTrim = cuts.map(({ narrow }) => milp.variable(0, narrow ? 0 : 1, true));
  cuts.forEach((cut, i) => {
    const [a, b, offTrim] = [labels[cut.a], labels[cut.b], milp.binary()];
    milp.objective.push([toNm(cut.length), onTrim[i]], [toNm(cut.price), offTrim]);
    for (const sign of [1, -1]) milp.atLeast([...times(sign, [a, b]), ...times(1, [onTrim[i], offTrim])], sign);
    for (const j of cut.clashes) if (j > i) milp.atMost(times(1, [onTrim[i], onTrim[j]]), 1);
    if (!cut.tight) return;
    const unlike = milp.binary();
    milp.objective.push([toNm(tightPrice(cut)), unlike]);
    for (const sign of [1, -1]) milp.atLeast([[sign, a], ...times(-sign, [b]), [1, unlike]], 0);
  });
  const result = solver(milp);
  if (!('values' in result)) return start;
  return {
    labels: labels.map((variable) => Math.round(result.values[variable])),
    optical: range(cuts.length).filter((i) => result.values[onTrim[i]] > 0.5),
    optimal: result.status === 'optimal',
  };
}
