// The best combination of the routes that the negotiation has listed, with its masks and cuts, found exactly by SAT.
import { groupBy, pairs, range, remember, sum, unique, uniqueBy } from '../../../../base/collections.ts';
import { Milp, times } from '../../../../solve/milp/milp.ts';
import { solveZeroOne } from '../../../../solve/sat/zero-one.ts';
import { CLASH } from './design-rules.ts';
import { liesUnder } from './layout.ts';
import type { Cut, Layout, Pair } from './layout.ts';
import type { Feature, Route } from './model.ts';

/** Of the ways to cut a pair apart, only the best few are offered. */
const CUT_CHOICES = 3;

export interface Selection {
  /** By net. Their features have their masks. */
  routes: Route[];
  cuts: Cut[];
}

export interface SelectionGoal {
  costOf: (route: Route) => number;
  cutCost: number;
  /** The result must cost less. */
  bound: number;
  work: number;
  /** Combinations of routes that the checker has refused. */
  refused: Route[][];
}

const keyOf = ({ net, level, origin, rects }: Feature): string => `${net} ${level} ${origin} ${rects.join()}`;

/** Without equal routes, and with each equal feature as one object, so that it has one mask. */
export function distinctRoutes(routes: readonly Route[]): Route[] {
  const features = new Map<string, Feature>();
  const shared = routes.map((route) => route.map((feature) => remember(features, keyOf(feature), () => feature)));
  return uniqueBy(shared, (route) => route.map(keyOf).sort().join());
}

/** `listed` has the distinct routes of each net. Undefined if no combination is found below the bound. */
export function selectRoutes(listed: readonly Route[][], layout: Layout, goal: SelectionGoal): Selection | undefined {
  const milp = new Milp();
  const all = listed.flat();
  const isChosen = new Map(all.map((route) => [route, milp.binary()]));
  const features = unique(all.flat());
  // A feature that is there has one of its masks.
  const onMask = new Map(features.map((own) => [own, range(layout.rules.masksOn(own.level)).map(() => milp.binary())]));
  const masksOf = (feature: Feature): number[] => onMask.get(feature)!;
  for (const routes of listed)
    milp.atLeast(
      times(
        1,
        routes.map((route) => isChosen.get(route)!),
      ),
      1,
    );
  for (const route of all) {
    for (const feature of route) {
      const allowed = feature.straps.length > 0 ? [masksOf(feature)[feature.mask]] : masksOf(feature);
      milp.atLeast([[-1, isChosen.get(route)!], ...times(1, allowed)], 0);
    }
  }

  const cuts = new Map<number, Cut>();
  for (const pair of pairsAmong(features, all, layout)) {
    const choices = pair
      .cuts()
      .slice(0, CUT_CHOICES)
      .map((rects) => {
        const variable = milp.binary();
        cuts.set(variable, { pair, rects });
        return variable;
      });
    masksOf(pair.a).forEach((a, i) => {
      const others = pair.relation === CLASH ? masksOf(pair.b) : [masksOf(pair.b)[i]];
      for (const b of others) milp.atMost([...times(1, unique([a, b])), ...times(-1, choices)], a === b ? 0 : 1);
    });
  }
  for (const routes of goal.refused)
    milp.atMost(
      times(
        1,
        routes.map((route) => isChosen.get(route)!),
      ),
      routes.length - 1,
    );
  // Each net pays for what its route costs beyond its cheapest, which makes the bound a tight one.
  const least = listed.map((routes) => Math.min(...routes.map(goal.costOf)));
  milp.objective = [
    ...listed.flatMap((routes, net) =>
      routes.map((route) => [goal.costOf(route) - least[net], isChosen.get(route)!] as const),
    ),
    ...times(goal.cutCost, [...cuts.keys()]),
  ];
  milp.atMost(milp.objective, goal.bound - sum(least) - 1);

  const routesIn = (values: number[]): Route[] =>
    listed.map((routes) => routes.find((route) => values[isChosen.get(route)!])!);
  const cutsIn = (values: number[]): [number, Cut][] => [...cuts].filter(([variable]) => values[variable]);
  // Few cuts are ever near each other or another net's metal, so those rows are added only when they are broken.
  const admits = (values: number[]): boolean => {
    const rows = milp.rows.length;
    for (const [[a, first], [b, second]] of pairs(cutsIn(values)))
      if (!layout.areApart(first.rects, second.rects)) milp.atMost(times(1, [a, b]), 1);
    for (const [variable, { rects }] of cutsIn(values))
      for (const route of routesIn(values))
        if (liesUnder(route, rects)) milp.atMost(times(1, [variable, isChosen.get(route)!]), 1);
    return milp.rows.length === rows;
  };
  const result = solveZeroOne(milp, goal.work, admits);
  if (!('values' in result)) return undefined;
  const routes = routesIn(result.values);
  const there = new Set(routes.flat());
  for (const feature of there)
    if (feature.straps.length === 0) feature.mask = masksOf(feature).findIndex((variable) => result.values[variable]);
  const isNeeded = ({ pair: { a, b } }: Cut): boolean => there.has(a) && there.has(b) && a.mask === b.mask;
  return {
    routes,
    cuts: cutsIn(result.values)
      .map(([, cut]) => cut)
      .filter(isNeeded),
  };
}

/** Two features of one net matter to each other only if some route has both. */
function pairsAmong(features: readonly Feature[], routes: readonly Route[], layout: Layout): Pair[] {
  const canMeet = (a: Feature, b: Feature): boolean =>
    a.net !== b.net || routes.some((route) => route.includes(a) && route.includes(b));
  return [...groupBy(features, ({ level }) => level).values()].flatMap((own) =>
    own.flatMap((a, i) =>
      layout.pairsOf(
        a,
        own.slice(0, i).filter((b) => canMeet(a, b)),
      ),
    ),
  );
}
