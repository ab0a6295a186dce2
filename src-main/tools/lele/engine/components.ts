// Solves a conflict graph one component at a time: all of each, or only the cores that are hard to colour.
import { range, remember } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import { translate } from '../../../geometry/rect.ts';
import { inReach } from '../../../geometry/spacing.ts';
import type { ConflictGraph, Feature } from '../../../solve/graph/conflict-graph.ts';
import { componentsOf } from '../../../solve/graph/graph.ts';
import { peel } from '../../../solve/graph/reductions.ts';
import type { LeleRules, MaskShape } from '../model.ts';

export interface Solved {
  shapes: MaskShape[];
  /** For each shape. */
  featureOf: readonly number[];
  cost: number;
  bound: number;
}

/**
 * Solves each component moved to the origin, and only once for all that are equal but for a shift. The results are moved
 * back, and `order` has the features as `solve` numbered them.
 */
export function* solveEach<Result extends Pick<Solved, 'shapes'>>(
  features: readonly Feature[],
  components: readonly number[][],
  solve: (features: Feature[]) => Result,
  known = new Map<string, Result>(),
): Steps<(Result & { order: number[] })[]> {
  const results = [];
  for (const members of components) {
    yield { stage: 'Decomposing', done: results.length, total: components.length };
    const order = members.toSorted(
      (a, b) => features[a].rects[0][0] - features[b].rects[0][0] || features[a].rects[0][1] - features[b].rects[0][1],
    );
    const [x, y] = features[order[0]].rects[0];
    const atOrigin = order.map((i) => moved(features[i], -x, -y));
    const result = remember(known, JSON.stringify(atOrigin), () => solve(atOrigin));
    results.push({ ...result, order, shapes: result.shapes.map((shape) => moved(shape, x, y)) });
  }
  return results;
}

const moved = <Shape extends Feature>(shape: Shape, dx: number, dy: number): Shape => ({
  ...shape,
  rects: shape.rects.map((rect) => translate(rect, dx, dy)),
});

/** After so many rounds, a feature that finds no mask brings its neighbours into the core as well. */
const ROUNDS_ALONE = 3;

/**
 * A feature with fewer neighbours than masks is set aside, and coloured last. Stitches may have put every mask near it;
 * if so it joins the core, whose optimum without it is a lower bound in any case.
 */
export function* solveByCores<Result extends Solved>(
  graph: ConflictGraph,
  rules: LeleRules,
  solveCore: (core: Feature[]) => Result,
): Steps<{ shapes: MaskShape[]; results: Result[] }> {
  const { features, neighbours } = graph;
  const known = new Map<string, Result>();
  const held = new Set(range(features.length).filter((i) => features[i].mask));
  for (let round = 0; ; round++) {
    const peeled = peel(neighbours, (feature) => (held.has(feature) ? 0 : rules.masks));
    const shapes = features.map((): MaskShape[] => []);
    const cores = componentsOf(graph.neighbours, (feature) => !peeled.has(feature));
    const results = yield* solveEach(features, cores, solveCore, known);
    for (const { order, featureOf, shapes: own } of results)
      own.forEach((shape, i) => shapes[order[featureOf[i]]].push(shape));
    const stuck = colorPeeled(graph, [...peeled].reverse(), shapes, rules);
    for (const feature of stuck)
      for (const other of round < ROUNDS_ALONE ? [feature] : [feature, ...neighbours[feature]]) held.add(other);
    if (stuck.length === 0) return { shapes: shapes.flat(), results };
  }
}

/** Gives each the first mask that nothing near it has, and returns those for which there is none. */
function colorPeeled(
  { features, neighbours }: ConflictGraph,
  order: readonly number[],
  shapes: MaskShape[][],
  rules: LeleRules,
): number[] {
  return order.filter((feature) => {
    const { rects } = features[feature];
    const isNear = (shape: MaskShape): boolean => shape.rects.some((a) => rects.some((b) => inReach(a, b, rules)));
    const taken = neighbours[feature].flatMap((other) =>
      shapes[other].length > 1 ? shapes[other].filter(isNear) : shapes[other],
    );
    let mask = 1;
    while (taken.some((shape) => shape.mask === mask)) mask++;
    if (mask <= rules.masks) shapes[feature] = [{ rects, mask }];
    return mask > rules.masks;
  });
}
