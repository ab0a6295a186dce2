// The fewest conflicts, and then the fewest stitches, for each component of what is hard to colour.
import { range, sum } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import type { LeleRules, Polygon, Printing } from '../../../db/decomposition.ts';
import type { Sheet } from '../../../db/masks.ts';
import { squaredDistance } from '../../../geometry/rect.ts';
import { conflictGraph, contactsAmong, polygonsOf } from '../../../solve/conflict-graph.ts';
import { colorGraph } from '../../../solve/k-coloring.ts';
import { leastSum } from '../../../solve/network/index.ts';
import { costOf } from '../../../solve/network/network.ts';
import { solveByCores } from './cores.ts';
import type { Solved } from './cores.ts';
import { CONFLICT, Pieces } from './pieces.ts';
import { reportedCost } from './result.ts';
import { splitPolygons } from './stitches.ts';

export function* decomposeExactly(sheet: Pick<Sheet, 'rects' | 'masks'>, rules: LeleRules): Steps<Printing> {
  const graph = conflictGraph(polygonsOf(sheet, true), rules);
  const { polygons } = graph;
  const { parts, results } = yield* solveByCores(graph, rules, (core) => solveCore(core, rules));
  const bound = sum(results.map((result) => result.bound));
  const given = graph.contacts.filter(
    ({ a, b, rects }) => polygons[a].mask !== polygons[b].mask && rects.some((pair) => squaredDistance(...pair) === 0),
  );
  const lowerBound = reportedCost(Math.floor(bound / CONFLICT), (bound % CONFLICT) + given.length);
  return {
    parts,
    optimal: results.every((result) => result.bound === result.cost),
    figures: { lowerBound, polygons: polygons.length },
  };
}

function solveCore(polygons: Polygon[], rules: LeleRules): Solved {
  const whole = colorGraph({
    colors: rules.masks,
    allowed: polygons.map(({ mask }) => (mask ? [mask - 1] : range(rules.masks))),
    edges: contactsAmong(polygons, rules).map(({ a, b }) => ({ a, b, weight: CONFLICT })),
  });
  if (whole.cost === 0 || !rules.stitches) {
    return {
      parts: polygons.map(({ rects }, i) => [{ rects, mask: whole.colors[i] + 1 }]),
      cost: whole.cost,
      bound: whole.lowerBound,
    };
  }
  const pieces = Pieces.of(polygons, splitPolygons(polygons, rules), rules);
  const { allowed, polygonOf } = pieces;
  const factors = pieces.factors();
  const turn = polygons.some(({ mask }) => mask) ? 0 : rules.masks - whole.colors[0];
  const start = (): Int32Array =>
    Int32Array.from(allowed, (masks, piece) =>
      masks.indexOf(1 + ((whole.colors[polygonOf[piece]] + turn) % rules.masks)),
    );
  const { values, bound } = leastSum({ sizes: allowed.map(({ length }) => length), factors }, start);
  let piece = 0;
  const parts = pieces.splits.map((split) =>
    split.pieces.map((rects) => ({ rects, mask: allowed[piece][values[piece++]] })),
  );
  return { parts, cost: costOf(factors, values), bound };
}
