// Groups the vias of a layer for directed self-assembly, and gives each group a mask.
import { remember, sum } from '../../../base/collections.ts';
import { count, plural } from '../../../base/text.ts';
import type { MaskResult, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { translate } from '../../../geometry/rect.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import type { ViaRules } from '../model.ts';
import { heuristicsFor, solveExactly } from './exact.ts';
import { boxOf, componentsOf, graphOf, placementsOf, subgraph, viaShapesOf } from './graph.ts';
import type { Via, ViaGraph } from './graph.ts';
import { solveHeuristically } from './heuristics.ts';
import { addPlacements } from './hotspots.ts';
import { ilpWith } from './ilp.ts';
import { shapesOf, violationsOf } from './result.ts';
import { assign, groupsOf, lifted, violationsAmong } from './solution.ts';
import type { Assignment, Plan } from './solution.ts';
import { LARGEST_TILE, mendSeams, tilesOf } from './tiles.ts';

export interface ViaOptions {
  /** For the method `ilp`. */
  solver?: MilpSolver;
  largestTile?: number;
  /** Awaited now and then, with the number of vias that have a mask. */
  pause?: (done: number, total: number) => Promise<void>;
}

const VIAS_BETWEEN_PAUSES = 1000;
/** Of its lower bound, for a tiled result not to be set against the heuristics'. */
const NEAR_ENOUGH = 1.05;

export async function groupVias(
  sheet: Sheet,
  rules: ViaRules,
  { solver, largestTile = LARGEST_TILE, pause }: ViaOptions = {},
): Promise<MaskResult> {
  const drawn = viaShapesOf(sheet);
  const graph = graphOf(drawn, rules);
  addPlacements(graph, rules);

  const heuristic = rules.method === 'matching' || rules.method === 'dropping';
  const assigned = new Array<Assignment>(graph.length);
  const known = new Map<string, Plan>();
  const remarks: Violation[] = [];
  let [lowerBound, unfixed, done, paused] = [0, 0, 0, 0];
  for (const vias of componentsOf(graph)) {
    const tiles = vias.length > largestTile ? tilesOf(graph, vias, largestTile) : [vias];
    const planBy = async (method: ViaRules['method']): Promise<{ bound: number; cost: number }> => {
      let bound = 0;
      for (const tile of tiles) {
        const fresh = (): Plan => solve(subgraph(graph, tile), { ...rules, method }, solver);
        const plan = tiles.length > 1 ? fresh() : remember(known, keyOf(graph, tile), fresh);
        assign(graph, assigned, lifted(plan.groups, tile));
        bound += plan.lowerBound;
        if (method === rules.method) [unfixed, done] = [unfixed + (plan.unfixed ?? 0), done + tile.length];
        if (tiles.length > 1 || done >= paused + VIAS_BETWEEN_PAUSES) await pause?.((paused = done), graph.length);
      }
      if (tiles.length > 1) mendSeams(graph, tiles, assigned, rules);
      return { bound, cost: violationsAmong(graph, assigned, vias) };
    };
    const { bound, cost: first } = await planBy(rules.method);
    let cost = first;
    lowerBound += bound;
    // Each tile does as well as the heuristics, but may be less lucky at its seams.
    for (const rival of heuristic || tiles.length === 1 ? [] : heuristicsFor(rules)) {
      if (cost <= NEAR_ENOUGH * bound) break;
      const best = vias.map((via) => assigned[via]);
      const tried = await planBy(rival);
      if (tried.cost < cost) cost = tried.cost;
      else vias.forEach((via, i) => (assigned[via] = best[i]));
    }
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
