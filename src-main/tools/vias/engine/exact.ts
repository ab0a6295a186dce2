// The exact model: each via chooses a run and a mask. Vias that can never cost anything are set aside first.
import { minBy, once, range } from '../../../base/collections.ts';
import { peel } from '../../../solve/graph/reductions.ts';
import { leastSum } from '../../../solve/network/least-sum.ts';
import type { Factor } from '../../../solve/network/network.ts';
import type { ViaRules } from '../model.ts';
import { closePairsOf, componentsOf, placementsOf, subgraph, viasOf } from './graph.ts';
import type { Placement, ViaGraph } from './graph.ts';
import { canDrop, solveHeuristically } from './heuristics.ts';
import type { Heuristic } from './heuristics.ts';
import {
  assignmentsOf,
  groupsOf,
  isGrouped,
  legalRuns,
  lifted,
  pairCost,
  prevents,
  restricted,
  violationWeight,
  weightOf,
} from './solution.ts';
import type { Assignment, Group, Plan } from './solution.ts';

/** It solves what the reductions leave, and does no worse than `start`. */
export type CoreSolver = (core: ViaGraph, rules: ViaRules, start: () => Group[]) => Plan;

export const heuristicsFor = (rules: ViaRules): Heuristic[] =>
  canDrop(rules) ? ['matching', 'dropping'] : ['matching'];

export function solveExactly(graph: ViaGraph, rules: ViaRules, solveCore: CoreSolver = solveAround): Plan {
  const peeled = harmlessVias(graph);
  const guesses = once(() =>
    heuristicsFor(rules).map((name) => assignmentsOf(graph, solveHeuristically(graph, rules, name).groups)),
  );
  const groups: Group[] = [];
  let lowerBound = 0;
  for (const vias of componentsOf(graph, peeled)) {
    const core = subgraph(graph, vias);
    const starts = (): Group[][] => guesses().map((guess) => restricted(guess, vias));
    const start = (): Group[] => minBy(starts(), (guess) => weightOf(core, guess))!;
    const solution = solveCore(core, rules, start);
    for (const group of lifted(solution.groups, vias)) groups.push(group);
    lowerBound += solution.lowerBound;
  }
  const masks = new Map(groups.flatMap(({ vias, mask }) => vias.map((via) => [via, mask])));
  for (const via of [...peeled].reverse()) {
    const mask = graph[via].masks.find((free) => graph[via].close.every((other) => masks.get(other) !== free))!;
    masks.set(via, mask);
    groups.push({ vias: [via], mask });
  }
  return { groups, lowerBound };
}

/**
 * Those with more masks than neighbours, unless they are in a potential hotspot, or could join two close vias in a
 * group.
 */
function harmlessVias(graph: ViaGraph): Set<number> {
  const inPlacements = new Set(placementsOf(graph).flatMap(viasOf));
  const bridges = (via: number, remaining: readonly number[]): boolean =>
    graph[via].links.some(
      ({ b, axis }) =>
        remaining.includes(b) &&
        remaining.some(
          (a) => graph[a].close.includes(b) && graph[a].links.some((link) => link.b === via && link.axis === axis),
        ),
    );
  return peel(
    graph.map(({ close }) => close),
    (via) => graph[via].masks.length,
    (via, remaining) => !inPlacements.has(via) && !bridges(via, remaining),
  );
}

/** The vias that have an assignment in `held` keep it. */
export function solveAround(
  graph: ViaGraph,
  rules: ViaRules,
  start: () => Group[],
  held: readonly (Assignment | undefined)[] = [],
): Plan {
  const domains = graph.map((_, via): Assignment[] => (held[via] ? [held[via]] : []));
  for (const run of legalRuns(graph, rules)) {
    if (run.vias.some((via) => held[via])) continue;
    for (const mask of range(rules.masks).slice(run.vias.length > 1 ? rules.directMasks : 0)) {
      if (!run.vias.every((via) => graph[via].masks.includes(mask))) continue;
      for (const via of run.vias) domains[via].push({ run, mask });
    }
  }
  const [weight, placements] = [violationWeight(graph), placementsOf(graph)];
  const factors: Factor[] = [
    ...domains.flatMap((domain, via): Factor[] =>
      domain.some(isGrouped) ? [{ scope: [via], cost: (values) => Number(isGrouped(domain[values[via]])) }] : [],
    ),
    ...closePairsOf(graph).map(([a, b]): Factor => {
      const [first, second] = [domains[a], domains[b]];
      return { scope: [a, b], cost: (values) => weight * pairCost(a, first[values[a]], b, second[values[b]], rules) };
    }),
    ...placements.flatMap((placement, i) => hotspotFactors(placement, graph.length + i, domains, weight)),
  ];
  const sizes = [...domains.map(({ length }) => length), ...placements.map((p) => viasOf(p).length + 1)];

  const startValues = (): Int32Array => {
    const assigned = assignmentsOf(graph, start());
    const values = assigned.map(({ run, mask }, via) =>
      domains[via].findIndex((own) => own.mask === mask && own.run.vias.join() === run.vias.join()),
    );
    const witnesses = placements.map(
      (p) => 1 + viasOf(p).findIndex((via) => prevents(p, via, assigned[via], assigned[p.groups[0][0]].mask)),
    );
    return Int32Array.from([...values, ...witnesses]);
  };
  const { values, bound } = leastSum({ sizes, factors }, startValues, weight);
  const groups = groupsOf(domains.map((domain, via) => domain[values[via]]));
  return { groups, lowerBound: Math.floor(bound / weight) };
}

/** `witness` names a via that prevents the hotspot, or is 0 and pays. So no factor needs all the window's vias. */
function hotspotFactors(
  placement: Placement,
  witness: number,
  domains: readonly Assignment[][],
  weight: number,
): Factor[] {
  const vias = viasOf(placement);
  const [first] = vias;
  const witnessed = vias.map((via, i): Factor => {
    const holds = (values: Int32Array): boolean =>
      prevents(placement, via, domains[via][values[via]], domains[first][values[first]].mask);
    return {
      scope: via === first ? [witness, via] : [witness, first, via],
      cost: (values) => (values[witness] !== i + 1 || holds(values) ? 0 : Infinity),
    };
  });
  return [{ scope: [witness], cost: (values) => (values[witness] === 0 ? weight : 0) }, ...witnessed];
}
