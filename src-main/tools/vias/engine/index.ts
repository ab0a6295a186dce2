// Groups the vias of a layer for directed self-assembly, and gives each group a mask.
import { remember, sum } from '../../../base/collections.ts';
import { at, count, plural } from '../../../base/text.ts';
import type { MaskResult, MaskShapes, ShapeKind, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { centreOf, translate } from '../../../geometry/rect.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import type { ViaMethod, ViaRules } from '../model.ts';
import { heuristicsFor, solveExactly } from './exact.ts';
import { boxOf, componentsOf, graphOf, placementsOf, subgraph, viaShapesOf } from './graph.ts';
import type { Via, ViaGraph, ViaShape } from './graph.ts';
import { isHeuristic, solveHeuristically } from './heuristics.ts';
import { addPlacements } from './hotspots.ts';
import { ilpWith } from './ilp.ts';
import { assign, conflictsAt, groupsOf, isHotspot, lifted, violationsAmong } from './solution.ts';
import type { Assignment, Group, Plan } from './solution.ts';
import { LARGEST_TILE, mendSeams, tilesOf } from './tiles.ts';

interface ViaOptions {
  /** For the method `ilp`. */
  solver?: MilpSolver;
  largestTile?: number;
  /** Awaited now and then, with the number of vias that have a mask. */
  pause?: (done: number, total: number) => Promise<void>;
}

const VIAS_BETWEEN_PAUSES = 1000;
/** A tiled result within this factor of its lower bound is not compared with the heuristics'. */
const NEAR_ENOUGH = 1.05;

export async function groupVias(sheet: Sheet, rules: ViaRules, options: ViaOptions = {}): Promise<MaskResult> {
  const drawn = viaShapesOf(sheet);
  const graph = graphOf(drawn, rules);
  addPlacements(graph, rules);

  const heuristic = isHeuristic(rules.method);
  const assigned = new Array<Assignment>(graph.length);
  const solveComponent = componentSolver(graph, assigned, rules, options);
  const remarks: Violation[] = [];
  let [lowerBound, unfixed] = [0, 0];
  for (const vias of componentsOf(graph)) {
    const { cost, bound, unfixed: own } = await solveComponent(vias);
    lowerBound += bound;
    unfixed += own;
    if (heuristic || cost === bound) continue;
    const message = `These ${plural(vias.length, 'via')} cost ${count(cost)}, which is not proved the least. No result costs less than ${count(bound)}.`;
    remarks.push({ rule: 'unproven', where: [boxOf(graph, vias)], message });
  }

  const groups = groupsOf(assigned);
  const { violations, figures } = violationsOf(graph, assigned, rules);
  const shared = groups.filter(({ vias }) => vias.length > 1);
  return {
    shapes: shapesOf(drawn, graph, groups, rules),
    violations,
    remarks,
    figures: {
      ...figures,
      lowerBound,
      vias: graph.length,
      bars: graph.filter(({ bar }) => bar).length,
      groups: shared.length,
      groupedVias: sum(shared.map(({ vias }) => vias.length)),
      ...(rules.hotspots && { placements: placementsOf(graph).length, ...(heuristic && { unfixed }) }),
    },
    optimal: figures.cost === lowerBound,
  };
}

type Costs = Record<'cost' | 'bound' | 'unfixed', number>;

/** A function that assigns the vias of one component. Equal components are solved once, and a large one in tiles. */
function componentSolver(
  graph: ViaGraph,
  assigned: Assignment[],
  rules: ViaRules,
  { solver, largestTile = LARGEST_TILE, pause }: ViaOptions,
): (vias: number[]) => Promise<Costs> {
  const known = new Map<string, Plan>();
  let [done, paused] = [0, 0];
  return async (vias) => {
    const tiles = vias.length > largestTile ? tilesOf(graph, vias, largestTile) : [vias];
    const isTiled = tiles.length > 1;
    const solveBy = async (method: ViaMethod): Promise<Costs> => {
      let [bound, unfixed] = [0, 0];
      for (const tile of tiles) {
        const fresh = (): Plan => solve(subgraph(graph, tile), { ...rules, method }, solver);
        const plan = isTiled ? fresh() : remember(known, keyOf(graph, tile), fresh);
        assign(graph, assigned, lifted(plan.groups, tile));
        bound += plan.lowerBound;
        unfixed += plan.unfixed ?? 0;
        if (method === rules.method) done += tile.length;
        if (isTiled || done >= paused + VIAS_BETWEEN_PAUSES) await pause?.((paused = done), graph.length);
      }
      if (isTiled) mendSeams(graph, tiles, assigned, rules);
      return { bound, unfixed, cost: violationsAmong(graph, assigned, vias) };
    };
    const costs = await solveBy(rules.method);
    // Each tile does as well as the heuristics, but they may do better at the seams.
    for (const heuristic of isTiled && !isHeuristic(rules.method) ? heuristicsFor(rules) : []) {
      if (costs.cost <= NEAR_ENOUGH * costs.bound) break;
      const best = vias.map((via) => assigned[via]);
      const { cost } = await solveBy(heuristic);
      if (cost < costs.cost) costs.cost = cost;
      else vias.forEach((via, i) => (assigned[via] = best[i]));
    }
    return costs;
  };
}

/** Components with one key are the same but for their place. */
function keyOf(graph: ViaGraph, vias: readonly number[]): string {
  const [x, y] = graph[vias[0]].box;
  const describe = ({ box, bar, masks }: Via): string => `${translate(box, -x, -y).join()} ${bar} ${masks.join('')}`;
  return vias.map((via) => describe(graph[via])).join(';');
}

function solve(graph: ViaGraph, rules: ViaRules, solver?: MilpSolver): Plan {
  if (rules.method === 'exact') return solveExactly(graph, rules);
  if (rules.method === 'ilp') return solveExactly(graph, rules, ilpWith(solver!));
  return solveHeuristically(graph, rules, rules.method);
}

// A solution as shapes, and as what is wrong with it.

function shapesOf(drawn: readonly ViaShape[], graph: ViaGraph, groups: readonly Group[], rules: ViaRules): MaskShapes {
  const shapes: MaskShapes = {};
  for (const { vias, mask } of groups) {
    const printed = (shapes[`mask${mask + 1}` as ShapeKind] ??= []);
    for (const via of vias) for (const rect of drawn[via].rects) printed.push(rect);
    if (mask < rules.directMasks || graph[vias[0]].bar) continue;
    (shapes.holes ??= []).push(...vias.map((via) => graph[via].box));
    (shapes.templates ??= []).push(boxOf(graph, vias));
  }
  return shapes;
}

function violationsOf(
  graph: ViaGraph,
  assigned: readonly Assignment[],
  rules: ViaRules,
): Pick<MaskResult, 'violations' | 'figures'> {
  const place = (via: number): string => at(centreOf(graph[via].box));
  const violation = (rule: string, vias: readonly number[], text: string): Violation => ({
    rule,
    where: [boxOf(graph, vias)],
    // Joined, since a concatenation keeps all its operands in memory.
    message: ['Mask ', assigned[vias[0]].mask + 1, ': ', text, '.'].join(''),
  });
  const pairs = graph.flatMap((_, a) => conflictsAt(graph, assigned, a).map((b) => [a, b]));
  const conflicts = pairs.map(([a, b]) => {
    const text = `vias at ${place(a)} and ${place(b)} are too close`;
    return graph[a].bar && graph[b].bar
      ? violation('bar conflict', [a, b], `the bar ${text}, and cannot be grouped`)
      : violation('conflict', [a, b], `the ${text}`);
  });
  const hotspots = placementsOf(graph)
    .filter((placement) => isHotspot(placement, assigned))
    .map(({ name, groups }) =>
      violation('hotspot', groups.flat(), `the vias around ${place(groups[0][0])} form the pattern ${name}`),
    );
  const strays = graph.flatMap(({ bar }, via) => {
    if (!bar || assigned[via].mask < rules.directMasks) return [];
    const text = `the via at ${place(via)} is not the size of a hole, so it needs a mask that prints directly`;
    return violation('bar', [via], text);
  });
  const groupPairs = pairs.map((pair) => {
    const [a, b] = pair.map((via) => assigned[via].run.vias[0]);
    return Math.min(a, b) * graph.length + Math.max(a, b);
  });
  return {
    violations: [...conflicts, ...hotspots, ...strays],
    figures: {
      conflicts: conflicts.length,
      groupConflicts: new Set(groupPairs).size,
      barConflicts: conflicts.filter(({ rule }) => rule === 'bar conflict').length,
      strayBars: strays.length,
      hotspots: hotspots.length,
      cost: conflicts.length + hotspots.length,
    },
  };
}
