// Groups the vias of a layer for directed self-assembly, and gives each group a mask.
import { remember, sum } from '../../../base/collections.ts';
import { count, plural } from '../../../base/text.ts';
import type { MaskResult, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { translate } from '../../../geometry/rect.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import type { ViaMethod, ViaRules } from '../model.ts';
import { heuristicsFor, solveExactly } from './exact.ts';
import { boxOf, componentsOf, graphOf, placementsOf, subgraph, viaShapesOf } from './graph.ts';
import type { Via, ViaGraph } from './graph.ts';
import { isHeuristic, solveHeuristically } from './heuristics.ts';
import { addPlacements } from './hotspots.ts';
import { ilpWith } from './ilp.ts';
import { shapesOf, violationsOf } from './result.ts';
import { assign, groupsOf, lifted, violationsAmong } from './solution.ts';
import type { Assignment, Plan } from './solution.ts';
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
