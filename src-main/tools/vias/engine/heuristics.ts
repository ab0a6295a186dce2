// The heuristics of Badr, Torres and Gupta: delete the spacing edges of some links, colour the rest, and merge.
import { groupBy, range } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { edgeEnds } from '../../../solve/graph/graph.ts';
import { colorGraph } from '../../../solve/graph/k-coloring.ts';
import type { ColorEdge } from '../../../solve/graph/k-coloring.ts';
import { maximumMatching } from '../../../solve/graph/matching.ts';
import { peel } from '../../../solve/graph/reductions.ts';
import type { ViaMethod, ViaRules } from '../model.ts';
import { boxOf, closePairsOf, linksOf, placementsOf, viasOf } from './graph.ts';
import type { Link, ViaGraph } from './graph.ts';
import { Grouping, repair, ungroup } from './grouping.ts';
import { chooseFixes } from './hotspots.ts';
import type { Fixes } from './hotspots.ts';
import { groupsOf } from './solution.ts';
import type { Plan } from './solution.ts';

export type Heuristic = 'matching' | 'dropping';

export const isHeuristic = (method: ViaMethod): boolean => method === 'matching' || method === 'dropping';

/** Dropping edges needs the two ends of an L to keep a spacing edge. */
export const canDrop = ({ lithoPitch, maxPitch }: ViaRules): boolean => lithoPitch ** 2 > 2 * maxPitch ** 2;

const endsOf = (links: readonly Link[]): Set<number> => new Set(links.flatMap(({ a, b }) => [a, b]));

export function solveHeuristically(graph: ViaGraph, rules: ViaRules, heuristic: Heuristic): Plan {
  const fixes = chooseFixes(graph, rules);
  const links = linksOf(graph).filter((link) => !fixes.banned.has(link));
  const idle = rules.directMasks > 0 ? easyVias(graph, rules) : new Set<number>();
  const useful = links.filter(({ a, b }) => !idle.has(a) && !idle.has(b));
  const wanted = heuristic === 'matching' ? matched(graph, useful, endsOf(fixes.bound)) : useful;
  const chosen = uncrossed(graph, [...new Set([...fixes.bound, ...wanted])], rules);

  const grouping = new Grouping(graph, rules, color(graph, rules, chosen, fixes));
  // Joining from the left or the bottom splits a long run into full groups.
  for (const link of [...fixes.bound, ...inStraightRuns(grouping, links), ...chosen]) {
    const group = grouping.joined(link);
    if (group) grouping.set(group);
  }
  const inPlacements = new Set(placementsOf(graph).flatMap(viasOf));
  if (rules.directMasks > 0) repair(grouping, inPlacements);
  ungroup(grouping, inPlacements);
  return { groups: groupsOf(grouping.assigned), lowerBound: 0, unfixed: fixes.unfixed };
}

/** Those that will find a mask without a group, which would bar them from the direct masks. */
function easyVias(graph: ViaGraph, { masks }: ViaRules): Set<number> {
  const plain = (via: number): boolean => !graph[via].bar && graph[via].masks.length === masks;
  return peel(
    graph.map(({ close }) => close),
    () => masks,
    (via, remaining) => plain(via) && remaining.every(plain),
  );
}

function matched(graph: ViaGraph, links: readonly Link[], taken: ReadonlySet<number>): Link[] {
  const free = links.filter(({ a, b }) => !taken.has(a) && !taken.has(b));
  const mates = maximumMatching(graph.length, edgeEnds(free));
  return free.filter(({ a, b }) => mates[a] === b);
}

/** Of two links that cross, the earlier stays. */
function uncrossed(graph: ViaGraph, links: readonly Link[], { overlap }: ViaRules): Link[] {
  if (overlap || links.length < 2) return [...links];
  const boxes = links.map(({ a, b }) => boxOf(graph, [a, b]));
  const index = new RectIndex(boxes);
  const kept: boolean[] = [];
  links.forEach((link, i) => {
    kept[i] = !index.touching(boxes[i]).some((j) => kept[j] && endsOf([link, links[j]]).size === 4);
  });
  return links.filter((_, i) => kept[i]);
}

/** With direct masks, in three stages: the bars, then the vias of the chosen links on DSA masks, then all others. */
function color(graph: ViaGraph, rules: ViaRules, chosen: readonly Link[], { separated, bound }: Fixes): number[] {
  const dropped = groupBy(chosen, ({ a }) => a);
  const spaced = closePairsOf(graph).filter(([a, b]) => !dropped.get(a)?.some((link) => link.b === b));
  const edges: ColorEdge[] = [
    ...[...spaced, ...separated].map(([a, b]) => ({ a, b, weight: 1 })),
    ...bound.map(({ a, b }) => ({ a, b, weight: 1, same: true })),
  ];
  const linked = endsOf(chosen);
  const allowed = graph.map(({ masks }, via) => masks.filter((mask) => !linked.has(via) || mask >= rules.directMasks));
  const stages: number[] = graph.map(({ bar, masks }, via) =>
    rules.directMasks === 0 ? 2 : bar || masks.length === 1 ? 0 : linked.has(via) ? 1 : 2,
  );
  for (const stage of range(3).filter((some) => stages.includes(some))) {
    const due = edges.filter(({ a, b }) => Math.max(stages[a], stages[b]) === stage);
    const { colors } = colorGraph({ colors: rules.masks, allowed, edges: due });
    colors.forEach((mask, via) => {
      if (stages[via] === stage) allowed[via] = [mask];
    });
  }
  return allowed.map(([mask]) => mask);
}

/** The links within one mask, but for those whose component bends. */
function inStraightRuns({ graph, assigned }: Grouping, links: readonly Link[]): Link[] {
  const within = links.filter(({ a, b }) => assigned[a].mask === assigned[b].mask);
  const sets = new DisjointSets(graph.length, edgeEnds(within));
  const components = [...groupBy(within, ({ a }) => sets.rootOf(a)).values()];
  return components.filter((component) => component.every(({ axis }) => axis === component[0].axis)).flat();
}
