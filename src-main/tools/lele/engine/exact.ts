// The fewest conflicts, and then the fewest stitches, for each component of what is hard to colour.
import { range, sum } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import type { Sheet } from '../../../db/masks.ts';
import { squaredDistance } from '../../../geometry/rect.ts';
import { conflictEdges, conflictGraph, featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { colorGraph } from '../../../solve/graph/k-coloring.ts';
import { leastSum } from '../../../solve/network/least-sum.ts';
import { costOf } from '../../../solve/network/network.ts';
import type { LeleRules, Printing } from '../model.ts';
import { solveByCores } from './cores.ts';
import type { Solved } from './cores.ts';
import { CONFLICT, Pieces } from './pieces.ts';
import { reportedCost } from './result.ts';
import { splitFeatures } from './stitches.ts';

export function* decomposeExactly(sheet: Pick<Sheet, 'rects' | 'masks'>, rules: LeleRules): Steps<Printing> {
  const graph = conflictGraph(featuresOfSheet(sheet, true), rules);
  const { features } = graph;
  const { parts, results } = yield* solveByCores(graph, rules, (core) => solveCore(core, rules));
  const bound = sum(results.map((result) => result.bound));
  const given = graph.conflicts.filter(
    ({ a, b, rects }) => features[a].mask !== features[b].mask && rects.some((pair) => squaredDistance(...pair) === 0),
  );
  const lowerBound = reportedCost(Math.floor(bound / CONFLICT), (bound % CONFLICT) + given.length);
  return {
    parts,
    optimal: results.every((result) => result.bound === result.cost),
    figures: { lowerBound, polygons: features.length },
  };
}

function solveCore(features: Feature[], rules: LeleRules): Solved {
  const whole = colorGraph({
    colors: rules.masks,
    allowed: features.map(({ mask }) => (mask ? [mask - 1] : range(rules.masks))),
    edges: conflictEdges(features, rules).map(({ a, b }) => ({ a, b, weight: CONFLICT })),
  });
  if (whole.cost === 0 || !rules.stitches) {
    return {
      parts: features.map(({ rects }, i) => [{ rects, mask: whole.colors[i] + 1 }]),
      cost: whole.cost,
      bound: whole.lowerBound,
    };
  }
  const pieces = Pieces.of(features, splitFeatures(features, rules), rules);
  const { allowed, featureOf } = pieces;
  const factors = pieces.factors();
  const turn = features.some(({ mask }) => mask) ? 0 : rules.masks - whole.colors[0];
  const start = (): Int32Array =>
    Int32Array.from(allowed, (masks, piece) =>
      masks.indexOf(1 + ((whole.colors[featureOf[piece]] + turn) % rules.masks)),
    );
  const { values, bound } = leastSum({ sizes: allowed.map(({ length }) => length), factors }, start);
  let piece = 0;
  const parts = pieces.splits.map((split) =>
    split.pieces.map((rects) => ({ rects, mask: allowed[piece][values[piece++]] })),
  );
  return { parts, cost: costOf(factors, values), bound };
}
