// The fewest conflicts, and then the fewest stitches, for each component of what is hard to colour.
// Most need no stitch. The others are cut at their stitch candidates, and the fragments' masks are found by dynamic
// programming or, where that is too tangled, improved in windows.
import { range, sum } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import type { Sheet } from '../../../db/masks.ts';
import { squaredDistance } from '../../../geometry/rect.ts';
import { conflictEdges, conflictGraph, featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { colorGraph } from '../../../solve/graph/k-coloring.ts';
import { leastSum } from '../../../solve/network/least-sum.ts';
import { costOf } from '../../../solve/network/network.ts';
import type { LeleRules, Decomposition } from '../model.ts';
import { solveByCores } from './components.ts';
import type { Solved } from './components.ts';
import { CONFLICT, FragmentNetwork } from './fragment-network.ts';
import { reportedCost } from './result.ts';
import { splitFeatures } from './stitches.ts';

export function* decomposeExactly(sheet: Sheet, rules: LeleRules): Steps<Decomposition> {
  const graph = conflictGraph(featuresOfSheet(sheet, true), rules);
  const { features } = graph;
  const { shapes, results } = yield* solveByCores(graph, rules, (core) => solveCore(core, rules));
  const bound = sum(results.map((result) => result.bound));
  const given = graph.conflicts.filter(
    ({ a, b, rects }) => features[a].mask !== features[b].mask && rects.some((pair) => squaredDistance(...pair) === 0),
  );
  const lowerBound = reportedCost(Math.floor(bound / CONFLICT), (bound % CONFLICT) + given.length);
  return {
    shapes,
    optimal: results.every((result) => result.bound === result.cost),
    figures: { lowerBound, polygons: features.length },
  };
}

function solveCore(features: Feature[], rules: LeleRules): Solved {
  const edges = conflictEdges(features, rules).map(({ a, b }) => ({ a, b, weight: CONFLICT }));
  // The cells of a coloured library leave nothing to choose, and their rails join a whole design into one core.
  if (features.every(({ mask }) => mask)) {
    const cost = CONFLICT * edges.filter(({ a, b }) => features[a].mask === features[b].mask).length;
    const shapes = features.map(({ rects, mask }) => ({ rects, mask: mask! }));
    return { shapes, featureOf: range(shapes.length), cost, bound: cost };
  }
  const whole = colorGraph({
    colors: rules.masks,
    allowed: features.map(({ mask }) => (mask ? [mask - 1] : range(rules.masks))),
    edges,
  });
  if (whole.cost === 0 || !rules.stitches) {
    const shapes = features.map(({ rects }, i) => ({ rects, mask: whole.colors[i] + 1 }));
    return { shapes, featureOf: range(shapes.length), cost: whole.cost, bound: whole.lowerBound };
  }
  const network = FragmentNetwork.of(features, splitFeatures(features, rules), rules);
  const { fragments, allowed, featureOf } = network;
  const factors = network.factors();
  const turn = features.some(({ mask }) => mask) ? 0 : rules.masks - whole.colors[0];
  const start = (): Int32Array =>
    Int32Array.from(allowed, (masks, fragment) =>
      masks.indexOf(1 + ((whole.colors[featureOf[fragment]] + turn) % rules.masks)),
    );
  const { values, bound } = leastSum({ sizes: allowed.map(({ length }) => length), factors }, start);
  const shapes = fragments.map((rects, fragment) => ({ rects, mask: allowed[fragment][values[fragment]] }));
  return { shapes, featureOf, cost: costOf(factors, values), bound };
}
